"""The series that members are assigned, which count whether or not they are quoted."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from datetime import date
from itertools import chain, islice

import polars as pl

from widthdesk.quotes.cells.clocks import microseconds
from widthdesk.quotes.cells.days import day_from
from widthdesk.quotes.kinds import kind_of
from widthdesk.quotes.layout.layout import LayoutError
from widthdesk.quotes.layout.sample import accepts, is_series
from widthdesk.quotes.options import Options
from widthdesk.quotes.quoting_time.log import Log, LogFile
from widthdesk.quotes.reading import QuoteFile, Reading
from widthdesk.quotes.state.series import SERIES_COLUMNS
from widthdesk.tablefiles import Row, TableError, TableFile
from widthdesk.tablefiles.names import plain
from widthdesk.tablefiles.table import BATCH_ROWS, column_name

ASSIGNMENT_ROW = -1  # Its `row`, by which it comes before every quote.
# The assigned series of all members and days may be this many, or so many for each row of the log.
_MAX_SERIES_DAYS = 5_000_000
_SERIES_DAYS_FOR_EACH_ROW = 10
_OF_SERIES = ("symbol", "underlying", "expiration", "type", "strike", "leaps", "exchange", "date")
_IS_WHOLE = pl.all_horizontal(pl.col("expiration", "type", "strike").is_not_null())


class Assigned:
    """A file of series, read as a file of quotes is. Raises TableError if any row can't be read.

    A row holds for each member, exchange and day of the log, but for those that the file has a column for.
    """

    def __init__(self, given: LogFile, reading: Reading, max_bytes: int | None) -> None:
        self._reading = reading
        self._name = f"{given.name}, the file of assigned series"
        try:
            plain_file = Options(by=reading.options.by, encoding=reading.options.encoding)
            with reading.open(given.source, plain_file, max_bytes=max_bytes, trusted=given.trusted) as opened:
                table = _WithPrices(opened)
                file = QuoteFile(table, reading, _options_for(table.header, reading.options))
                with closing(file.quotes()) as batches:
                    parts = [_series_of(batch) for batch in batches]
            if not parts:
                raise TableError("It has a header, but no series. Export it again.")
        except LayoutError as error:
            if any(column["kind"] in ("symbol", "underlying") for column in error.choices["columns"]):
                raise TableError(f"{self._name}: {error}") from None
            raise TableError(f"{self._name}: No column holds the series. Head it “symbol”.") from None
        except TableError as error:
            # Its own type would be taken for a fault of the log.
            raise TableError(f"{self._name}: {error}") from error
        self._series = pl.concat(parts)
        if "date" not in file.layout.columns:
            self._series = self._series.drop("day")
        self.notes = [f"{given.name}: {note}" for note in file.layout.notes]
        if reading.options.by and "member" not in self._series:
            self.notes.append(f"{given.name} has no column of members, so each is assigned all its series.")

    def rows(self, log: Log) -> Iterator[pl.DataFrame]:
        """A row with no quote at the start of each series' day, for a log that is read to its end."""
        quoted = log.numbers.table
        if quoted.select(_IS_WHOLE.any()).item():
            self._require_whole_series()
        most = max(_MAX_SERIES_DAYS, _SERIES_DAYS_FOR_EACH_ROW * log.quote_count)
        count = 0
        for exchange, day in sorted(log.days):
            series = self._on(exchange, day)
            members = [None]
            if "member" not in series:
                members = quoted.filter(exchange=exchange)["member"].unique().to_list()
            for member in members:
                count += series.height
                if count > most:
                    raise TableError(
                        f"{self._name}: Over all members and days it comes to more than the limit of "
                        f"{most:,} series. Report on fewer days at a time."
                    )
                own = series if member is None else series.with_columns(member=pl.lit(member, pl.Int64))
                yield log.numbers.slim(own)

    def _on(self, exchange: int, day: int) -> pl.DataFrame:
        """The series that are assigned on an exchange's day, and have not expired."""
        series = self._series.filter(pl.col("expiration").fill_null(day) >= day)
        if "exchange" in series:
            series = series.filter(exchange=exchange)
        if "day" in series:
            series = series.filter(day=day)
        midnight = self._reading.books[exchange].clock.start_of(day_from(day))
        no_price = pl.lit(None if self._reading.options.updates else 0, pl.Int64)
        return series.with_columns(
            exchange=pl.lit(exchange, pl.Int64),
            day=pl.lit(day, pl.Int32),
            micros=pl.lit(microseconds(midnight), pl.Int64),
            row=pl.lit(ASSIGNMENT_ROW, pl.Int64),
            bid=no_price,
            ask=no_price,
        )

    def _require_whole_series(self) -> None:
        partial = self._series.filter(~_IS_WHOLE)
        if partial.height:
            root = self._reading.roots.names[partial["root"][0]]
            raise TableError(
                f"{self._name}: Line {partial['line'][0]} names {root}, but not one series of it. List each "
                "series, by its symbol or with its expiration, type and strike."
            )


def _series_of(rows: pl.DataFrame) -> pl.DataFrame:
    for line, problem in rows.select("line", "problem").drop_nulls().head(1).iter_rows():
        raise TableError(f"Line {line} can't be read: {problem}")
    names = [*SERIES_COLUMNS, "line", "day", "phase", "underlying", "leaps"]
    return rows.select(name for name in names if name in rows)


def _options_for(header: list[str], options: Options) -> Options:
    """The log's options as they apply to this file: a column that they choose counts if it is here too."""
    headings = set(map(plain, header))
    columns = {
        kind: heading
        for kind, heading in options.column.items()
        if kind in _OF_SERIES and heading[:1] != "#" and plain(heading) in headings - {""}
    }
    columns |= {"bid": f"#{len(header) - 1}", "ask": f"#{len(header)}", "time": ""}
    at = None
    if "date" not in columns and "date" not in map(kind_of, header):
        columns["date"] = ""
        at = date.today()  # The reader needs one, and it goes unused.
    by = None
    if options.by and options.by[0] != "#" and plain(options.by) in headings:
        by = options.by
    elif options.by and "member" in headings:
        by = "member"
    return replace(options, column=columns, at=at, by=by, updates=False)


class _WithPrices(TableFile):
    """A table of series, with a bid and an ask of 0 added. A list of symbols needs no header."""

    def __init__(self, table: TableFile) -> None:
        self._table = table
        self._is_bare = not any(map(kind_of, table.header)) and accepts(is_series, " ".join(table.header))
        self.header = ["symbol"] if self._is_bare else list(table.header)
        self.header += ["no bid", "no ask"]
        self.header_line, self.preamble, self.notes = table.header_line, table.preamble, table.notes

    def fraction_read(self) -> float:
        return self._table.fraction_read()

    def batches(self, columns: Sequence[int]) -> Iterator[pl.DataFrame]:
        width = len(self.header) - 2
        prices = {column_name(index): pl.lit("0") for index in columns if index >= width}
        own = [index for index in columns if index < width]
        for batch in self._symbols() if self._is_bare else self._table.batches(own):
            yield batch.with_columns(**prices)

    def _symbols(self) -> Iterator[pl.DataFrame]:
        """A bare list as one column. Spaces in its symbols may have been taken for separators."""
        schema = {"line": pl.Int64, "problem": pl.String, column_name(0): pl.String}
        rows = chain([Row(self.header_line, self._table.header)], self._table.rows())
        while part := list(islice(rows, BATCH_ROWS)):
            yield pl.DataFrame([(row.line, None, " ".join(row.filled)) for row in part], schema, orient="row")
