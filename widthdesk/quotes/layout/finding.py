"""Working out a file's layout from its headings, its first rows and the user's options."""

from dataclasses import replace
from datetime import datetime, time, tzinfo
from typing import NamedTuple

from widthdesk.engine.rulebook import Rulebook
from widthdesk.quotes.cells.words import option_types
from widthdesk.quotes.kinds import LABELS, SIZES, UNDERLYING_PRICES, kind_of, read_heading
from widthdesk.quotes.layout.chains import PutColumns, split_sides
from widthdesk.quotes.layout.choosing import Candidates, candidates, choose, columns_of, find_column
from widthdesk.quotes.layout.essentials import in_one_form, require_essentials
from widthdesk.quotes.layout.layout import Layout, LayoutError
from widthdesk.quotes.layout.notes import WHOLE_PRICES, how_it_was_read, zone_note
from widthdesk.quotes.layout.other_dates import other_dates, stale_stamp_note
from widthdesk.quotes.layout.preamble import read_preamble
from widthdesk.quotes.layout.sample import Sample
from widthdesk.quotes.layout.sizes import NO_SIZES_IN_CHAIN, choose_sizes, marks_empty_sides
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
from widthdesk.quotes.layout.unused import unused_columns, unused_titles, venue_column
from widthdesk.quotes.layout.warnings import may_matter, trade_time_notes, unused_prices
from widthdesk.quotes.options import Options
from widthdesk.tablefiles import TableError, TableFile
from widthdesk.tablefiles.fix import IDENTITIES, is_fix_header
from widthdesk.values.clock import parse_when
from widthdesk.values.dates import NEW_YORK, ZONES
from widthdesk.values.file_dates import DateOrder

_PRICES = ("bid", "ask", "strike", "last")
_MOST_UNKNOWN = 60  # How many columns with unknown headings are looked at.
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
    stale_stamp: str  # Why a record's own stamp was left out, if it was.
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
        choice = _choose(table, options)
        columns = choice.settled
        return _layout(table, options, book, choice, with_sizes or is_fix_header(table.header))
    except TableError as error:
        if type(error) is not TableError:
            raise  # Callers tell the subclasses, such as TooLarge, by their type.
        raise LayoutError(str(error), table.header, columns) from error


def _identities(header: list[str], options: Options) -> dict[str, int]:
    identities = {}
    if options.by:
        identities["member"] = find_column(header, options.by)
    if is_fix_header(header):
        identities |= {name: header.index(heading) for name, heading in IDENTITIES.items()}
    return identities


def _choose(table: TableFile, options: Options) -> _Choice:
    header = table.header
    given = {kind: [find_column(header, name)] if name else [] for kind, name in options.column.items()}
    taken = columns_of(given, *given)
    # Sizes follow the prices, once those are settled.
    found = {kind: indexes for kind, indexes in candidates(header).items() if kind not in SIZES}
    looked_at = [
        index
        for index, heading in enumerate(header)
        if kind_of(heading) or may_matter(heading) or is_trade_figure(heading)
    ]
    unknown = [index for index in range(len(header)) if index not in looked_at][:_MOST_UNKNOWN]
    named = found | given
    price_kinds = [kind for kind in named if kind.endswith(("bid", "ask"))]
    sample = _sample(table, [*taken, *looked_at], unknown, prices=columns_of(named, *price_kinds))

    of_trades = trade_times(header, found, sample)
    above = table.preamble[-1].cells if table.preamble else []
    put_columns = split_sides(found, header, sample, given=given, above=above)
    found = {kind: [index for index in indexes if index not in taken] for kind, indexes in found.items()}
    choose_times(found, header, sample, of_trades)
    stale_stamp = ""
    if found["date"] and found["date"][0] in found.get("update", []):
        stale_stamp = stale_stamp_note(header, found["date"][0], sample, found.get("expiration", []))
        if stale_stamp:
            found["date"] = []
    chosen = choose(header, found, sample, given.get("bid", []), option_types(options.call_code))
    taken += [put_columns[index] for index in taken if index in put_columns]
    return _Choice(
        by_kind=in_one_form(chosen, given),
        put_columns=put_columns,
        trade_times={index: certain for index, certain in of_trades.items() if index not in taken},
        stale_stamp=stale_stamp,
        sample=sample,
    )


