"""The report's summary, as plain data: the command's JSON, the API's answer and the page's source."""

from heapq import nsmallest
from typing import Any

from widthdesk.engine.warnings import NOTHING_JUDGED
from widthdesk.quotes.layout.layout import describe_columns
from widthdesk.quotes.quoting_time.breaches import Breaches
from widthdesk.quotes.quoting_time.hours import open_hours
from widthdesk.quotes.quoting_time.log import Log
from widthdesk.quotes.quoting_time.rows import class_row, whose
from widthdesk.quotes.quoting_time.timelines import STEP_SECONDS, Timelines
from widthdesk.quotes.quoting_time.totals import MemberDay, Times
from widthdesk.quotes.reading import Reading
from widthdesk.quotes.report.summary import VENDOR_NOTE, Summary, rules_used
from widthdesk.quotes.report.unjudged import NOT_COVERED
from widthdesk.values.money import plain

CLASSES_SHOWN = 200
TIMELINES_DRAWN = 100
_CLASSES_IN_TIMELINE = 20

TimesByClass = dict[MemberDay, dict[str, Times]]


def figures(times: TimesByClass, reading: Reading) -> Summary:
    """Each member's total for each day, and the classes with the lowest shares."""
    required = reading.options.required
    members = [_member_row(of, classes, reading) for of, classes in times.items()]
    rows = [(of, name, each) for of, classes in times.items() for name, each in classes.items()]
    lowest = nsmallest(CLASSES_SHOWN, rows, key=lambda row: row[2].share)
    exchanges = [reading.books[number].exchange for number in dict.fromkeys(of.exchange for of in times)]
    return {
        "exchanges": [{"exchange": each.code, "time_zone": each.time_zone} for each in exchanges],
        "required": None if required is None else plain(required),
        "below_required": sum(row["below_required"] is True for row in members),
        "member_day_count": len(members),
        "shares_not_known": sum(row["share"] is None for row in members),
        "members": members,
        "row_count": len(rows),
        "classes": [class_row(of, name, each, reading) for of, name, each in lowest],
    }


def _member_row(of: MemberDay, classes: dict[str, Times], reading: Reading) -> dict[str, Any]:
    total = _total(classes)
    below = total.is_below(reading.options.required)
    return {**whose(of, reading), "class_count": len(classes), **total.figures(), "below_required": below}


def _total(classes: dict[str, Times]) -> Times:
    return sum(classes.values(), Times())


def timelines_of(
    times: TimesByClass, timelines: Timelines, breaches: Breaches, reading: Reading
) -> list[dict[str, Any]]:
    """What a page needs to draw the members' days that have the lowest shares, the lowest first."""
    drawn = []
    for of in nsmallest(TIMELINES_DRAWN, times, key=lambda of: _total(times[of]).share):
        classes = times[of]
        hours = open_hours(reading, of.exchange, of.day)
        assert hours is not None
        opens_at, closes_at = hours
        clock = reading.books[of.exchange].clock
        lowest = nsmallest(_CLASSES_IN_TIMELINE, classes.items(), key=lambda item: item[1].share)
        drawn.append(
            {
                **_member_row(of, classes, reading),
                "opens_at": clock.iso(opens_at),
                "closes_at": clock.iso(closes_at),
                "step_seconds": STEP_SECONDS,
                "steps": timelines.shares(of, _total(classes).series, (closes_at - opens_at).total_seconds()),
                "classes": [class_row(of, name, each, reading) for name, each in lowest],
                "breaches": breaches.longest(of),
            }
        )
    return drawn


def how_it_was_read(log: Log, reading: Reading) -> Summary:
    """The counts of rows, the first file's columns, and the notes on every file."""
    layout = log.files[0].layout
    return {
        **rules_used(layout, reading),
        "files": [file.name for file in log.files],
        "quotes": log.quote_count,
        "unreadable": log.unreadable_count,
        "bad_rows": log.bad_rows,
        "skipped_count": log.skipped_count,
        "skipped": log.skipped,
        **describe_columns(layout.header, layout.columns),
        "notes": [*log.said_once([file.notes for file in log.files]), *reading.cases.notes],
        "caveat": VENDOR_NOTE,
    }


def has_faults(summary: Summary) -> bool:
    """Whether some member's day is below the share required, or the report can't vouch for every day."""
    unjudged = any(warning["code"] in (NOTHING_JUDGED, NOT_COVERED) for warning in summary["warnings"])
    return bool(summary["below_required"] or summary["unreadable"] or unjudged)
