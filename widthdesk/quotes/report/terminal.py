"""A file check's summary, for a terminal."""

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
from widthdesk.quotes.verdicts import FAULTS, VERDICT_LABELS, judged_count, verdicts_to_show
from widthdesk.values.exchanges import CBOE
from widthdesk.values.text import listed

_COUNTS = [">Quotes", ">Too wide", ">Crossed", ">No quote", ">No circular"]
_WORST_HEADINGS = {
    "line": ">Line",
    "exchange": "Exchange",
    "symbol": "Symbol",
    "bid": ">Bid",
    "ask": ">Ask",
    "width": ">Width",
    "max_width": ">Limit",
    "basis": "Basis",
}


def print_summary(summary: Summary, console: Console) -> None:
    """Prints the summary. The warnings that bear on its figures come first."""
    warnings = summary["warnings"]
    print_warnings(console, [each for each in warnings if each["code"] in LEADING])
    _print_totals(console, summary)
    _print_counts(console, summary)
    _print_worst(console, summary)
    _print_relief(console, summary)
    console.print()
    bad_count = summary["verdicts"]["unreadable"] + summary["verdicts"]["crossed"]
    print_rows_left_out(console, summary, bad_count, "more are unreadable or crossed; --out lists them all.")
    print_warnings(console, [each for each in warnings if each["code"] not in LEADING])
    print_notes(console, summary)


def _print_totals(console: Console, summary: Summary) -> None:
    codes = [row["exchange"] for row in summary["exchanges"]] or [summary["exchange"]]
    where = "" if codes == [CBOE] else f" on {listed(codes)}"
    noun = "quote" if summary["quotes"] == 1 else "quotes"
    print_line(console, f"{summary['quotes']:,} {noun}{where}", "bold")
    for name in verdicts_to_show(summary["verdicts"]):
        count = summary["verdicts"][name]
        style = "red" if count and name in FAULTS else ""
        print_line(console, f"{count:>12,}  {VERDICT_LABELS[name].lower()}", style)
    if summary["too_wide_in_doubt"]:
        count = summary["too_wide_in_doubt"]
        print_line(
            console, f"{count:,} of those too wide may comply, by relief that is not on file.", "yellow"
        )
    if summary["no_limit"]:
        print_line(console, f"No limit applies to {summary['no_limit']:,} of them.")
    if summary["passed_by_underlying"]:
        print_line(console, f"{summary['passed_by_underlying']:,} passed only by the underlying's width.")


def _print_counts(console: Console, summary: Summary) -> None:
    if len(summary["exchanges"]) > 1:
        rows = [[row["exchange"], row["time_zone"], *_counts(row)] for row in summary["exchanges"]]
        print_table(console, "By exchange", ["Exchange", "Time zone", *_COUNTS], rows)
    classes = summary["classes"]
    title = "By class"
    if len(classes) > SHOWN:
        title += f" (the first {SHOWN} of {len(classes):,})"
    rows = [[row["option_class"], *_counts(row)] for row in classes[:SHOWN]]
    print_table(console, title, ["Class", *_COUNTS], rows)


def _print_worst(console: Console, summary: Summary) -> None:
    headings = dict(_WORST_HEADINGS)
    if len(summary["exchanges"]) < 2:
        del headings["exchange"]
    rows = [[str(row[name]) for name in headings] for row in summary["worst"][:SHOWN]]
    print_table(console, "Furthest over the limit", list(headings.values()), rows)


def _print_relief(console: Console, summary: Summary) -> None:
    rows = []
    for grant in summary["relief"]:
        for term in grant["terms"]:
            for_needed = _covering(term["multiple_for_95"], term["width_for_95"])
            for_all = _covering(term["multiple_for_95_of_all"], term["width_for_95_of_all"])
            rows.append(
                [str(grant["grant"]), term["term"], term["quotes"], term["needed"], for_needed, for_all]
            )
    title = "Relief: the quotes that needed it, and the least that would have covered 95%"
    print_table(
        console, title, [">Grant", "Term", ">Quotes", ">Needed it", "95% of those", "95% of all"], rows
    )


def _counts(row: Summary) -> list[int | str]:
    counts = row["verdicts"]
    too_wide = counts["too_wide"] if judged_count(counts) else "-"
    return [row["quotes"], too_wide, counts["crossed"], counts["no_quote"], counts["no_circular"]]


def _covering(multiple: str | None, width: str | None) -> str:
    return f"{multiple}x or ${width}" if multiple else "no relief"