def _sample(table: TableFile, known: list[int], unknown: list[int], prices: list[int]) -> Sample:
    try:
        return Sample(table, known + unknown, prices)
    except TableError as error:
        if type(error) is not TableError:
            raise
        return Sample(table, known, prices)  # An unknown column may hold no text, as Parquet's bytes don't.


def _layout(table: TableFile, options: Options, book: Rulebook, choice: _Choice, with_sizes: bool) -> Layout:
    header = table.header
    columns = choice.settled
    sample = choice.sample
    above = read_preamble(table.preamble)
    defaults = above | _defaults(options, above)
    trade_notes = list(trade_time_notes(header, choice.trade_times, sample))
    if choice.stale_stamp:
        trade_notes.append(choice.stale_stamp)
    require_essentials(header, choice.by_kind, defaults, trade_notes)
    sizes, put_sizes = choose_sizes(header, columns, options.column, wanted=with_sizes)
    lost_sizes = (
        (with_sizes or columns.keys() & SIZES) and not sizes and {"call_bid", "put_bid"} <= columns.keys()
    )
    columns = {kind: index for kind, index in columns.items() if kind not in SIZES} | sizes
    put_columns = {call: put for call, put in choice.put_columns.items() if call in columns.values()}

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
        put_columns=put_columns | put_sizes,
        above={kind: value for kind, value in above.items() if kind not in columns},
        defaults=defaults,
        identities=_identities(header, options),
        updates=options.updates,
        follows_series=options.updates or with_sizes,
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
        call_code=options.call_code,
        price_scale=price_scale(quoted, sample),
        underlying_scale=price_scale(underlying, sample),
        strike_scale=strike_scale(header, columns, sample, comma),
    )

    notes = [order.note] if order.note else []
    notes += how_it_was_read(layout, options, book.clock)
    if layout.price_scale == 1 and has_only_whole_prices(quoted, sample):
        notes.append(WHOLE_PRICES)
    if lost_sizes:
        notes.append(NO_SIZES_IN_CHAIN)
    notes += trade_notes
    layout = replace(layout, notes=notes)
    return _with_doubts(layout, table, options, book, choice, with_sizes=with_sizes)


def _with_doubts(
    layout: Layout, table: TableFile, options: Options, book: Rulebook, choice: _Choice, *, with_sizes: bool
) -> Layout:
    """The layout, with what its unused columns and titles give cause to warn of."""
    header, sample = layout.header, choice.sample
    used = {*layout.columns.values(), *layout.put_columns.values(), *layout.identities.values()}
    if layout.ask_time is not None:
        used.add(layout.ask_time)
    unused = unused_titles(layout, options, table.preamble, book.clock)
    unused |= unused_columns(layout, options, sample, {*used, *choice.trade_times}, with_sizes=with_sizes)
    if _zone_in_headings(header, layout.columns):
        unused.pop("time_zone", None)
    watched = {}
    if "date" not in options.column:
        watched = {f"other_date{index}": index for index in other_dates(header, used, sample)}
    venue = venue_column(layout, options, sample, book, used)
    if venue is not None:
        watched["venue"] = venue
    # Where sizes are read, each row shows for itself whether an empty side is absent.
    is_whole = not layout.columns.keys() & SIZES and marks_empty_sides(header, layout.columns, sample)
    return replace(
        layout,
        unused=unused,
        watched=watched,
        unused_prices=list(unused_prices(header, used, sample)),
        may_be_updates=not (options.updates or is_whole),
    )


def _zone_in_headings(header: list[str], columns: dict[str, int]) -> tzinfo | None:
    """The zone that a heading such as `Time (ET)` names."""
    for kind in ("time", "date"):
        if kind in columns:
            name = read_heading(header[columns[kind]]).zone
            if name:
                return ZONES[name]
    return None


def _new_york_vendor(header: list[str]) -> str | None:
    headings = {read_heading(heading).stem for heading in header}
    for vendor, own_headings in _IN_NEW_YORK:
        if own_headings <= headings:
            return vendor
    return None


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
