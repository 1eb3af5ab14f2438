"""The desk's own grants, as a circular or a notice announces them."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date, datetime, time
from typing import NamedTuple

from core.rulebooks import current_rulebook, present
from widthdesk.documents.parts import Document, PrintedRelief, ReliefClass
from widthdesk.documents.printing.wording import grant_label
from widthdesk.engine.active_relief import grant_end
from widthdesk.engine.facts import UNLISTED, Grant
from widthdesk.engine.grant_periods import grant_period, live_periods
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import INSTANT, NEVER, Clock


class Announcement(NamedTuple):
    """An entry that announces a grant, with a note of the time if it starts or ends within a day."""

    relief: PrintedRelief
    note: str


def announcements(ids: Collection[int] | None = None) -> dict[int, list[Announcement]]:
    """The entries that would announce each of these grants or, without ids, each that has not ended.

    A grant has an entry for each end that its classes have, the latest first. What is withdrawn has none,
    and neither has a grant that a circular made.
    """
    book = current_rulebook()
    now = present(book)
    if ids is None:
        live = {period.grant.id for period in live_periods(book, now)}
        ids = [grant_id for grant_id in book.grants_by_id if grant_id in live]
    found = {}
    for grant_id in ids:
        grant = book.grants_by_id.get(grant_id)
        if grant is None or grant.circular or grant.part_of:
            continue
        parts = grant_period(book, grant).applying
        entries = [entry for part in parts for entry in _entries(book.on(part.exchanges[0]), part, now)]
        if entries:
            found[grant_id] = entries
    return found


def announcing(exchange: str) -> dict[int, Document]:
    """The document that announces each grant on an exchange: its own, or else any exchange's notice."""
    book = current_rulebook(exchange)
    found: dict[int, Document] = {}
    for exchange_book in book.by_exchange.values():
        found |= exchange_book.editions.latest.announcing
    for document in book.editions.latest.documents.values():
        found |= dict.fromkeys(document.announced_grants, document)
    return found


def _entries(book: Rulebook, grant: Grant, now: datetime) -> Iterator[Announcement]:
    """An entry for each group of the grant's classes that end together, but for those already withdrawn."""
    expires_at = grant_period(book, grant).expires_at
    left_out = book.left_out_of(grant)
    symbols_by_end = defaultdict(list)
    for symbol in grant.classes or [UNLISTED, *sorted(left_out)]:
        end = grant_end(book, book.editions.latest, grant, symbol, NEVER)
        symbols_by_end[end].append(symbol)
    first_day = book.clock.day_of(grant.starts_at)
    for end, symbols in sorted(symbols_by_end.items(), reverse=True):
        cut_short = end < expires_at
        if cut_short and end <= max(now, grant.starts_at):
            continue
        for_all = UNLISTED in symbols
        relief = PrintedRelief(
            classes=() if for_all else tuple(_printed_class(book, symbol, first_day) for symbol in symbols),
            terms=grant.terms,
            starts=first_day,
            through=book.clock.day_of(end - INSTANT) if cut_short else grant.through,
            all_classes=for_all,
            grant=grant.relief_id,
            except_classes=tuple(sorted(left_out.difference(symbols))) if for_all else (),
            exchanges=grant.exchanges,
        )
        withdrawn_at = end if cut_short else None
        yield Announcement(relief, _note_of_times(relief, book.clock, grant.starts_at, withdrawn_at))


def _printed_class(book: Rulebook, symbol: str, day: date) -> ReliefClass:
    option_class = book.class_on(symbol, day)
    return ReliefClass(symbol, option_class.name, option_class.dpm)


def _note_of_times(relief: PrintedRelief, clock: Clock, starts_at: datetime, ends_at: datetime | None) -> str:
    """A note that gives a start or an end which is not at midnight, or an empty string."""
    times = []
    for verb, at in (("starts", starts_at), ("ends", ends_at)):
        if at and clock.local(at).time() != time.min:
            times.append(f"{verb} on {clock.long_moment(at)}")
    if not times:
        return ""
    return f"{grant_label(relief)} {' and '.join(times)}."
