"""Working out a file's layout from its headings, its first rows and the user's options."""

from dataclasses import replace
from datetime import datetime, time, tzinfo
from typing import NamedTuple

from widthdesk.engine.rulebook import Rulebook
from widthdesk.quotes.kinds import LABELS, SIZES, UNDERLYING_PRICES, kind_of, read_heading
from widthdesk.quotes.layout.chains import PutColumns, split_sides
from widthdesk.quotes.layout.choosing import Candidates, candidates, choose, columns_of, find_column
from widthdesk.quotes.layout.essentials import in_one_form, require_essentials
from widthdesk.quotes.layout.layout import Layout, LayoutError
from widthdesk.quotes.layout.notes import WHOLE_PRICES, how_it_was_read, zone_note
from widthdesk.quotes.layout.preamble import read_preamble
from widthdesk.quotes.layout.sample import Sample, has_time, is_series
from widthdesk.quotes.layout.spelling import (
    date_order,
    has_decimal_commas,
    has_only_whole_prices,
    price_scale,
    strike_scale,
)
from widthdesk.quotes.layout.times import (
    ask_time_beside,
    choose_times,
    first_day,
    in_milliseconds,
    whole_days,
)
from widthdesk.quotes.layout.trades import is_trade_figure, trade_times
from widthdesk.quotes.layout.warnings import may_matter, trade_time_notes, unused_columns, unused_prices
from widthdesk.quotes.options import Options
from widthdesk.tablefiles import TableError, TableFile
from widthdesk.tablefiles.names import plain
from widthdesk.values.clock import parse_when
from widthdesk.values.dates import NEW_YORK, ZONES
from widthdesk.values.file_dates import DateOrder

_PRICES = ("bid", "ask", "strike", "last")
# The headings of the columns that only a FIX log has.
_FIX_IDENTITIES = {"session": "FixSession", "quote_id": "FixQuoteID", "cancel": "FixCancel"}
# Headings that mark a vendor whose times are New York's, though its files don't say so.
_IN_NEW_YORK = [
    ("DataShop", {"underlyingsymbol", "quotedatetime", "root", "optiontype"}),
    ("optionsDX", {"quotereadtime", "cbid", "pbid"}),
    ("ThetaData", {"msofday"}),
    ("ThetaData", {"right", "bidcondition", "askcondition"}),
]


class _Choice(NamedTuple):
    """The columns that a file's headings and first values point to."""

    by_kind: Candidates
    put_columns: PutColumns
    trade_times: dict[int, bool]  # The columns left out as last trades' times, and whether that is certain.
    sample: Sample

    @property
    def settled(self) -> dict[str, int]:
        """The column of each kind that has just one."""
        return {kind: self.by_kind[kind][0] for kind in LABELS if len(self.by_kind.get(kind, [])) == 1}


def find_layout(table: TableFile, options: Options, book: Rulebook, *, with_sizes: bool = False) -> Layout:
    """Works out a file's layout. Raises LayoutError, with the columns that were settled by then.

    Sizes are read only `with_sizes`, from a FIX log, or from columns that the user chose.
    """
    columns: dict[str, int] = {}
    try:
        choice = _choose(table, options, with_sizes or _is_fix(table.header))
        columns = choice.settled
        return _layout(table, options, book, choice)
    except TableError as error:
        if type(error) is not TableError:
            raise  # Callers tell the subclasses, such as TooLarge, by their type.
        raise LayoutError(str(error), table.header, columns) from error


def _is_fix(header: list[str]) -> bool:
    return set(_FIX_IDENTITIES.values()) <= set(header)


def _identities(header: list[str], options: Options) -> dict[str, int]:
    identities = {}
    if options.by:
        identities["member"] = find_column(header, options.by)
    if _is_fix(header):
        identities |= {name: header.index(heading) for name, heading in _FIX_IDENTITIES.items()}
    return identities


def _choose(table: TableFile, options: Options, with_sizes: bool) -> _Choice:
    header = table.header
    given = {kind: [find_column(header, name)] if name else [] for kind, name in options.column.items()}
    taken = columns_of(given, *given)
    found = candidates(header)
    if not with_sizes:
        found = {kind: indexes for kind, indexes in found.items() if kind not in SIZES}
    looked_at = [
        index
        for index, heading in enumerate(header)
        if kind_of(heading) or may_matter(heading) or is_trade_figure(heading)
    ]
    named = found | given
    price_kinds = [kind for kind in named if kind.endswith(("bid", "ask"))]
    sample = Sample(table, [*taken, *looked_at], prices=columns_of(named, *price_kinds))

    of_trades = trade_times(header, found, sample)
    above = table.preamble[-1].cells if table.preamble else []
    put_columns = split_sides(found, header, sample, given=given, above=above)
    found = {kind: [index for index in indexes if index not in taken] for kind, indexes in found.items()}
    choose_times(found, header, sample, of_trades)
    chosen = choose(header, found, sample, given.get("bid", []))
    taken += [put_columns[index] for index in taken if index in put_columns]
    return _Choice(
        by_kind=in_one_form(chosen, given),
        put_columns=put_columns,
        trade_times={index: certain for index, certain in of_trades.items() if index not in taken},
        sample=sample,
    )


