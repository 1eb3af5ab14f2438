"""What a report of quoting time leaves out, and where it may mislead."""

import re
from collections.abc import Iterator

import polars as pl

from widthdesk.engine.warnings import NOTHING_JUDGED
from widthdesk.quotes.doubts.warnings import similar_members
from widthdesk.quotes.quoting_time import stretches as reasons
from widthdesk.quotes.quoting_time.log import Log, ReadFile
from widthdesk.quotes.quoting_time.stretches import Stretches
from widthdesk.quotes.quoting_time.totals import MemberDay, Times
from widthdesk.quotes.reading import Reading
from widthdesk.quotes.report.summary import limit_warnings
from widthdesk.quotes.report.unjudged import NOT_COVERED, why_uncovered
from widthdesk.tablefiles.names import plain
from widthdesk.values.text import quoted, some_of

_MEMBER_HEADING = re.compile(
    r"(member|firm|trader|marketmaker|mm|maker|participant|account|desk|sender(comp)?|badge|mpid|efid|user)"
    r"(id|name|code)?"
)
_LEFT_OUT = {
    reasons.MARKET_CLOSED: "Quotes left out as of days on which the market is closed: {:,}.",
    reasons.NOT_ASSIGNED: "Quotes left out as of series that are not assigned, or have expired: {:,}.",
    reasons.LONG_OR_ADJUSTED: "Quotes left out as of LEAPS or adjusted series: {:,}. They can be counted too "
    "(--all-series).",
    reasons.AFTER_THE_CLOSE: "Quotes that came at or after the close, and so stood for no time: {:,}. "
    "A date with no time of day means the close.",
}


def left_out_notes(stretches: Stretches) -> list[str]:
    counts = stretches.counts_by_reason
    return [words.format(counts[reason]) for reason, words in _LEFT_OUT.items() if counts[reason]]


def report_warnings(
    times: dict[MemberDay, dict[str, Times]], stretches: Stretches, log: Log, reading: Reading
) -> list[dict[str, str]]:
    """The report's own warnings, then those of the limits, then those of the files."""
    own = _own_warnings(times, stretches, log, reading)
    warnings = [{"code": code, "message": message} for code, message in own]
    warnings += similar_members(reading.members.names)
    spans = [reading.cases.spans.spans[number] for number in sorted(stretches.spans)]
    name_exchanges = any("exchange" in file.layout.columns for file in log.files)
    warnings += limit_warnings([span for span in spans if span], reading.cases, name_exchanges)
    of_files = [[*_unused_members(file, reading), *file.warnings] for file in log.files]
    for code in dict.fromkeys(warning["code"] for each in of_files for warning in each):
        messages = [[warning["message"] for warning in each if warning["code"] == code] for each in of_files]
        warnings += [{"code": code, "message": message} for message in log.said_once(messages)]
    return warnings


def _own_warnings(
    times: dict[MemberDay, dict[str, Times]], stretches: Stretches, log: Log, reading: Reading
) -> Iterator[tuple[str, str]]:
    counts = stretches.counts_by_reason
    if not counts[reasons.COUNTS]:
        why = " ".join(left_out_notes(stretches)) or "None can be read."
        yield NOTHING_JUDGED, f"No quote stood while a series that counts was open. {why}"
    if any(each.uncovered for classes in times.values() for each in classes.values()):
        why = why_uncovered(reading.cases.uncovered)
        yield NOT_COVERED, f"Some quotes had no limit on file, so their classes and days have no share. {why}"
    if log.unreadable_count:
        yield (
            "unreadable_rows",
            f"Rows that can't be read: {log.unreadable_count:,}. They were left out, so the quote before "
            "each went on standing. Correct them, or choose other columns (--column KIND=NAME).",
        )
    series = log.numbers.table
    if counts[reasons.NOT_ASSIGNED]:
        remedy = "See that both files name the members and the series alike."
        left_out = set(series["member"].unique()) - {each.member for each in times}
        if reading.options.by and left_out:
            names = some_of(sorted(quoted(reading.members.names[number]) for number in left_out))
            yield "not_assigned", f"No series that counts is assigned to {names}. {remedy}"
        elif counts[reasons.NOT_ASSIGNED] > counts[reasons.COUNTS]:
            yield "not_assigned", f"Most quotes are of series that are not assigned. {remedy}"
    partial = series.filter(pl.any_horizontal(pl.col("expiration", "type", "strike").is_null()))
    if partial.height:
        yield (
            "no_series",
            f"Some quotes, as of {reading.roots.names[partial['root'][0]]}, lack an expiration, a type or a "
            "strike. Those that can't be told apart were taken for one series, and replace one another. "
            "Choose the column of the series (--column symbol=NAME).",
        )
    if reading.options.by and (series["member"] == 0).any():
        yield "no_member", f"Some rows have no {quoted(reading.options.by)}, and count as one more member's."
    if len(log.sessions) > 1 and not reading.options.by:
        yield (
            "members_mixed",
            "The log has several FIX sessions, and their quotes were taken for one member's. "
            "If they are not, tell them apart (--by SenderCompID).",
        )


def _unused_members(file: ReadFile, reading: Reading) -> list[dict[str, str]]:
    """The warning for a column that may say whose quote a row is, where none was chosen."""
    headings = [heading for heading in file.layout.header if _MEMBER_HEADING.fullmatch(plain(heading))]
    if reading.options.by or not headings:
        return []
    message = (
        f"Column {quoted(headings[0])} was not used, so all quotes were taken for one member's. "
        "If it tells members apart, choose it (--by NAME)."
    )
    return [{"code": "members_mixed", "message": message}]
