"""Reading several files of quotes as one log."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

import polars as pl

from widthdesk.quotes.cells.columns import sorted_unique
from widthdesk.quotes.cells.days import DAY_RANGE
from widthdesk.quotes.layout.layout import Layout
from widthdesk.quotes.reading import ROWS_SHOWN, QuoteFile, Reading
from widthdesk.quotes.state.series import SeriesNumbers
from widthdesk.tablefiles import TableError
from widthdesk.tablefiles.opening import Source


class LogFile(NamedTuple):
    """A file to read. A `trusted` one, which we wrote ourselves, is read with no limits."""

    name: str
    source: Source
    trusted: bool = False


class ReadFile(NamedTuple):
    """What is left of a file once it is read."""

    name: str
    layout: Layout
    warnings: list[dict[str, str]]
    notes: list[str]


class Log:
    """The quotes of some files, and what was learned in reading them."""

    def __init__(self, files: Sequence[LogFile], reading: Reading, max_bytes: int | None) -> None:
        self.numbers = SeriesNumbers()
        self.files: list[ReadFile] = []
        self.cancels: list[pl.DataFrame] = []
        self.days: set[tuple[int, int]] = set()  # Each exchange's number, with a day on which it has quotes.
        self.sessions: set[str] = set()  # Of FIX: enough of them to tell that there are several.
        self.quote_count = 0
        self.unreadable_count = 0
        self.bad_rows: list[dict[str, Any]] = []
        self.skipped_count = 0
        self.skipped: list[dict[str, Any]] = []
        self._row_count = 0  # With the cancels.
        self._given = files
        self._reading = reading
        self._max_bytes = max_bytes

    def quotes(self, on_progress: Callable[[float], None]) -> Generator[pl.DataFrame]:
        """The readable quotes of all files. Raises TableError if one can't be used, or all are empty."""
        for given in self._given:
            with named_errors(given.name if len(self._given) > 1 else ""):
                yield from self._quotes_of(given, on_progress)
        if not self.quote_count:
            raise TableError("There are no quotes in what was given. Export it again.")

    def said_once(self, of_each_file: list[list[str]]) -> list[str]:
        """Each file's messages, put together. One that isn't true of all files names those that it is of."""
        names: dict[str, list[str]] = {}
        for file, messages in zip(self.files, of_each_file, strict=True):
            for message in dict.fromkeys(messages):
                names.setdefault(message, []).append(file.name)
        said = []
        for message, files in names.items():
            if len(files) == len(self.files):
                said.append(message)
            elif len(files) == 1:
                said.append(f"{files[0]}: {message}")
            else:
                said.append(f"{files[0]} and {len(files) - 1:,} more: {message}")
        return said

    def _quotes_of(self, given: LogFile, on_progress: Callable[[float], None]) -> Iterator[pl.DataFrame]:
        reading = self._reading

        def progress(fraction: float) -> None:
            on_progress((len(self.files) + fraction) / len(self._given))

        with reading.open(given.source, max_bytes=self._max_bytes, trusted=given.trusted) as table:
            file = QuoteFile(table, reading, reading.options, for_quoting_time=True)
            with closing(file.quotes(progress, first_row=self._row_count)) as batches:
                for batch in batches:
                    quotes = self._readable(batch, given.name)
                    if quotes.height:
                        yield self._slim(quotes)
        self.files.append(ReadFile(given.name, file.layout, file.warnings.warnings(), file.notes()))
        self.cancels += file.cancels
        self._row_count += file.row_count
        self.skipped_count += file.skipped_count
        self.skipped += [
            {"file": given.name, **row} for row in file.skipped[: ROWS_SHOWN - len(self.skipped)]
        ]

    def _readable(self, quotes: pl.DataFrame, name: str) -> pl.DataFrame:
        """Counts the quotes, and sets aside those that can't be read."""
        self.quote_count += quotes.height
        if not quotes["problem"].count():
            return quotes
        bad = quotes.select("line", "problem").drop_nulls()
        self.unreadable_count += bad.height
        for line, reason in bad.head(ROWS_SHOWN - len(self.bad_rows)).iter_rows():
            self.bad_rows.append({"file": name, "line": line, "verdict": "unreadable", "reason": reason})
        return quotes.filter(pl.col("problem").is_null())

    def _slim(self, quotes: pl.DataFrame) -> pl.DataFrame:
        exchanges = quotes.get_column("exchange", default=0)
        for key in sorted_unique(exchanges * DAY_RANGE + quotes["day"]):
            self.days.add(divmod(key, DAY_RANGE))
        if "session" in quotes and len(self.sessions) < 2:
            self.sessions.update(quotes["session"].unique())
        return self.numbers.slim(quotes)


@contextmanager
def named_errors(name: str) -> Iterator[None]:
    """Puts a file's name, if one is given, before the message of a TableError."""
    try:
        yield
    except TableError as error:
        if name:
            error.args = (f"{name}: {error}",)
        raise
