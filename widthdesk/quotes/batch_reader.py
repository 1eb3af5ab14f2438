"""Turning a batch of text cells into quotes: typed columns, and a reason for each unreadable row."""

from datetime import date
from functools import partial

import polars as pl

from widthdesk.engine.rulebook import Rulebook
from widthdesk.quotes.cells.columns import filled, repeated
from widthdesk.quotes.cells.days import day_memo, day_number
from widthdesk.quotes.cells.exchanges import exchange_memo
from widthdesk.quotes.cells.expirations import ExpirationParser
from widthdesk.quotes.cells.memo import Coded, Memo
from widthdesk.quotes.cells.moments import MomentReader
from widthdesk.quotes.cells.prices import price_memo
from widthdesk.quotes.cells.symbols import symbol_memo
from widthdesk.quotes.cells.words import FLAG, PHASE, TYPE, option_types
from widthdesk.quotes.doubts.doubts import Doubts
from widthdesk.quotes.doubts.findings import Batch
from widthdesk.quotes.kinds import SIZES, UNDERLYING_PRICES
from widthdesk.quotes.layout.layout import Layout
from widthdesk.quotes.layout.sides import one_quote_a_row
from widthdesk.tablefiles import TableError
from widthdesk.values.terms import ALL_PHASES, ELECTRONIC, OPENING

MAX_ROOTS = 100_000
MAX_MEMBERS = 10_000
_LONGEST_MEMBER = 200
_NO_TIME = ["0", "0.0", "-1"]
_NEVER_QUOTED = (
    "A series with no ask and a time of 0 was never quoted, and has the time of the row beside it."
)
_TYPES_BY_TITLE = "Titles such as Calls and Puts gave the type of the rows below them that have none."


class Numbering:
    """Gives each name a number, from 1. Number 0 means no name."""

    def __init__(self, most: int, too_many: str) -> None:
        self.names = [""]
        self._numbers = {"": 0}
        self._most = most
        self._too_many = too_many

    def number(self, names: pl.Series) -> pl.Series:
        """Each row's name as its number. Raises TableError if there are too many names."""
        names = names.fill_null("")
        present = names.unique(maintain_order=True).to_list()  # Else the order of warnings would vary.
        for name in present:
            if name not in self._numbers:
                self._numbers[name] = len(self.names)
                self.names.append(name)
        if len(self.names) > self._most:
            raise TableError(self._too_many)
        return names.replace_strict(present, [self._numbers[each] for each in present], return_dtype=pl.Int64)


def root_numbering() -> Numbering:
    return Numbering(
        MAX_ROOTS,
        f"The file names over {MAX_ROOTS:,} classes, far more than there are. "
        "Choose the right column for the symbol (--column symbol=NAME).",
    )


def member_numbering() -> Numbering:
    return Numbering(
        MAX_MEMBERS,
        f"The file names over {MAX_MEMBERS:,} members. Choose the column that says whose quote it is "
        "(--by NAME), or split the file.",
    )


