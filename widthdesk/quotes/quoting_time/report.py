"""Making the report: read the files, sort their quotes by series and time, and follow each series."""

from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import IO

import polars as pl

from widthdesk.engine.rulebook import Rulebook
from widthdesk.quotes.options import Options
from widthdesk.quotes.quoting_time.assigned import Assigned
from widthdesk.quotes.quoting_time.assumptions import assumptions
from widthdesk.quotes.quoting_time.breaches import Breaches
from widthdesk.quotes.quoting_time.log import Log, LogFile
from widthdesk.quotes.quoting_time.rows import COLUMNS, result_batches
from widthdesk.quotes.quoting_time.stretches import Stretches
from widthdesk.quotes.quoting_time.summary import figures, how_it_was_read, timelines_of
from widthdesk.quotes.quoting_time.timelines import Timelines
from widthdesk.quotes.quoting_time.totals import Totals
from widthdesk.quotes.quoting_time.warnings import left_out_notes, report_warnings
from widthdesk.quotes.reading import Reading, prefetched
from widthdesk.quotes.report.need import ReliefNeed
from widthdesk.quotes.report.summary import Summary
from widthdesk.quotes.report.writers import result_writer
from widthdesk.quotes.state.standing import standing_quotes

_READING_SHARE = 0.6  # Of the time that a report takes, roughly.


def report_quoting_time(
    files: Sequence[LogFile],
    book: Rulebook,
    options: Options | None = None,
    *,
    assigned: LogFile | None = None,
    out: Path | IO[bytes] | None = None,
    max_bytes: int | None = None,
    on_progress: Callable[[float], None] | None = None,
    with_timelines: bool = False,
) -> Summary:
    """Reports on the quotes of some files as one log, writes the result to `out`, and returns the summary.

    The exchange is `book`'s, unless the options name another. Raises BadInput if that is not on file, and
    TableError if a file can't be used. An upload has `max_bytes`, which caps its unpacked size.
    """
    reading = Reading(book, options or Options())
    progress = on_progress or (lambda fraction: None)
    assumed = assumptions(reading.options, has_assigned=assigned is not None)
    with ExitStack() as stack:
        write = None
        if out is not None:
            zone = reading.book.exchange.time_zone
            write = stack.enter_context(
                result_writer(out, COLUMNS, zone, title="Quoting time", assumptions=assumed)
            )
        assignment = Assigned(assigned, reading, max_bytes) if assigned else None
        log = Log(files, reading, max_bytes)
        rows = stack.enter_context(closing(_rows(log, assignment, progress)))
        standing = stack.enter_context(closing(standing_quotes(rows, log.numbers, log.cancels, reading)))
        stretches = Stretches(reading, only_assigned=assignment is not None)
        totals, breaches, timelines = Totals(reading), Breaches(reading), Timelines()
        need = ReliefNeed(reading)
        # Judging gets a thread, and this one adds up.
        batches = stack.enter_context(prefetched(map(stretches.of, standing)))
        stack.callback(reading.stop)
        for series_days, judged in batches:
            totals.add(series_days, judged)
            breaches.add(judged)
            need.add(judged)
            if with_timelines:
                timelines.add(judged)
            progress(_READING_SHARE + (1 - _READING_SHARE) * stretches.quote_count / log.quote_count)

        times = totals.by_class()
        if write:
            for batch in result_batches(times, reading):
                write(batch)
    summary = {"report": "quoting_time", **figures(times, reading), **how_it_was_read(log, reading)}
    summary["notes"] += [*(assignment.notes if assignment else []), *left_out_notes(stretches)]
    summary |= {
        "breaches": breaches.longest(),
        "relief": need.reports(),
        "warnings": report_warnings(times, stretches, log, reading),
        "assumptions": assumed,
    }
    if with_timelines:
        summary["timelines"] = timelines_of(times, timelines, breaches, reading)
    return summary


def _rows(
    log: Log, assignment: Assigned | None, progress: Callable[[float], None]
) -> Generator[pl.DataFrame]:
    yield from log.quotes(lambda fraction: progress(_READING_SHARE * fraction))
    if assignment:
        yield from assignment.rows(log)
