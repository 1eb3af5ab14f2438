"""Working out a file's layout from its headings, its first rows and the user's options."""

from dataclasses import replace
from datetime import datetime, time

from widthdesk.engine.rulebook import Rulebook
from widthdesk.quotes.layout.chains import Twins, split_sides
from widthdesk.quotes.layout.choosing import Candidates, candidates, choose, find_column
from widthdesk.quotes.layout.essentials import in_one_form, require_essentials
from widthdesk.quotes.layout.kinds import LABELS, UNDERLYING_PRICES, kind_of, read_heading
from widthdesk.quotes.layout.layout import Layout, LayoutError
from widthdesk.quotes.layout.notes import WHOLE_PRICES, how_it_was_read, zone_note
from widthdesk.quotes.layout.preamble import read_preamble
from widthdesk.quotes.layout.sample import Sample, has_time, is_series
from widthdesk.quotes.layout.spelling import (
    DateOrder,
    date_order,
    has_decimal_commas,
    has_only_whole_prices,
    price_scale,
    strike_scale,
)
from widthdesk.quotes.layout.times import ask_time_beside, choose_times, in_milliseconds, whole_days
from widthdesk.quotes.layout.trades import is_trade_figure, trade_times
from widthdesk.quotes.layout.warnings import about_trades, is_telling, unused_columns, unused_prices
from widthdesk.quotes.options import Options
from widthdesk.tablefiles import TableError, TableFile
from widthdesk.tablefiles.names import plain
from widthdesk.values.clock import parse_when
from widthdesk.values.dates import NEW_YORK, ZONES

_PRICES = ("bid", "ask", "strike", "last")
# Headings that mark a vendor whose times are New York's, though its files don't say so.
_IN_NEW_YORK = [
    ("DataShop", {"underlyingsymbol", "quotedatetime", "root", "optiontype"}),
    ("optionsDX", {"quotereadtime", "cbid", "pbid"}),
    ("ThetaData", {"msofday"}),
    ("ThetaData", {"right", "bidcondition", "askcondition"}),
]


def find_layout(table: TableFile, options: Options, book: Rulebook) -> Layout:
    columns: dict[str, int] = {}
    try:
        return _find(table, options, book, columns)
    except TableError as error:
        if type(error) is not TableError:
            raise
        raise LayoutError(str(error), table.header, columns) from error


def _find(table: TableFile, options: Options, book: Rulebook, columns: dict[str, int]) -> Layout:
    header = table.header
    given = {kind: [find_column(header, name)] if name else [] for kind, name in options.column.items()}
    chosen, twins, of_trades, sample = _choose(table, given)
    columns.update({kind: chosen[kind][0] for kind in LABELS if len(chosen.get(kind, [])) == 1})
    above = read_preamble(table.preamble)
    defaults = above | _defaults(options, above)
    trade_notes = list(about_trades(header, of_trades, sample))
    require_essentials(header, chosen, defaults, trade_notes)

    dated = [columns[kind] for kind in ("date", "expiration") if kind in columns]
    order = date_order(table, dated) if options.day_first is None else DateOrder(options.day_first)
    prices = [index for kind, index in columns.items() if kind.endswith(_PRICES)]
    comma = has_decimal_commas(table, prices) if options.decimal_comma is None else options.decimal_comma
    underlying = [columns[kind] for kind in UNDERLYING_PRICES if kind in columns]
    quoted = [i for kind, i in columns.items() if kind.endswith(("bid", "ask")) and i not in underlying]
    snapshot = (
        time(15, 45) if read_heading(header[quoted[0]]).snapshot == "1545" and "date" in columns else None
    )
    named = [read_heading(header[columns[kind]]).zone for kind in ("time", "date") if kind in columns]
    stated = options.time_zone or next((ZONES[name] for name in named if name), None)
    vendor = next((name for name, marks in _IN_NEW_YORK if marks <= set(map(plain, header))), None)
    zone = stated or (NEW_YORK if snapshot or vendor else None)
    date = columns.get("date")
    layout = Layout(
        header=header,
        header_line=table.header_line,
        columns=columns,
        twins={call: put for call, put in twins.items() if call in columns.values()},
        above={kind: value for kind, value in above.items() if kind not in columns},
        defaults=defaults,
        kept=list(dict.fromkeys(find_column(header, name) for name in options.keep)),
        zone=zone,
        zone_note=zone_note(zone, "" if stated else vendor, "exchange" in columns, book.clock),
        snapshot=snapshot,
        whole_days={} if date is None else whole_days(table, date, sample, zone),
        ask_time=None if date is None or "date" in given else ask_time_beside(header, date, sample),
        in_milliseconds="time" in columns and in_milliseconds(header, columns["time"], sample),
        day_first=order.day_first,
        decimal_comma=comma,
        price_scale=price_scale(quoted, sample),
        underlying_scale=price_scale(underlying, sample),
        strike_scale=strike_scale(header, columns, sample, comma),
    )
    used = {*columns.values(), *layout.twins.values()}
    known = {*given, *columns, *["time_zone"] * bool(stated), *["exchange"] * (len(book.exchanges) == 1)}
    if date is not None and sample.has(date, has_time) and not layout.whole_days:
        known.add("time")
    if any(sample.has(index, is_series) for kind, index in columns.items() if kind.endswith("symbol")):
        known.add("expiration")
    in_dollars = layout.price_scale == 1 and has_only_whole_prices(quoted, sample)
    notes = [
        *filter(None, [order.note]),
        *how_it_was_read(layout, options, book.clock),
        *[WHOLE_PRICES] * in_dollars,
        *trade_notes,
        *unused_columns(header, {*used, *of_trades}, sample, known),
    ]
    return replace(layout, notes=notes, unused_prices=list(unused_prices(header, used, sample)))


def _choose(table: TableFile, given: Candidates) -> tuple[Candidates, Twins, dict[int, bool], Sample]:
    """The columns by kind, the puts' own, those that were left out as trades' times, and the sample."""
    header, taken = table.header, [index for indexes in given.values() for index in indexes]
    found = candidates(header)
    looked_at = [
        i
        for i, heading in enumerate(header)
        if kind_of(heading) or is_telling(heading) or is_trade_figure(heading)
    ]
    prices = [
        i for kind, indexes in (found | given).items() if kind.endswith(("bid", "ask")) for i in indexes
    ]
    sample = Sample(table, [*taken, *looked_at], prices)
    of_trades = trade_times(header, found, sample)
    twins = split_sides(found, given, header, table.preamble[-1].cells if table.preamble else [], sample)
    found = {kind: [index for index in indexes if index not in taken] for kind, indexes in found.items()}
    others = [twins[index] for index in taken if index in twins]
    choose_times(found, header, sample, of_trades)
    of_trades = {index: sure for index, sure in of_trades.items() if index not in taken + others}
    return in_one_form(choose(header, found, sample, given.get("bid", [])), given), twins, of_trades, sample


def _defaults(options: Options, above: dict[str, str]) -> dict[str, str]:
    at = options.as_typed("at")
    if at is None and "date" in above and isinstance(at := parse_when(above["date"]), datetime):
        at = at.replace(tzinfo=at.tzinfo or options.time_zone)
    given = {"date": at, "symbol": options.symbol, "phase": options.phase, "expiration": options.expiration}
    return {
        kind: value if isinstance(value, str) else value.isoformat() for kind, value in given.items() if value
    }