class QuoteReader:
    """Reads a file's batches of text as quotes.

    A column that the file doesn't have is left out of them, so that it costs nothing. A quote's `exchange`
    is an index into `books`, whose first serves the rows that name none. Files that are read together
    share `roots` and `members`.
    """

    def __init__(
        self,
        layout: Layout,
        books: list[Rulebook],
        roots: Numbering,
        members: Numbering,
        *,
        with_time_texts: bool,
    ) -> None:
        self._layout = layout
        self.doubts = Doubts(layout, books)
        self._notes: dict[str, None] = {}
        comma = layout.decimal_comma
        clocks = list(dict.fromkeys(book.clock for book in books))
        self._clock_of_exchange = pl.Series([clocks.index(book.clock) for book in books])
        self._moments = [
            MomentReader(
                clock,
                day_first=layout.day_first,
                zone=layout.zone,
                snapshot=layout.snapshot,
                default=layout.defaults.get("date", ""),
                with_texts=with_time_texts,
            )
            for clock in clocks
        ]
        self._codes = pl.Series([book.exchange.code for book in books])
        self._exchanges = exchange_memo(self._codes.to_list())
        self._symbols = symbol_memo(roots.number, with_strikes="strike" in layout.columns)
        self._prices = price_memo(comma, scale=layout.price_scale)
        self._memos: dict[str, Memo] = {
            "underlying": symbol_memo(roots.number, with_strikes=True),
            "expiration": ExpirationParser(layout.day_first, layout.first_day, books[0].calendar).memo(),
            "section": day_memo(day_first=None, label="Expirations"),
            "strike": price_memo(comma, optional=True, scale=layout.strike_scale),
            "phase": PHASE.memo(),
            "type": option_types(layout.call_code).memo(),
            "side": TYPE.memo(),
            "leaps": FLAG.memo(),
            "breaker": FLAG.memo(),
            "member": Memo(partial(_parse_members, members)),
            **dict.fromkeys(
                UNDERLYING_PRICES, price_memo(comma, optional=True, scale=layout.underlying_scale)
            ),
        }

    @property
    def notes(self) -> list[str]:
        """Notes for the summary on how the cells so far were read."""
        readers: list[Memo | MomentReader] = [
            self._symbols,
            *self._moments,
            self._prices,
            *self._memos.values(),
        ]
        notes = [*self._notes, *(note for reader in readers for note in reader.notes)]
        if self.doubts.lacks_zone:
            notes.append(self._layout.zone_note)
        return list(dict.fromkeys(note for note in notes if note))

    def read(self, batch: pl.DataFrame) -> pl.DataFrame:
        """The batch's quotes. `problem` says why a quote can't be read, and is null if it can.

        In a log of updates, a side that a row leaves out is null. In a FIX log, `cancel` marks the rows that
        end quotes; what such a row doesn't name is null, or root number 0.
        """
        cells = one_quote_a_row(batch, self._layout)
        blank = repeated("", cells.height)
        coded: dict[str, Coded] = {}
        exchanges = None
        if "exchange" in cells:
            coded["exchange"] = self._exchanges(cells["exchange"])
            exchanges = coded["exchange"]["number"].fill_null(0)
        coded["symbol"] = self._symbols(cells.get_column("symbol", default=blank))
        dates, times = cells.get_column("date", default=blank), cells.get_column("time", default=None)
        coded["date"] = self._dates(dates, times, exchanges)
        for kind, memo in self._memos.items():
            if kind in cells:
                coded[kind] = memo(cells[kind])
        coded["bid"] = self._prices(cells["bid"])
        coded["ask"] = self._prices(cells["ask"])
        if coded["date"].may_have("problem"):
            never = dates.is_in(_NO_TIME) & (filled(coded["ask"]["ticks"], 0) == 0)
            if never.any() and not never.all():
                self._notes[_NEVER_QUOTED] = None
                dates = dates.set(never, None).forward_fill().backward_fill()
                coded["date"] = self._dates(dates, times, exchanges)

        if "side" in cells and self._layout.sides == [""]:
            self._notes[_TYPES_BY_TITLE] = None

        quotes = {name: cells[name] for name in cells.columns if name == "line" or name.startswith("kept")}
        cancels = cells["cancel"] != "" if "cancel" in cells else None
        quotes |= self._series_columns(coded, cancels)
        quotes |= self._time_columns(coded, cells.height)
        quotes |= _price_columns(coded)
        if self._layout.updates:
            for side in ("bid", "ask"):
                quotes[side] = quotes[side].set(cells[side].str.strip_chars() == "", None)
        quotes |= {f"{kind}_zero": _is_zero(cells[kind]) for kind in SIZES if kind in cells}
        quotes |= {kind: coded[kind]["number"] for kind in ("leaps", "breaker", "member") if kind in coded}
        has_no_root = quotes["root"] == 0
        if cancels is not None:
            quotes |= {"cancel": cancels, "session": cells["session"], "quote_id": cells["quote_id"]}
            has_no_root &= ~cancels
        if exchanges is not None:
            unknown = coded["exchange"]["problem"].is_not_null()
            quotes["exchange"] = exchanges
            quotes["exchange_text"] = self._codes.gather(exchanges.set(unknown, None))
        quotes["problem"] = _first_problems(cells["problem"], coded, has_no_root)
        read = pl.DataFrame(quotes)
        self.doubts.add(Batch(cells, coded, read))
        self.doubts.lacks_zone = any(moments.had_no_zone for moments in self._moments)
        return read

    def _dates(self, dates: pl.Series, times: pl.Series | None, exchanges: pl.Series | None) -> Coded:
        """Each row's moment, by its own exchange's clock."""
        if exchanges is None:
            return self._moments[0](dates, times)
        clocks = self._clock_of_exchange.gather(exchanges)
        tables: list[pl.DataFrame] = []
        codes = repeated(0, len(dates), pl.UInt32)
        for number in clocks.unique():
            rows = (clocks == number).arg_true()
            part = self._moments[number](dates.gather(rows), None if times is None else times.gather(rows))
            codes.scatter(rows, part.codes + sum(table.height for table in tables))
            tables.append(part.table)
        return Coded(pl.concat(tables, rechunk=True), codes)

    def _series_columns(self, coded: dict[str, Coded], cancels: pl.Series | None) -> dict[str, pl.Series]:
        """The columns that name each quote's series.

        A column wins over the symbol, unless it gives only a month, and the symbol over the row's section and
        side. A missing symbol is the underlying, or else the one that the user gave.
        """
        symbols = coded["symbol"]
        names = ["text", "root", "expiration", "expiration_text", "type", "strike", "strike_text"]
        series = {name: symbols[name] for name in names}
        fallbacks = [coded["underlying"]] if "underlying" in coded else []
        default_symbol = self._layout.defaults.get("symbol")
        if default_symbol:
            one = self._symbols(pl.Series([default_symbol]))
            fallbacks.append(Coded(one.table, one.codes.new_from_index(0, len(symbols.codes))))
        for fallback in fallbacks:
            if series["text"].has_nulls():
                named = series["text"].is_not_null()
                series = {name: values.zip_with(named, fallback[name]) for name, values in series.items()}
        for name, kind, column, last_resort in (
            ("expiration", "expiration", "day", "section"),
            ("expiration_text", "expiration", "text", "section"),
            ("type", "type", "number", "side"),
            ("strike", "strike", "ticks", ""),
            ("strike_text", "strike", "text", ""),
        ):
            if kind in coded:
                own = coded[kind][column]
                if kind == "expiration" and coded[kind].table["is_month"].any():
                    own = own.set(coded[kind]["is_month"] & series[name].is_not_null(), None)
                series[name] = filled(own, series[name])
            if last_resort in coded:
                series[name] = series[name].fill_null(coded[last_resort][column])
        default_expiration = self._layout.defaults.get("expiration")
        if default_expiration:
            day = day_number(date.fromisoformat(default_expiration))
            expirations = series["expiration"].fill_null(day)
            if cancels is not None:
                expirations = series["expiration"].zip_with(cancels, expirations)
            series["expiration"] = expirations
            series["expiration_text"] = series["expiration_text"].fill_null(default_expiration)
        if "underlying" in coded:
            series["underlying"] = coded["underlying"]["root"]
        series["symbol"] = series.pop("text")
        return series

    def _time_columns(self, coded: dict[str, Coded], height: int) -> dict[str, pl.Series]:
        """Each quote's phase and moment. In the opening phase, a date alone means the opening."""
        default_phase = ALL_PHASES.index(self._layout.defaults.get("phase", ELECTRONIC))
        if "phase" in coded:
            phase = filled(coded["phase"]["number"], default_phase)
        else:
            phase = repeated(default_phase, height, pl.Int32)
        moments = coded["date"]
        when = {name: moments[name] for name in ("micros", "day", "at") if name in moments.table}
        if moments.may_have("opening_micros"):
            at_opening = (phase == ALL_PHASES.index(OPENING)) & moments["opening_micros"].is_not_null()
            when = {name: moments[f"opening_{name}"].zip_with(at_opening, when[name]) for name in when}
        return {"phase": phase, **when}


