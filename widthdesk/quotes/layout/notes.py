"""How a file's layout was read, in words for the summary."""

from datetime import datetime, tzinfo

from widthdesk.quotes.cells.moments import in_zone
from widthdesk.quotes.layout.kinds import LABELS
from widthdesk.quotes.layout.layout import Layout
from widthdesk.quotes.options import Options
from widthdesk.values.clock import Clock, parse_when
from widthdesk.values.text import quoted

WHOLE_PRICES = (
    "The first prices are all whole numbers, and were read as dollars. "
    "If they are cents or another unit, export them as dollars."
)
_UNITS = {1000: "thousandths", 10**9: "billionths"}


def how_it_was_read(layout: Layout, options: Options, clock: Clock) -> list[str]:
    columns, above = layout.columns, dict(layout.above)
    own_date = above.pop("date", "")
    when = parse_when(own_date) if own_date and not options.at else None
    if when:
        above["date"] = in_zone(layout.defaults["date"], clock)
    facts = ", ".join(f"{LABELS[kind].split(',')[0].lower()} {value}" for kind, value in above.items())
    later = layout.ask_time is not None and quoted(layout.header[layout.ask_time])
    scales = {
        "Prices": layout.price_scale,
        "The underlying's prices": layout.underlying_scale,
        "Strikes": layout.strike_scale,
    }
    notes = {
        f"Taken from the rows above the header: {facts}.": facts,
        f"The time above the header names no zone, and was read as {options.time_zone or clock.city} time.": (
            isinstance(when, datetime) and not when.tzinfo
        ),
        f"The date given (--at) was used in place of the one above the header, {own_date}.": own_date
        and not when,
        "Each row was read as a call and a put.": len(layout.sides) == 2,
        "Numbers were read with decimal commas.": layout.decimal_comma,
        **{
            f"{what} were read as {_UNITS.get(scale)} of a dollar.": scale > 1
            for what, scale in scales.items()
        },
        "The prices are those of 15:45 New York time.": layout.snapshot,
        "Every time is a midnight, so they were read as plain dates.": layout.whole_days,
        "Times were read as milliseconds since midnight.": layout.in_milliseconds,
        f"Where {later} is later than the bid's time, it dates the quote.": later,
        "The date given serves only rows without their own.": options.at and "date" in columns,
        "The phase given serves only rows without their own.": options.phase and "phase" in columns,
        "The expiration given serves only rows without their own.": options.expiration,
    }
    return [note for note, applies in notes.items() if applies]


def zone_note(zone: tzinfo | None, vendor: str | None, by_row: bool, clock: Clock) -> str:
    """What to say if some times name no zone. `by_row` says that each row has its own exchange."""
    if vendor:
        return f"Times with no zone were read as New York's, as {vendor} writes them."
    own_time = "the time of each row's exchange" if by_row else f"exchange time ({clock.city})"
    return f"Times with no zone were read as {f'{zone} time' if zone else own_time}."
