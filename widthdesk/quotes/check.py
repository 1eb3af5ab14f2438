"""Checking a file of quotes against a rulebook: read, judge and write, a batch at a time."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from pathlib import Path
from typing import IO

import polars as pl

from widthdesk.engine.rulebook import Rulebook
from widthdesk.quotes.doubts.warnings import similar_members
from widthdesk.quotes.limits.judging import judge
from widthdesk.quotes.options import Options
from widthdesk.quotes.reading import QuoteFile, Reading, prefetched
from widthdesk.quotes.report.need import ReliefNeed
from widthdesk.quotes.report.rows import result_columns
from widthdesk.quotes.report.summary import Summary, summarise
from widthdesk.quotes.report.tally import Tally
from widthdesk.quotes.report.unjudged import unjudged_warnings
from widthdesk.quotes.report.writers import result_writer
from widthdesk.quotes.state.updates import whole_quotes
from widthdesk.tablefiles import TableError
from widthdesk.tablefiles.opening import Source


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
    reading = Reading(book, options)
    cases = reading.cases
    with ExitStack() as stack:
        table = stack.enter_context(reading.open(source, max_bytes=max_bytes, trusted=trusted))
        file = QuoteFile(table, reading, options)
        tally = Tally(cases.spans)
        need = ReliefNeed(reading)
        write = None
        if out is not None:
            columns = result_columns(file.layout)
            write = stack.enter_context(result_writer(out, columns, reading.book.exchange.time_zone))

        def judge_and_count(quotes: pl.DataFrame) -> pl.DataFrame:
            judged = judge(quotes, cases)
            tally.add(judged)
            need.add(judged)
            return judged

        quotes = (
            whole_quotes(table, file, reading, on_progress) if options.updates else file.quotes(on_progress)
        )
        stack.enter_context(closing(quotes))
        # Judging gets a thread too, and this one writes.
        batches = stack.enter_context(prefetched(map(judge_and_count, quotes)))
        stack.callback(reading.stop)
        for judged in batches:
            if write:
                write(judged)
        if not any(tally.verdicts().values()):
            if file.cancels:
                raise TableError("The FIX log has only cancels. Send the log that has the quotes.")
            line = table.header_line
            raise TableError(f"The file has a header, on line {line}, but no quotes. Export it again.")
    summary = summarise(tally, file, reading)
    unjudged = unjudged_warnings(tally, cases.uncovered)
    summary["warnings"] = [*unjudged, *summary["warnings"], *file.warnings.warnings()]
    if options.updates:
        summary["warnings"] += similar_members(reading.members.names)
    return summary | {"relief": need.reports()}
