"""How a file's layout was read, in words for the summary."""

from collections.abc import Iterator
from datetime import datetime, tzinfo

from widthdesk.quotes.cells.moments import in_zone
from widthdesk.quotes.kinds import LABELS
from widthdesk.quotes.layout.layout import Layout
from widthdesk.quotes.options import Options
from widthdesk.values.clock import Clock, parse_when
from widthdesk.values.text import quoted

WHOLE_PRICES = (
    "The first prices are all whole numbers, and were read as dollars. "
    "If they are cents or another unit, export them as dollars."
)
_UNITS = {1000: "thousandths", 10**9: "billionths"}


def how_it_was_read(layout: Layout, options: Options, clock: Clock) -> Iterator[str]:
    """A note for each thing that was assumed of the file, or taken from the options."""
    yield from _preamble_notes(layout, options, clock)
    if len(layout.sides) == 2:
        yield "Each row was read as a call and a put."
    if layout.call_code and "type" in layout.columns:
        yield f"A type of {layout.call_code} was read as a call."
    if layout.decimal_comma:
        yield "Numbers were read with decimal commas."
    for label, scale in (
        ("Prices", layout.price_scale),
        ("The underlying's prices", layout.underlying_scale),
        ("Strikes", layout.strike_scale),
    ):
        if scale > 1:
            yield f"{label} were read as {_UNITS[scale]} of a dollar."
    if layout.snapshot:
        yield "The prices are those of 15:45 New York time."
    if layout.whole_days:
        yield "Every time is a midnight, so they were read as plain dates."
    if layout.in_milliseconds:
        yield "Times were read as milliseconds since midnight."
    if layout.ask_time is not None:
        heading = quoted(layout.header[layout.ask_time])
        yield f"Where {heading} is later than the bid's time, it dates the quote."
    if options.at and "date" in layout.columns:
        yield "The date given serves only rows without their own."
    if options.phase and "phase" in layout.columns:
        yield "The phase given serves only rows without their own."
    if options.expiration:
        yield "The expiration given serves only rows without their own."


def _preamble_notes(layout: Layout, options: Options, clock: Clock) -> Iterator[str]:
    taken = dict(layout.above)
    own_date = taken.pop("date", "")
    if own_date and not options.at:
        taken["date"] = in_zone(layout.defaults["date"], clock)
    if taken:
        facts = ", ".join(f"{LABELS[kind].split(',')[0].lower()} {value}" for kind, value in taken.items())
        yield f"Taken from the rows above the header: {facts}."
    if own_date and options.at:
        yield f"The date given (--at) was used in place of the one above the header, {own_date}."
    elif own_date:
        when = parse_when(own_date)
        if isinstance(when, datetime) and not when.tzinfo:
            zone = options.time_zone or clock.city
            yield f"The time above the header names no zone, and was read as {zone} time."


def zone_note(zone: tzinfo | None, clock: Clock, *, vendor: str | None, by_row: bool) -> str:
    """What to say if some times name no zone. `by_row` says that each row has its own exchange."""
    if vendor:
        return f"Times with no zone were read as New York's, as {vendor} writes them."
    if zone:
        return f"Times with no zone were read as {zone} time."
    if by_row:
        return "Times with no zone were read as the time of each row's exchange."
    return f"Times with no zone were read as exchange time ({clock.city})."
