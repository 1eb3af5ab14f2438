"""Making the report: read the files, sort their quotes by series and time, and follow each series."""

from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, closing
from itertools import chain, islice
from pathlib import Path
from typing import IO

import polars as pl

from widthdesk.engine.rulebook import Rulebook
from widthdesk.quotes.cells.columns import repeated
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
from widthdesk.quotes.reading import Reading, in_slices, prefetched
from widthdesk.quotes.report.need import ReliefNeed
from widthdesk.quotes.report.summary import Summary
from widthdesk.quotes.report.writers import result_writer
from widthdesk.quotes.state.cancels import Cancels
from widthdesk.quotes.state.series import IN_TURN
from widthdesk.quotes.state.sorting import sorted_batches
from widthdesk.quotes.state.standing import standing_quotes

_SLIM_BATCHES_AHEAD = 5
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
        # Reading goes on while a run is sorted, and judging while the next rows are merged.
        rows_ahead = stack.enter_context(prefetched(rows, ahead=_SLIM_BATCHES_AHEAD))
        in_turn = stack.enter_context(closing(sorted_batches(rows_ahead, IN_TURN)))
        merged = (_with_series(batch, log) for batch in in_slices(in_turn))
        batches = stack.enter_context(prefetched(merged, ahead=_SLIM_BATCHES_AHEAD))
        # The first sorted batch comes once every file is read, and the cancels are known.
        first = list(islice(batches, 1))

        cancels = Cancels(log.cancels, reading.cases) if log.cancels else None
        stretches = Stretches(reading, only_assigned=assignment is not None)
        totals, breaches, timelines = Totals(reading), Breaches(reading), Timelines()
        need = ReliefNeed(reading.cases, max_widths=reading.most_remembered)
        standing = standing_quotes(chain(first, batches), cancels, updates=reading.options.updates)
        for series_days, judged in stack.enter_context(prefetched(map(stretches.of, standing))):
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


def _with_series(quotes: pl.DataFrame, log: Log) -> pl.DataFrame:
    """Sorted quotes with the columns that they were sorted without."""
    if "underlying" in quotes:
        quotes = quotes.with_columns(pl.col("underlying").fill_null(0))  # Only some files may have one.
    problems = repeated(None, quotes.height, pl.String).alias("problem")
    return quotes.hstack([*log.numbers.described(quotes["series_day"]), problems])
