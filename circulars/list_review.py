"""The first and last days that a draft notice takes from its list, for its review."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from core.rulebooks import current_rulebook, present
from widthdesk.documents.chain import Mistake
from widthdesk.documents.parts import CHANGE, ROLL_OVER, Document, PrintedRelief
from widthdesk.replay.changes import Publication
from widthdesk.replay.lists import ListKey, Lists
from widthdesk.values.dates import long_date
from widthdesk.values.terms import WIDTH
from widthdesk.values.text import listed


def list_mistakes(document: Document) -> Iterator[Mistake]:
    """Mistakes where a change states no end, and its list has none to give."""
    if document.list_action != CHANGE or document.retracted:
        return
    lists = _lists_with(document)
    for index, relief, keys in _without_an_end(document):
        # Lists that are not on file stand under None.
        by_last_day: dict[date | None, list[ListKey]] = defaultdict(list)
        for key in keys:
            periods = lists.periods(key)
            if not periods.end_for(relief.starts):
                last = periods.on(relief.starts)
                by_last_day[periods.last_day(last) if last else None].append(key)
        for last_day, alike in by_last_day.items():
            if last_day:
                why = f"{_name(alike)} lapsed on {long_date(last_day)}"
                remedy = "Give an end, or first publish the rollover or the new list."
            else:
                why = f"{_name(alike)} for {long_date(relief.starts)} is not on file"
                remedy = "Give an end, or first publish the list."
            yield f"relief.{index}.through", f"It states no end, and {why}. {remedy}"


def list_notes(document: Document) -> Iterator[str]:
    """Says which days a notice takes from its list, and warns of a rollover with no list before it."""
    if not document.list_action or document.retracted:
        return
    lists = _lists_with(document)
    yield from _about_ends(document, lists)
    if document.is_full_list:
        yield from _about_full_list(document, lists)


def _about_ends(document: Document, lists: Lists) -> Iterator[str]:
    by_period = defaultdict(list)
    for _, relief, keys in _without_an_end(document):
        for key in keys:
            through = lists.periods(key).end_for(relief.starts)
            if through:
                by_period[lists.periods(key).calendar.describe(through)].append(key)
    for period, alike in by_period.items():
        yield f"It states no end, so it ends with {_name(alike)}: it runs {period}."


def _about_full_list(document: Document, lists: Lists) -> Iterator[str]:
    by_first_day = defaultdict(list)
    without_earlier = []
    for key in ListKey.of_notice(document):
        periods = lists.periods(key)
        own = periods.of(document.key)
        if document.follows_list:
            by_first_day[own.first_day].append(key)
        if document.list_action == ROLL_OVER and periods.before(own) is None:
            without_earlier.append(key.exchange)
    for first_day, alike in by_first_day.items():
        when = "on its date" if first_day == document.effective else f"when {_name(alike)} ends"
        yield f"It names no first day, so it is assumed to start {when}: from {long_date(first_day)}."
    if without_earlier:
        exchanges = listed(list(dict.fromkeys(without_earlier)))
        yield f"No earlier list of {exchanges} is on file. Once one is, this will carry it on."


def _lists_with(document: Document) -> Lists:
    """The lists as they would be with the document published."""
    book = current_rulebook(document.exchange)
    return Lists(book, Publication(document, present(book)))


def _without_an_end(document: Document) -> Iterator[tuple[int, PrintedRelief, list[ListKey]]]:
    """Each entry that states no end, after its index, and the lists that it changes."""
    for index, relief in enumerate(document.relief):
        if relief.classes and relief.through is None:
            tables = dict.fromkeys(term.table for term in relief.terms)
            keys = [ListKey(code, table) for code in document.exchanges_of(relief) for table in tables]
            yield index, relief, keys


def _name(keys: list[ListKey]) -> str:
    """Lists as one subject, like “ARCA's and AMEX's list” or “BOX's width and APR list”."""
    owners = listed(list(dict.fromkeys(f"{key.exchange}'s" for key in keys)))
    tables = list(dict.fromkeys(WIDTH if key.table == WIDTH else key.table.upper() for key in keys))
    return f"{owners} list" if tables == [WIDTH] else f"{owners} {listed(tables)} list"
