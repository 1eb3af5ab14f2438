"""Checking a file of quotes against a rulebook: read, judge and write, a batch at a time."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from math import ceil
from pathlib import Path
from typing import IO

import polars as pl

from widthdesk.engine.rulebook import Rulebook
from widthdesk.parameters import known_at_of
from widthdesk.quotes.batch_reader import QuoteReader
from widthdesk.quotes.layout.finding import find_layout
from widthdesk.quotes.layout.kinds import kind_of
from widthdesk.quotes.layout.margins import without_margins
from widthdesk.quotes.layout.other_headers import refuse_a_table_above
from widthdesk.quotes.limits.cases import Cases
from widthdesk.quotes.limits.judging import judge
from widthdesk.quotes.options import Options
from widthdesk.quotes.report.need import ReliefNeed
from widthdesk.quotes.report.rows import result_columns
from widthdesk.quotes.report.summary import Summary, summarise
from widthdesk.quotes.report.tally import Tally
from widthdesk.quotes.report.warnings import FileWarnings
from widthdesk.quotes.report.writers import result_writer
from widthdesk.tablefiles import TableError, open_table
from widthdesk.tablefiles.opening import Source

_MOST_ROWS, _BATCHES_AHEAD = 150_000, 2


def check_file(
    source: Source,
    book: Rulebook,
    options: Options | None = None,
    *,
    out: Path | IO[bytes] | None = None,
    max_bytes: int | None = None,
    on_progress: Callable[[float], None] | None = None,
) -> Summary:
    """Raises TableError if the file can't be used. `max_bytes` caps its unpacked size.

    The exchange is `book`'s, unless the options name another. Raises BadInput if that is not on file.
    """
    options = options or Options()
    book = book.on(options.exchange)
    books = [book, *(other for other in book.by_exchange.values() if other.exchange != book.exchange)]
    known_at = known_at_of({"known_at": options.as_typed("known_at")}, book.clock)
    with ExitStack() as stack:
        table = stack.enter_context(
            open_table(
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
        reader, columns = QuoteReader(layout, books), result_columns(layout)
        cases = Cases(books, known_at, reader.roots.names)
        tally, need = Tally(cases.spans), ReliefNeed(cases)
        about_file = FileWarnings(layout, options, book.clock, cases.spans)
        zone = book.exchange.time_zone
        write = None if out is None else stack.enter_context(result_writer(out, columns, zone))

        def judge_and_count(quotes: pl.DataFrame) -> pl.DataFrame:
            judged = judge(quotes, cases)
            tally.add(judged)
            need.add(judged)
            about_file.add(judged)
            return judged

        batches = table.batches(sorted({*layout.read, *layout.kept}))
        batches = stack.enter_context(
            _ahead(_in_slices(without_margins(batches, layout, table.preamble, tally.skip)))
        )
        quotes = stack.enter_context(_ahead(map(reader.read, batches)))
        for judged in stack.enter_context(_ahead(map(judge_and_count, quotes))):
            if write:
                write(judged)
            if on_progress:
                on_progress(table.fraction_read())
        if not any(tally.verdicts().values()):
            line = table.header_line
            raise TableError(f"The file has a header, on line {line}, but no quotes. Export it again.")
    notes = [*table.notes, *cases.unserved, *layout.notes, *reader.notes, *about_file.notes()]
    summary = summarise(tally, layout, book, known_at, cases.warnings, notes)
    summary["warnings"] += about_file.warnings()
    return summary | {"relief": need.reports(), "revision": book.revision}


def _recogniser(options: Options) -> Callable[[str], str | None]:
    """The headings that the user names help to find the header, too."""
    named = {heading.casefold(): kind for kind, heading in options.column.items()}
    return lambda heading: named.get(heading.casefold()) or kind_of(heading)


def _in_slices(batches: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """Memory goes by the rows, and a block of short lines holds very many."""
    for batch in batches:
        yield from batch.iter_slices(ceil(batch.height / ceil(batch.height / _MOST_ROWS)))


@contextmanager
def _ahead(batches: Iterator[pl.DataFrame]) -> Iterator[Iterator[pl.DataFrame]]:
    """Makes the next batches on a thread. Polars lets go of the interpreter lock, so the stages overlap."""
    thread = ThreadPoolExecutor(1)

    def hand_on() -> Iterator[pl.DataFrame]:
        coming = deque(thread.submit(next, batches, None) for _ in range(_BATCHES_AHEAD))
        while (batch := coming.popleft().result()) is not None:
            coming.append(thread.submit(next, batches, None))
            yield batch

    try:
        yield hand_on()
    finally:
        thread.shutdown(cancel_futures=True)
