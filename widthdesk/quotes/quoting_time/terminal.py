"""The report's summary, for a terminal."""

from decimal import Decimal

from rich.console import Console

from widthdesk.engine.warnings import LEADING
from widthdesk.quotes.report.printing import (
    SHOWN,
    print_line,
    print_notes,
    print_rows_left_out,
    print_table,
    print_warnings,
)
from widthdesk.quotes.report.summary import Summary
from widthdesk.quotes.seconds import percent, seconds

_MEMBER_DAYS_SHOWN = 100
_TIMES = {"within_seconds": ">Within", "too_wide_seconds": ">Too wide", "unquoted_seconds": ">Unquoted"}
_TIME_HEADINGS = [">Series", ">Seconds open", *_TIMES.values(), ">Share"]
_AGAINST_REQUIRED = {True: "BELOW", False: "met", None: "not known"}


def print_summary(summary: Summary, console: Console) -> None:
    """Prints the summary. The warnings that bear on its figures come first."""
    warnings = summary["warnings"]
    print_warnings(console, [each for each in warnings if each["code"] in LEADING])
    _print_members(console, summary)
    _print_classes(console, summary)
    _print_breaches(console, summary)
    _print_relief(console, summary)
    console.print()
    print_rows_left_out(console, summary, summary["unreadable"], "more are unreadable.")
    print_warnings(console, [each for each in warnings if each["code"] not in LEADING])
    print_notes(console, summary)
    for assumption in summary["assumptions"]:
        print_line(console, f"Assumed: {assumption}", "dim")


def _print_members(console: Console, summary: Summary) -> None:
    members, required = summary["members"], summary["required"]
    noun = "quote" if summary["quotes"] == 1 else "quotes"
    print_line(console, f"Quoting time, from {summary['quotes']:,} {noun}", "bold")
    if required is not None and members:
        below = summary["below_required"]
        words = f"Members' days below the {required}% required: {below:,} of {len(members):,}."
        print_line(console, words, "red" if below else "")
    title = "By member and day"
    if len(members) > _MEMBER_DAYS_SHOWN:
        title += f" (the {_MEMBER_DAYS_SHOWN} lowest of {len(members):,}; --json has all)"
        members = sorted(members, key=lambda row: Decimal(row["share"] or 0))[:_MEMBER_DAYS_SHOWN]
    headings = ["Exchange", "Day", "Member", *_TIME_HEADINGS]
    rows = [[row["exchange"], row["day"], row["member"], *_times(row)] for row in members]
    if required is not None:
        headings.append(f"{required}%")
        for cells, row in zip(rows, members, strict=True):
            cells.append(_AGAINST_REQUIRED[row["below_required"]])
    print_table(console, title, headings, rows)


def _print_classes(console: Console, summary: Summary) -> None:
    title = "By class, the lowest first"
    if summary["row_count"] > SHOWN:
        title += f" ({SHOWN} of {summary['row_count']:,}; --out has all)"
    rows = [
        [row["exchange"], row["day"], row["member"], row["option_class"], *_times(row)]
        for row in summary["classes"][:SHOWN]
    ]
    print_table(console, title, ["Exchange", "Day", "Member", "Class", *_TIME_HEADINGS], rows)


def _print_breaches(console: Console, summary: Summary) -> None:
    headings = ["Exchange", "Member", "Series", "Start", "End", ">Seconds", ">Worst width", ">Limit", "Basis"]
    rows = [
        [
            *(row[name] for name in ("exchange", "member", "series", "start", "end")),
            seconds(row["seconds"]),
            *(row[name] for name in ("worst_width", "max_width", "basis")),
        ]
        for row in summary["breaches"][:SHOWN]
    ]
    print_table(console, "The longest breaches", headings, rows)


def _print_relief(console: Console, summary: Summary) -> None:
    rows = [
        [
            str(grant["grant"]),
            term["term"],
            seconds(term["seconds"]),
            seconds(term["needed_seconds"]),
            percent(term["share_of_time"]),
        ]
        for grant in summary["relief"]
        for term in grant["terms"]
    ]
    headings = [">Grant", "Term", ">Seconds quoted", ">Needed it", ">Share"]
    print_table(console, "Relief: the time for which quotes needed it", headings, rows)


def _times(row: Summary) -> list[object]:
    times = [seconds(row[name]) for name in ("open_seconds", *_TIMES)]
    return [row["series"], *times, percent(row["share"])]
