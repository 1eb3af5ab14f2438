"""Checking a file of quotes against a rulebook: read, judge and write, a batch at a time."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial
from math import ceil, inf
from pathlib import Path
from typing import IO

import polars as pl

from widthdesk.engine.rulebook import Rulebook
from widthdesk.parameters import known_at_of
from widthdesk.quotes.batch_reader import QuoteReader
from widthdesk.quotes.kinds import kind_of
from widthdesk.quotes.layout.finding import find_layout
from widthdesk.quotes.layout.margins import without_margins
from widthdesk.quotes.layout.other_headers import refuse_a_table_above
from widthdesk.quotes.limits.cases import Cases
from widthdesk.quotes.limits.judging import judge
from widthdesk.quotes.options import Options
from widthdesk.quotes.report.need import ReliefNeed
from widthdesk.quotes.report.rows import result_columns
from widthdesk.quotes.report.summary import Summary, summarise
from widthdesk.quotes.report.tally import Tally
from widthdesk.quotes.report.unjudged import unjudged_warnings
from widthdesk.quotes.report.warnings import FileWarnings
from widthdesk.quotes.report.writers import result_writer
from widthdesk.tablefiles import TableError, open_table
from widthdesk.tablefiles.guarded import open_guarded_table
from widthdesk.tablefiles.opening import Source

_MAX_BATCH_ROWS = 150_000
_BATCHES_AHEAD = 2
# Spans, and widths under relief, are held to the end. A file may have this many, or one for so many bytes.
_MAX_REMEMBERED = 350_000
_BYTES_FOR_EACH = 30


def check_file(
    source: Source,
    book: Rulebook,
    options: Options | None = None,
    *,
    out: Path | IO[bytes] | None = None,
    max_bytes: int | None = None,
    on_progress: Callable[[float], None] | None = None,
    trusted: bool = False,
) -> Summary:
    """Checks each quote of a file, writes the full result to `out`, and returns the summary.

    The exchange is `book`'s, unless the options name another. Raises BadInput if that is not on file, and
    TableError if the file can't be used. An upload has `max_bytes`, which caps its unpacked size.
    A `trusted` file, which we wrote ourselves, is read with no limits.
    """
    options = options or Options()
    book = book.on(options.exchange)
    books = [book, *(other for other in book.by_exchange.values() if other.exchange != book.exchange)]
    known_at = known_at_of({"known_at": options.as_typed("known_at")}, book.clock)
    opener = open_table if trusted else open_guarded_table
    with ExitStack() as stack:
        table = stack.enter_context(
            opener(
                source,
                _recogniser(options),
                max_bytes=max_bytes,
                part=options.part,
                encoding=options.encoding,
                named=[*options.keep, *options.column.values()],
            )
        )
        refuse_a_table_above(table)
        layout = find_layout(table, options, book)
        reader = QuoteReader(layout, books)
        most = inf if trusted else max(_MAX_REMEMBERED, table.size // _BYTES_FOR_EACH)
        cases = Cases(books, known_at, reader.roots.names, max_spans=most)
        tally = Tally(cases.spans)
        need = ReliefNeed(cases, max_widths=most)
        file_warnings = FileWarnings(layout, options, book.clock, cases.spans)
        write = None
        if out is not None:
            write = stack.enter_context(result_writer(out, result_columns(layout), book.exchange.time_zone))

        def judge_and_count(quotes: pl.DataFrame) -> pl.DataFrame:
            judged = judge(quotes, cases)
            tally.add(judged)
            need.add(judged)
            file_warnings.add(judged)
            return judged

        batches = table.batches(sorted({*layout.columns_to_read, *layout.kept}))
        batches = _in_slices(without_margins(batches, layout, table.preamble, tally.skip))
        # Loading, reading and judging each get a thread, and this one writes.
        batches = stack.enter_context(_prefetched(batches))
        quotes = stack.enter_context(_prefetched(map(reader.read, batches)))
        for judged in stack.enter_context(_prefetched(map(judge_and_count, quotes))):
            if write:
                write(judged)
            if on_progress:
                on_progress(table.fraction_read())
        if not any(tally.verdicts().values()):
            line = table.header_line
            raise TableError(f"The file has a header, on line {line}, but no quotes. Export it again.")
    notes = [*table.notes, *cases.notes, *layout.notes, *reader.notes, *file_warnings.notes()]
    summary = summarise(tally, layout, book, known_at=known_at, warnings=cases.warnings, notes=notes)
    unjudged = unjudged_warnings(tally, cases.uncovered)
    summary["warnings"] = [*unjudged, *summary["warnings"], *file_warnings.warnings()]
    return summary | {"relief": need.reports(), "revision": book.revision}


def _recogniser(options: Options) -> Callable[[str], str | None]:
    """The function that tells a heading's kind. It knows the headings that the user named, too."""
    named = {heading.casefold(): kind for kind, heading in options.column.items()}
    return partial(_kind_of, named)


def _kind_of(named: dict[str, str], heading: str) -> str | None:
    return named.get(heading.casefold()) or kind_of(heading)


def _in_slices(batches: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """Cuts long batches into even slices, to bound memory: a block of short lines holds very many rows."""
    for batch in batches:
        slice_count = ceil(batch.height / _MAX_BATCH_ROWS)
        yield from batch.iter_slices(ceil(batch.height / slice_count))


@contextmanager
def _prefetched(batches: Iterator[pl.DataFrame]) -> Iterator[Iterator[pl.DataFrame]]:
    """Makes the next batches on a thread. Polars lets go of the interpreter lock, so the stages overlap."""
    thread = ThreadPoolExecutor(1)

    def in_order() -> Iterator[pl.DataFrame]:
        pending = deque(thread.submit(next, batches, None) for _ in range(_BATCHES_AHEAD))
        while (batch := pending.popleft().result()) is not None:
            pending.append(thread.submit(next, batches, None))
            yield batch

    try:
        yield in_order()
    finally:
        thread.shutdown(cancel_futures=True)
