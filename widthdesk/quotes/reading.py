"""Reading files of quotes, a batch at a time, for the file check and for the report of quoting time."""

from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from math import ceil, inf
from typing import Any, TypeVar

import polars as pl

from widthdesk.engine.rulebook import Rulebook
from widthdesk.parameters import known_at_of
from widthdesk.quotes.batch_reader import QuoteReader, member_numbering, root_numbering
from widthdesk.quotes.doubts.warnings import FileWarnings
from widthdesk.quotes.kinds import kind_of
from widthdesk.quotes.layout.finding import find_layout
from widthdesk.quotes.layout.margins import without_margins
from widthdesk.quotes.layout.other_headers import refuse_a_table_above
from widthdesk.quotes.limits.cases import Cases
from widthdesk.quotes.options import Options
from widthdesk.tablefiles import TableFile, open_table
from widthdesk.tablefiles.guarded import open_guarded_table
from widthdesk.tablefiles.opening import Source

T = TypeVar("T")

MAX_BATCH_ROWS = 150_000
ROWS_SHOWN = 50
# Spans, and widths under relief, are held to the end. Files may have this many, or one for so many bytes.
_MAX_REMEMBERED = 350_000
_BYTES_FOR_EACH = 30
_OF_CANCELS = "row micros day problem session member root underlying expiration type strike quote_id".split()


class Reading:
    """What the files of one check or report share: options, rulebooks, numberings and limits.

    The exchange is `book`'s, unless the options name another. Raises BadInput if that is not on file.
    """

    def __init__(self, book: Rulebook, options: Options) -> None:
        self.options = options
        self.book = book.on(options.exchange)
        others = [other for other in book.by_exchange.values() if other.exchange != self.book.exchange]
        self.books = [self.book, *others]
        self.known_at = known_at_of({"known_at": options.as_typed("known_at")}, self.book.clock)
        self.roots = root_numbering()
        self.members = member_numbering()
        self.cases = Cases(self.books, self.known_at, self.roots.names, max_spans=_MAX_REMEMBERED)
        self._stopped = False
        self._bytes: float = 0

    @contextmanager
    def open(
        self, source: Source, options: Options | None = None, *, max_bytes: int | None, trusted: bool
    ) -> Iterator[TableFile]:
        """Opens a file, by its own `options` if it has any. Raises TableError if it can't be used.

        An upload has `max_bytes`, which caps its unpacked size. A `trusted` file, which we wrote ourselves,
        is read with no limits.
        """
        options = options or self.options
        opener = open_table if trusted else open_guarded_table
        with opener(
            source,
            partial(_kind_of, {heading.casefold(): kind for kind, heading in options.column.items()}),
            max_bytes=max_bytes,
            part=options.part,
            encoding=options.encoding,
            named=[*options.carried, *options.column.values()],
        ) as table:
            refuse_a_table_above(table)
            self._bytes += inf if trusted else table.size
            self.cases.spans.max_spans = self.most_remembered
            yield table

    def stop(self) -> None:
        """Ends the reading on every thread, as after Ctrl-C. Else one that sorts would first read all."""
        self._stopped = True

    def raise_if_stopped(self) -> None:
        if self._stopped:
            raise CancelledError

    @property
    def most_remembered(self) -> float:
        """How many spans, or widths under relief, the files that were opened so far may have."""
        return inf if self._bytes == inf else max(_MAX_REMEMBERED, self._bytes // _BYTES_FOR_EACH)


class QuoteFile:
    """The quotes of one open table. Raises LayoutError if its columns can't be worked out.

    `for_quoting_time`, sizes are read too, and no quote has its time as text.
    """

    def __init__(
        self, table: TableFile, reading: Reading, options: Options, *, for_quoting_time: bool = False
    ) -> None:
        self.layout = find_layout(table, options, reading.book, with_sizes=for_quoting_time)
        self._reader = QuoteReader(
            self.layout, reading.books, reading.roots, reading.members, with_time_texts=not for_quoting_time
        )
        self.warnings = FileWarnings(self.layout, options, reading.book.clock, self._reader.doubts)
        self.cancels: list[pl.DataFrame] = []  # A FIX log's rows that end quotes.
        # The rows that were set aside as no quotes, and the first of them.
        self.skipped_count = 0
        self.skipped: list[dict[str, Any]] = []
        self.row_count = 0  # Of quotes and cancels.
        self._table = table
        self._reading = reading

    def quotes(
        self, on_progress: Callable[[float], None] | None = None, first_row: int = 0
    ) -> Generator[pl.DataFrame]:
        """The quotes in the file's order, which `row` counts. Loading and reading each get a thread."""
        batches = self._table.batches(sorted({*self.layout.columns_to_read, *self.layout.kept}))
        batches = without_margins(batches, self.layout, self._table.preamble, self._skip)
        with prefetched(in_slices(batches)) as cells, prefetched(map(self._reader.read, cells)) as read:
            for quotes in read:
                self._reading.raise_if_stopped()
                first = first_row + self.row_count
                self.row_count += quotes.height
                quotes = quotes.hstack([pl.int_range(first, first + quotes.height, eager=True).alias("row")])
                if "cancel" in quotes:
                    quotes = self._without_cancels(quotes)
                if quotes.height:
                    self.warnings.add(quotes)
                    yield quotes
                if on_progress:
                    on_progress(self._table.fraction_read())

    def notes(self) -> list[str]:
        """How the file was read. It is complete once all quotes are."""
        notes = [*self._table.notes, *self.layout.notes, *self._reader.notes, *self.warnings.notes()]
        if self.cancels:
            notes.append(f"FIX cancels, which end quotes and are none: {sum(map(len, self.cancels)):,}.")
        if self.layout.updates:
            notes.append("Each row was read as an update: an empty side keeps its last price of that day.")
        return notes

    def _without_cancels(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Sets the cancels aside. One that can't be read stays, to be reported."""
        cancels = rows["cancel"] & rows["problem"].is_null()
        if cancels.any():
            self.cancels.append(rows.filter(cancels).select(name for name in _OF_CANCELS if name in rows))
        return rows.filter(~cancels).drop("cancel")

    def _skip(self, rows: pl.DataFrame) -> None:
        self.skipped_count += rows.height
        for line, _, *cells in rows.head(ROWS_SHOWN - len(self.skipped)).iter_rows():
            self.skipped.append({"line": line, "text": " ".join(" ".join(cells).split())[:100]})


def _kind_of(named: dict[str, str], heading: str) -> str | None:
    """A heading's kind. `named` has the headings that the user chose."""
    return named.get(heading.casefold()) or kind_of(heading)


def in_slices(batches: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """Cuts long batches into even slices, to bound memory: a block of short lines holds very many rows."""
    for batch in batches:
        slice_count = ceil(batch.height / MAX_BATCH_ROWS)
        yield from batch.iter_slices(ceil(batch.height / slice_count))


@contextmanager
def prefetched(batches: Iterator[T], ahead: int = 2) -> Iterator[Iterator[T]]:
    """Makes the next batches on a thread. Polars lets go of the interpreter lock, so the stages overlap."""
    thread = ThreadPoolExecutor(1)

    def in_order() -> Iterator[T]:
        pending = deque(thread.submit(next, batches, None) for _ in range(ahead))
        while (batch := pending.popleft().result()) is not None:
            pending.append(thread.submit(next, batches, None))
            yield batch

    try:
        yield in_order()
    finally:
        thread.shutdown(cancel_futures=True)
