"""The first and last days that a draft notice takes from its list, for its review."""

from collections.abc import Iterator
from datetime import date

from core.rulebooks import current_rulebook, present
from widthdesk.documents.chain import Mistake
from widthdesk.documents.parts import CHANGE, ROLL_OVER, Document, PrintedRelief
from widthdesk.replay.changes import Publication
from widthdesk.replay.lists import ListKey, Lists
from widthdesk.values.dates import long_date
from widthdesk.values.terms import WIDTH


def list_mistakes(document: Document) -> Iterator[Mistake]:
    """Mistakes where a change states no end, and its list has none to give."""
    if document.list_action != CHANGE or document.retracted:
        return
    lists = _lists_with(document)
    for index, relief, key in _without_an_end(document):
        periods = lists.periods(key)
        if periods.end_for(relief.starts):
            continue
        last = periods.on(relief.starts)
        if last:
            why = f"{_name(key)} lapsed on {long_date(periods.last_day(last))}"
            remedy = "Give an end, or first publish the rollover or the new list."
        else:
            why = f"{_name(key)} for {long_date(relief.starts)} is not on file"
            remedy = "Give an end, or first publish the list."
        yield f"relief.{index}.through", f"It states no end, and {why}. {remedy}"


def list_notes(document: Document) -> Iterator[str]:
    """Says which days a notice takes from its list, and warns of a rollover with no list before it."""
    if not document.list_action or document.retracted:
        return
    lists = _lists_with(document)
    for _, relief, key in _without_an_end(document):
        through = lists.periods(key).end_for(relief.starts)
        if through:
            period = lists.periods(key).calendar.describe(through)
            yield f"It states no end, so it ends with {_name(key)}: it runs {period}."
    if not document.is_full_list:
        return
    for key in ListKey.of_notice(document):
        periods = lists.periods(key)
        own = periods.of(document.key)
        if document.follows_list:
            yield _about_first_day(document, key, own.first_day)
        if document.list_action == ROLL_OVER and periods.before(own) is None:
            yield f"No earlier list of {key.exchange} is on file. Once one is, this will carry it on."


def _about_first_day(document: Document, key: ListKey, first_day: date) -> str:
    when = "on its date" if first_day == document.effective else f"when {_name(key)} ends"
    return f"It names no first day, so it is assumed to start {when}: from {long_date(first_day)}."


def _lists_with(document: Document) -> Lists:
    """The lists as they would be with the document published."""
    book = current_rulebook(document.exchange)
    return Lists(book, Publication(document, present(book)))


def _without_an_end(document: Document) -> Iterator[tuple[int, PrintedRelief, ListKey]]:
    for index, relief in enumerate(document.relief):
        if relief.classes and relief.through is None:
            for code in document.exchanges_of(relief):
                for table in dict.fromkeys(term.table for term in relief.terms):
                    yield index, relief, ListKey(code, table)


def _name(key: ListKey) -> str:
    return f"{key.exchange}'s list" if key.table == WIDTH else f"{key.exchange}'s {key.table.upper()} list"
