"""What publishing or correcting a circular does to grants."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import datetime
from typing import NamedTuple

from widthdesk.documents.parts import Document
from widthdesk.engine.facts import Facts, Grant, Withdrawal
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER, Clock
from widthdesk.values.trading_days import latest_end

# The key for every class that no grant names.
_OTHER_CLASSES = ""


class EarlierGrant(NamedTuple):
    """A grant that an earlier version of a circular made or announced, with its withdrawals.

    If a correction voided it, `voided_at` says when, and the voiding is not among `withdrawals`.
    """

    grant: Grant
    withdrawals: list[Withdrawal]
    voided_at: datetime

    @classmethod
    def of(
        cls, grant: Grant, withdrawals: Iterable[Withdrawal], published_at: Collection[datetime]
    ) -> "EarlierGrant":
        """Builds one, and tells the grant's voiding from its other withdrawals.

        `published_at` has the recorded times of the circular's versions. No two changes share one.
        """
        others = []
        voided_at = NEVER
        for withdrawal in withdrawals:
            # A withdrawal that is as old as its grant was taken over from an earlier grant.
            if withdrawal.recorded_at in published_at and withdrawal.recorded_at > grant.recorded_at:
                voided_at = withdrawal.recorded_at
            else:
                others.append(withdrawal)
        return cls(grant, others, voided_at)


def printed_relief_facts(book: Rulebook, document: Document, now: datetime) -> Facts:
    """The grants that publishing adds, with ids below zero, and the withdrawals that go with them.

    Relief that is printed unchanged keeps its grant. Other relief gets a new one, and the old is voided.
    """
    printed = {_content_key(grant): grant for grant in _printed_grants(book, document, now)}
    earlier = _earlier_grants(book, document)
    current = [old.grant for old in earlier if old.grant.granted_by(document) and old.voided_at == NEVER]
    current_keys = {_content_key(grant) for grant in current}
    added = [grant for key, grant in printed.items() if key not in current_keys]

    earlier_by_class = defaultdict(list)
    for old in earlier:
        for symbol in old.grant.classes or [_OTHER_CLASSES]:
            earlier_by_class[symbol].append(old)
    withdrawals = []
    for grant in added:
        withdrawals += _kept_withdrawals(grant, earlier_by_class, book.clock)
    for grant in current:
        if _content_key(grant) not in printed:
            # A withdrawal from the grant's very start voids it.
            withdrawals.append(Withdrawal(grant.id, at=grant.starts_at, classes=frozenset(), recorded_at=now))
    return Facts(grants=added, withdrawals=withdrawals)


def _printed_grants(book: Rulebook, document: Document, now: datetime) -> Iterator[Grant]:
    """A grant for each of a document's relief entries, but those that only announce one of the desk's."""
    for number, entry in enumerate(document.relief, 1):
        if entry.grant is not None or entry.unstated:
            continue
        yield Grant(
            id=-number,
            classes=book.classes_of((named.symbol for named in entry.classes), entry.starts),
            terms=entry.terms,
            starts_at=book.clock.start_of(entry.starts),
            through=entry.through,
            circular=document.number,
            recorded_at=now,
            exchanges=document.exchanges_of(entry),
            except_classes=frozenset(book.classes_of(entry.except_classes, entry.starts)),
            circular_exchange=document.exchange,
        )


def _earlier_grants(book: Rulebook, document: Document) -> list[EarlierGrant]:
    """The grants that the circular's earlier versions made, and those that its last version announced."""
    versions = [each for each in book.editions.circulars if each.document.number == document.number]
    published_at = {version.recorded_at for version in versions}
    announced = versions[-1].document.announced_grants if versions else set()
    return [
        EarlierGrant.of(grant, reversed(book.withdrawals.get(grant.id, ())), published_at)
        for grant in book.grants_by_id.values()
        if grant.granted_by(document) or grant.id in announced
    ]


def _content_key(grant: Grant) -> tuple[object, ...]:
    """A key that is equal for grants that give the same relief, in whatever order they list things."""
    return (
        frozenset(grant.classes),
        frozenset(grant.except_classes),
        frozenset(grant.exchanges),
        frozenset(grant.terms),
        grant.starts_at,
        grant.through,
    )


def _kept_withdrawals(
    new: Grant, earlier_by_class: Mapping[str, list[EarlierGrant]], clock: Clock
) -> list[Withdrawal]:
    """The withdrawals that a new grant takes over: for each class, those of the most similar old one."""
    for_all_classes = earlier_by_class.get(_OTHER_CLASSES, [])
    symbols = set(new.classes)
    if not new.classes:
        # It covers all classes, so each class that has a history of its own is looked at apart.
        symbols = {_OTHER_CLASSES, *earlier_by_class}
        for old in for_all_classes:
            for withdrawal in old.withdrawals:
                symbols.update(withdrawal.classes)

    kept_for: dict[Withdrawal, set[str]] = defaultdict(set)
    for symbol in symbols:
        candidates = [*earlier_by_class.get(symbol, []), *for_all_classes]
        for old in _most_like(new, candidates, clock):
            for withdrawal in old.withdrawals:
                if not withdrawal.classes or symbol in withdrawal.classes:
                    kept_for[withdrawal].add(symbol)

    withdrawals = []
    for withdrawal in sorted(kept_for, key=lambda each: (each.at, each.recorded_at, each.grant_id)):
        classes = kept_for[withdrawal]
        ends_whole_grant = _OTHER_CLASSES in classes or (not withdrawal.classes and classes == symbols)
        withdrawals.append(withdrawal.taken_over_by(new, () if ends_whole_grant else classes))
    return withdrawals


def _most_like(new: Grant, candidates: list[EarlierGrant], clock: Clock) -> list[EarlierGrant]:
    """The earlier grants that are most similar to a new one. In a tie, all of them count.

    A circular may print a class twice, and only one of the two be withdrawn.
    """
    if len(candidates) < 2:
        return candidates
    scores = [_similarity(new, old, clock) for old in candidates]
    best = max(scores)
    return [old for old, score in zip(candidates, scores, strict=True) if score == best]


def _similarity(new: Grant, earlier: EarlierGrant, clock: Clock) -> tuple[datetime, bool, bool, bool, bool]:
    """A score to sort by, with the weightiest part first: a grant of a later version beats any other."""
    old = earlier.grant
    share_a_case = not _cases(old).isdisjoint(_cases(new))
    old_end = latest_end(old.through, clock)
    new_end = latest_end(new.through, clock)
    periods_overlap = old.starts_at < new_end and new.starts_at < old_end
    both_or_neither_name_classes = bool(old.classes) == bool(new.classes)
    same_terms = set(old.terms) == set(new.terms)
    return earlier.voided_at, share_a_case, periods_overlap, both_or_neither_name_classes, same_terms


def _cases(grant: Grant) -> set[tuple[str, str, bool]]:
    """What a grant covers, as an exchange, a phase or band, and whether the series is a LEAPS."""
    cases: set[tuple[str, str, bool]] = set()
    for exchange in grant.exchanges:
        for term in grant.terms:
            cases.update((exchange, *case) for case in term.cases)
    return cases
