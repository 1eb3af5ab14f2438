"""The summary for a terminal; plain text when piped."""

from collections.abc import Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from widthdesk.engine.warnings import LEADING
from widthdesk.quotes.report.summary import Summary
from widthdesk.quotes.verdicts import FAULTS, VERDICT_LABELS, judged_count, verdicts_to_show
from widthdesk.values.exchanges import CBOE
from widthdesk.values.text import listed

_SHOWN = 10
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
    _print_warnings(console, [each for each in warnings if each["code"] in LEADING])
    _print_totals(console, summary)
    _print_counts(console, summary)
    _print_worst(console, summary)
    _print_relief(console, summary)
    console.print()
    _print_bad_rows(console, summary)
    _print_warnings(console, [each for each in warnings if each["code"] not in LEADING])
    _print_notes(console, summary)


def _print_warnings(console: Console, warnings: list[dict[str, str]]) -> None:
    for warning in warnings:
        _print_line(console, f"Warning ({warning['code']}): {warning['message']}", "yellow")


def _print_totals(console: Console, summary: Summary) -> None:
    codes = [row["exchange"] for row in summary["exchanges"]] or [summary["exchange"]]
    where = "" if codes == [CBOE] else f" on {listed(codes)}"
    noun = "quote" if summary["quotes"] == 1 else "quotes"
    _print_line(console, f"{summary['quotes']:,} {noun}{where}", "bold")
    for name in verdicts_to_show(summary["verdicts"]):
        count = summary["verdicts"][name]
        style = "red" if count and name in FAULTS else ""
        _print_line(console, f"{count:>12,}  {VERDICT_LABELS[name].lower()}", style)
    if summary["too_wide_in_doubt"]:
        count = summary["too_wide_in_doubt"]
        _print_line(
            console, f"{count:,} of those too wide may comply, by relief that is not on file.", "yellow"
        )
    if summary["no_limit"]:
        _print_line(console, f"No limit applies to {summary['no_limit']:,} of them.")
    if summary["passed_by_underlying"]:
        _print_line(console, f"{summary['passed_by_underlying']:,} passed only by the underlying's width.")


def _print_counts(console: Console, summary: Summary) -> None:
    if len(summary["exchanges"]) > 1:
        rows = [[row["exchange"], row["time_zone"], *_counts(row)] for row in summary["exchanges"]]
        _print_table(console, "By exchange", ["Exchange", "Time zone", *_COUNTS], rows)
    classes = summary["classes"]
    title = "By class"
    if len(classes) > _SHOWN:
        title += f" (the first {_SHOWN} of {len(classes):,})"
    rows = [[row["option_class"], *_counts(row)] for row in classes[:_SHOWN]]
    _print_table(console, title, ["Class", *_COUNTS], rows)


def _print_worst(console: Console, summary: Summary) -> None:
    headings = dict(_WORST_HEADINGS)
    if len(summary["exchanges"]) < 2:
        del headings["exchange"]
    rows = [[str(row[name]) for name in headings] for row in summary["worst"][:_SHOWN]]
    _print_table(console, "Furthest over the limit", list(headings.values()), rows)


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
    _print_table(
        console, title, [">Grant", "Term", ">Quotes", ">Needed it", "95% of those", "95% of all"], rows
    )


def _print_bad_rows(console: Console, summary: Summary) -> None:
    for row in summary["bad_rows"]:
        _print_line(console, f"Line {row['line']} is {row['verdict']}: {row['reason']}", "red")
    verdicts = summary["verdicts"]
    more = verdicts["unreadable"] + verdicts["crossed"] - len(summary["bad_rows"])
    if more:
        _print_line(console, f"{more:,} more are unreadable or crossed; --out lists them all.", "red")
    for row in summary["skipped"][:_SHOWN]:
        _print_line(console, f"Line {row['line']} is no quote, and was set aside: {row['text']}")
    if summary["skipped_count"] > _SHOWN:
        _print_line(console, f"So were {summary['skipped_count'] - _SHOWN:,} more.")


def _print_notes(console: Console, summary: Summary) -> None:
    taken = ", ".join(f"{column['kind']}={column['heading']}" for column in summary["columns"])
    _print_line(console, f"Columns: {taken}. Change one with --column KIND=NAME.", "dim")
    for note in summary["notes"]:
        _print_line(console, note, "dim")
    _print_line(console, summary["caveat"], "dim")


def _print_line(console: Console, text: str, style: str = "") -> None:
    console.print(_text(text, style), soft_wrap=True)


def _print_table(
    console: Console, title: str, headings: Sequence[str], rows: Sequence[Sequence[object]]
) -> None:
    """Prints a table, unless it has no rows. A heading that starts with `>` aligns its column right."""
    if not rows:
        return
    table = Table(box=box.SIMPLE_HEAD if console.is_terminal else None, pad_edge=False, show_edge=False)
    for heading in headings:
        table.add_column(
            heading.lstrip(">"), justify="right" if heading.startswith(">") else "left", overflow="fold"
        )
    for row in rows:
        table.add_row(*(_text(f"{cell:,}" if isinstance(cell, int) else str(cell or "")) for cell in row))
    console.print()
    _print_line(console, title, "bold")
    console.print(table)


def _counts(row: Summary) -> list[int | str]:
    counts = row["verdicts"]
    too_wide = counts["too_wide"] if judged_count(counts) else "-"
    return [row["quotes"], too_wide, counts["crossed"], counts["no_quote"], counts["no_circular"]]


def _covering(multiple: str | None, width: str | None) -> str:
    return f"{multiple}x or ${width}" if multiple else "no relief"


def _text(text: str, style: str = "") -> Text:
    """Text that is safe to print: nothing in it is read as markup or as a terminal's control code."""
    return Text("".join(char if char.isprintable() else "?" for char in text), style)
