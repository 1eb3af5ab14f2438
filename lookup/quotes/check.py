"""Checking a file of quotes against a rulebook: read, judge and write, a batch at a time."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import IO

import polars as pl

from circulars.clock import NEVER
from core.tablefiles import TableError, open_table
from core.tablefiles.opening import Source
from lookup.engine.rulebook import Rulebook
from lookup.quotes.layout.kinds import kind_of
from lookup.quotes.layout.layout import find_layout
from lookup.quotes.layout.margins import without_margins
from lookup.quotes.limits.cases import Cases
from lookup.quotes.limits.judging import judge
from lookup.quotes.options import Options
from lookup.quotes.reading import QuoteReader
from lookup.quotes.report.need import ReliefNeed
from lookup.quotes.report.rows import result_columns, result_rows
from lookup.quotes.report.summary import Summary, summarise
from lookup.quotes.report.tally import Tally
from lookup.quotes.report.writers import result_writer


def check_file(
    source: Source,
    book: Rulebook,
    options: Options | None = None,
    *,
    out: Path | IO[bytes] | None = None,
    max_bytes: int | None = None,
    on_progress: Callable[[float], None] | None = None,
) -> Summary:
    """Raises TableError if the file can't be used. `max_bytes` caps its unpacked size."""
    options = options or Options()
    with ExitStack() as stack:
        table = stack.enter_context(
            open_table(
                source,
                _recogniser(options),
                max_bytes=max_bytes,
                part=options.part,
                encoding=options.encoding,
            )
        )
        layout = find_layout(table, options)
        reader, columns = QuoteReader(layout), result_columns(layout)
        cases = Cases(book, options.known_at or NEVER, reader.roots.names)
        tally, need = Tally(cases.spans), ReliefNeed(cases)
        write = None if out is None else stack.enter_context(result_writer(out, list(columns)))

        def report(judged: pl.DataFrame) -> None:
            if write:
                write(result_rows(judged, columns))

        # The first column is read too: it is where a footer's words are.
        batches = table.batches(sorted({0, *layout.columns.values(), *layout.kept}))
        # Polars lets go of the interpreter lock, so reading, judging and writing overlap.
        threads = stack.enter_context(ThreadPoolExecutor(2))
        writing: Future[None] | None = None
        for batch in _read_ahead(without_margins(batches, layout, tally.skip), threads):
            judged = judge(reader.read(batch), cases)
            if writing:
                writing.result()
            writing = threads.submit(report, judged)
            tally.add(judged)
            need.add(judged)
            if on_progress:
                on_progress(table.fraction_read())
        if writing is None:
            raise TableError(
                f"The file has a header, on line {table.header_line}, but no quotes. Export it again."
            )
        writing.result()
    summary = summarise(tally, layout, options, cases.spans.warnings, table.notes)
    return summary | {"relief": need.reports(), "revision": book.revision}


def _recogniser(options: Options) -> Callable[[str], str | None]:
    """The headings that the user names help to find the header, too."""
    named = {heading.casefold(): kind for kind, heading in options.column.items()}
    return lambda heading: named.get(heading.casefold()) or kind_of(heading)


def _read_ahead(batches: Iterator[pl.DataFrame], threads: ThreadPoolExecutor) -> Iterator[pl.DataFrame]:
    def read() -> pl.DataFrame | None:
        return next(batches, None)

    reading = threads.submit(read)
    while (batch := reading.result()) is not None:
        reading = threads.submit(read)
        yield batch
