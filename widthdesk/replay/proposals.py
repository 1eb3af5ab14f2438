"""The facts that a change to relief adds. Approval stores them, and a preview adds them to a rulebook."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, datetime

from widthdesk.documents.parts import Document, PrintedRelief
from widthdesk.engine.facts import UNLISTED, CircularVersion, Facts, Grant
from widthdesk.engine.rulebook import EVERY_CLASS, Rulebook
from widthdesk.replay.changes import Approval, Ending, Publication, ReliefChange
from widthdesk.replay.lists import ListKey, Lists, entries_with_an_end
from widthdesk.replay.log import ChangeLog, Story
from widthdesk.replay.reconcile import Reconciler
from widthdesk.replay.timelines import replay


def circular_facts(book: Rulebook, log: ChangeLog, document: Document, now: datetime) -> Facts:
    """A version of a circular or a notice, with what it does to relief."""
    publication = _publication_of(book, document, now)
    return Facts(circulars=[CircularVersion(document, now)]) + change_facts(book, log, publication)


def _publication_of(book: Rulebook, document: Document, now: datetime) -> Publication:
    if document.retracted:
        return Publication(document, now)
    book = book.on(document.exchange)
    entries: list[Grant] = []
    unstated: set[str] = set()
    for relief in document.relief:
        if relief.unstated:
            unstated.update(_classes_of(book, relief))
        elif relief.grant is None:
            entry = Grant(
                id=-1 - len(entries),
                classes=_classes_of(book, relief),
                terms=relief.terms,
                starts_at=book.clock.start_of(relief.starts),
                through=relief.through,
                circular=document.number,
                recorded_at=now,
                exchanges=document.exchanges_of(relief),
                except_classes=frozenset(book.classes_of(relief.except_classes, relief.starts)),
                circular_exchange=document.exchange,
            )
            entries.append(entry)
    removed = frozenset(book.classes_of(document.removed, document.effective))
    return Publication(document, now, tuple(entries), removed, frozenset(unstated))


def _classes_of(book: Rulebook, relief: PrintedRelief) -> tuple[str, ...]:
    return book.classes_of((named.symbol for named in relief.classes), relief.starts)


def change_facts(book: Rulebook, log: ChangeLog, change: ReliefChange) -> Facts:
    """A change, with the grants and withdrawals that follow from it.

    An approved request's own grant comes first. Every other new grant has an id below zero.
    """
    changes = [*_adopted(book, log, change), change]
    log = log.extended(changes, book)
    lists = Lists(book, change)
    story = _story_of(book, log, change)
    exchanges = log.exchanges_around(story)
    full_lists = [key for code in sorted(exchanges) for key in log.full_lists_on[code]]
    for_all_classes: dict[Story, list[Grant]] = defaultdict(list)
    for grant in _stored(book, exchanges, EVERY_CLASS):
        for_all_classes[log.story_of(grant)].append(grant)

    reconciler = Reconciler(book, change)
    for symbol in _classes_to_replay(book, log, lists, change, story):
        stories = dict.fromkeys([story])
        if symbol != UNLISTED:
            stories |= dict.fromkeys([*log.stories_naming(symbol, exchanges), *full_lists])
        stored = [grant for grant in _stored(book, exchanges, symbol) if log.story_of(grant) in stories]
        for each in for_all_classes.keys() & stories.keys():
            stored += [grant for grant in for_all_classes[each] if grant.covers(symbol)]
        reconciler.add(symbol, stored, replay(book, log, lists, symbol, stories))
    return Facts(changes=changes) + reconciler.facts()


def _adopted(book: Rulebook, log: ChangeLog, change: ReliefChange) -> list[ReliefChange]:
    """The changes that stand for relief which a change acts on, if a program stored its grants directly."""
    if isinstance(change, Publication):
        versions = book.on(change.document.exchange).editions.latest.documents
        is_unknown = change.document.number in versions and not log.versions[change.key]
        return changes_on_file(book, change.key) if is_unknown else []
    relief = (change.renews or change.family) if isinstance(change, Approval) else change.relief
    grant = book.grants_by_id.get(relief)
    return changes_on_file(book, log.story_of(grant)) if grant and not log.knows(grant) else []


def changes_on_file(book: Rulebook, story: Story) -> list[ReliefChange]:
    """Changes that give just the stored grants and withdrawals of a notice, or of one request."""
    changes: list[ReliefChange] = []
    if isinstance(story, int):
        grants = [book.grants_by_id[story]]
        changes.append(Approval(grants[0], story, grants[0].recorded_at, migrated=True))
    else:
        exchange, number = story
        document = book.on(exchange).editions.latest.documents[number]
        grants = [grant for grant in book.grants_by_id.values() if grant.granted_by(document)]
        changes.append(Publication(document, book.recorded_at, tuple(grants), migrated=True))
    for grant in grants:
        for each in book.withdrawals.get(grant.id, ()):
            changes.append(
                Ending(grant.id, (grant.id,), each.at, each.classes, each.recorded_at, migrated=True)
            )
    return changes


def _story_of(book: Rulebook, log: ChangeLog, change: ReliefChange) -> Story:
    if isinstance(change, Publication):
        return change.key
    return log.story_of(change.grant if isinstance(change, Approval) else book.grants_by_id[change.relief])


def _stored(book: Rulebook, exchanges: Iterable[str], symbol: str) -> list[Grant]:
    """The grants on these exchanges that name a class or, for EVERY_CLASS, name none. Oldest first."""
    found: dict[int, Grant] = {}
    for code in exchanges:
        index = book.on(code).grants
        if symbol in index:
            found |= {grant.id: grant for grant in index[symbol].items}
    return [found[grant_id] for grant_id in sorted(found)]


def _classes_to_replay(
    book: Rulebook, log: ChangeLog, lists: Lists, change: ReliefChange, story: Story
) -> list[str]:
    """The classes whose relief a change can move: UNLISTED first, then those that it names, in its order."""
    if isinstance(change, Ending) and change.classes:
        return sorted(change.classes)
    others = log.classes_in(story)
    if _may_move_a_list(book, log, lists, change):
        for code in log.exchanges_around(story):
            for each in log.stories_on[code]:
                others |= log.classes_in(each) - {UNLISTED}
    first = [UNLISTED] if UNLISTED in others else []
    named: list[str] = []
    if isinstance(change, Publication):
        named = [symbol for entry in change.entries for symbol in entry.classes]
    return list(dict.fromkeys([*first, *named, *sorted(others)]))


def _may_move_a_list(book: Rulebook, log: ChangeLog, lists: Lists, change: ReliefChange) -> bool:
    """Whether a change can move a list's first or last day, on which any class may depend."""
    if isinstance(change, Publication) and any(
        each.document.is_full_list for each in log.versions[change.key]
    ):
        return True
    for key, first_day in _stated_ends(book, log, change):
        if key.exchange in log.exchanges_with_lists and lists.periods(key).goes_by_entries(first_day):
            return True
    return False


def _stated_ends(book: Rulebook, log: ChangeLog, change: ReliefChange) -> Iterator[tuple[ListKey, date]]:
    """The list and first day of each entry with an end that a change gives or takes away."""
    if isinstance(change, Approval) and change.grant.classes and change.grant.through:
        for key in ListKey.of_grant(change.grant):
            yield key, book.on(key.exchange).clock.day_of(change.grant.starts_at)
    elif isinstance(change, Publication):
        for version in log.versions[change.key][-2:]:
            yield from entries_with_an_end(version.document)