def _first_problems(row_problems: pl.Series, coded: dict[str, Coded], has_no_root: pl.Series) -> pl.Series:
    """Why each quote can't be read: the row's own problem, or else that of its first bad cell."""
    problems = row_problems
    for kind, values in coded.items():
        if kind != "underlying" and values.may_have("problem"):
            messages = f"{kind.replace('_', ' ')}: " + values.table["problem"]
            problems = problems.fill_null(messages.gather(values.codes))
    if has_no_root.any():
        messages = repeated("symbol: It is empty. Give one for the rows that have none.", len(problems))
        if "underlying" in coded:
            messages = ("underlying: " + coded["underlying"]["problem"]).fill_null(messages)
        problems = problems.fill_null(messages.set(~has_no_root, None))
    return problems


def _parse_members(members: Numbering, texts: pl.Series) -> pl.DataFrame:
    names = texts.str.head(_LONGEST_MEMBER).str.normalize("NFKC").str.replace_all(r"\s+", " ")
    numbers = members.number(names.str.strip_chars())
    return pl.DataFrame({"number": numbers, "problem": repeated(None, len(texts), pl.String)})


def _is_zero(sizes: pl.Series) -> pl.Series:
    """Whether each size is 0, which is all that matters of it. An empty one gives null."""
    zero = sizes < "1"  # Blank text and every spelling of 0 sort there, and most sizes don't.
    rows = zero.arg_true()
    texts = sizes.gather(rows).str.strip_chars().replace("", None)
    return zero.scatter(rows, texts.str.contains(r"^[-+]?0+([.,]0*)?$"))


def _price_columns(coded: dict[str, Coded]) -> dict[str, pl.Series]:
    """Each quote's prices, in ticks and as text. An empty bid or ask is 0 ticks."""
    bids, asks = coded["bid"], coded["ask"]
    bid_text = pl.when(pl.col("problem").is_null()).then(pl.col("text").fill_null("0.00"))
    return {
        "bid": filled(bids["ticks"], 0),
        "bid_text": bids.table.select(bid_text).to_series()[bids.codes],
        "ask": filled(asks["ticks"], 0),
        "ask_text": asks["text"],
        **{kind: coded[kind]["ticks"] for kind in UNDERLYING_PRICES if kind in coded},
    }