def _layout(table: TableFile, options: Options, book: Rulebook, choice: _Choice) -> Layout:
    header = table.header
    columns = choice.settled
    sample = choice.sample
    above = read_preamble(table.preamble)
    defaults = above | _defaults(options, above)
    trade_notes = list(trade_time_notes(header, choice.trade_times, sample))
    require_essentials(header, choice.by_kind, defaults, trade_notes)

    order = DateOrder(options.day_first)
    if options.day_first is None:
        order = date_order(table, [columns[kind] for kind in ("date", "expiration") if kind in columns])
    comma = options.decimal_comma
    if comma is None:
        comma = has_decimal_commas(
            table, [index for kind, index in columns.items() if kind.endswith(_PRICES)]
        )
    underlying = [columns[kind] for kind in UNDERLYING_PRICES if kind in columns]
    quoted = [i for kind, i in columns.items() if kind.endswith(("bid", "ask")) and i not in underlying]

    snapshot = None
    if "date" in columns and read_heading(header[quoted[0]]).snapshot == "1545":
        snapshot = time(15, 45)
    stated_zone = options.time_zone or _zone_in_headings(header, columns)
    vendor = None if stated_zone else _new_york_vendor(header)
    zone = stated_zone
    if zone is None and (snapshot or vendor):
        zone = NEW_YORK
    date = columns.get("date")
    ask_time = None
    if date is not None and "date" not in options.column:
        ask_time = ask_time_beside(header, date, sample)

    layout = Layout(
        header=header,
        header_line=table.header_line,
        columns=columns,
        put_columns={call: put for call, put in choice.put_columns.items() if call in columns.values()},
        above={kind: value for kind, value in above.items() if kind not in columns},
        defaults=defaults,
        identities=_identities(header, options),
        updates=options.updates,
        kept=list(dict.fromkeys(find_column(header, name) for name in options.carried)),
        zone=zone,
        zone_note=zone_note(zone, book.clock, vendor=vendor, by_row="exchange" in columns),
        snapshot=snapshot,
        whole_days={} if date is None else whole_days(table, date, sample, zone),
        ask_time=ask_time,
        in_milliseconds="time" in columns and in_milliseconds(header, columns["time"], sample),
        first_day=first_day(sample.values(date) if date is not None else [], defaults, order.day_first),
        day_first=order.day_first,
        decimal_comma=comma,
        price_scale=price_scale(quoted, sample),
        underlying_scale=price_scale(underlying, sample),
        strike_scale=strike_scale(header, columns, sample, comma),
    )

    notes = [order.note] if order.note else []
    notes += how_it_was_read(layout, options, book.clock)
    if layout.price_scale == 1 and has_only_whole_prices(quoted, sample):
        notes.append(WHOLE_PRICES)
    notes += trade_notes
    used = {*columns.values(), *layout.put_columns.values(), *layout.identities.values()}
    known = _known_kinds(layout, options, book, sample)
    if stated_zone:
        known.add("time_zone")
    notes += unused_columns(header, {*used, *choice.trade_times}, sample, known)
    return replace(layout, notes=notes, unused_prices=list(unused_prices(header, used, sample)))


def _zone_in_headings(header: list[str], columns: dict[str, int]) -> tzinfo | None:
    """The zone that a heading such as `Time (ET)` names."""
    for kind in ("time", "date"):
        if kind in columns:
            name = read_heading(header[columns[kind]]).zone
            if name:
                return ZONES[name]
    return None


def _new_york_vendor(header: list[str]) -> str | None:
    headings = {plain(heading) for heading in header}
    for vendor, own_headings in _IN_NEW_YORK:
        if own_headings <= headings:
            return vendor
    return None


def _known_kinds(layout: Layout, options: Options, book: Rulebook, sample: Sample) -> set[str]:
    """The kinds that the user has spoken of, or that the file gives in some way."""
    columns = layout.columns
    known = {*options.column, *columns}
    if len(book.exchanges) == 1:
        known.add("exchange")
    if "date" in columns and sample.has(columns["date"], has_time) and not layout.whole_days:
        known.add("time")
    if any(sample.has(index, is_series) for kind, index in columns.items() if kind.endswith("symbol")):
        known.add("expiration")
    return known


def _defaults(options: Options, above: dict[str, str]) -> dict[str, str]:
    """By kind, the text that serves rows without their own. A time above the header takes the user's zone."""
    at = options.as_typed("at")
    if at is None and "date" in above:
        at = parse_when(above["date"])
        if isinstance(at, datetime):
            at = at.replace(tzinfo=at.tzinfo or options.time_zone)
    given = {"date": at, "symbol": options.symbol, "phase": options.phase, "expiration": options.expiration}
    return {
        kind: value if isinstance(value, str) else value.isoformat() for kind, value in given.items() if value
    }
