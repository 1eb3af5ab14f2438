"""Printing lines and tables for a terminal; plain text when piped."""

from collections.abc import Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from widthdesk.quotes.report.summary import Summary

SHOWN = 10


def print_warnings(console: Console, warnings: list[dict[str, str]]) -> None:
    for warning in warnings:
        print_line(console, f"Warning ({warning['code']}): {warning['message']}", "yellow")


def print_rows_left_out(console: Console, summary: Summary, bad_count: int, more_bad: str) -> None:
    """Prints the first bad rows, and those that were no quotes. `more_bad` follows the count of the rest."""
    for row in summary["bad_rows"]:
        print_line(console, f"{_line(row, summary)} is {row['verdict']}: {row['reason']}", "red")
    if bad_count > len(summary["bad_rows"]):
        print_line(console, f"{bad_count - len(summary['bad_rows']):,} {more_bad}", "red")
    for row in summary["skipped"][:SHOWN]:
        print_line(console, f"{_line(row, summary)} is no quote, and was set aside: {row['text']}")
    if summary["skipped_count"] > SHOWN:
        print_line(console, f"So were {summary['skipped_count'] - SHOWN:,} more.")


def _line(row: Summary, summary: Summary) -> str:
    return (
        f"Line {row['line']} of {row['file']}" if len(summary.get("files", [])) > 1 else f"Line {row['line']}"
    )


def print_notes(console: Console, summary: Summary) -> None:
    taken = ", ".join(f"{column['kind']}={column['heading']}" for column in summary["columns"])
    print_line(console, f"Columns: {taken}. Change one with --column KIND=NAME.", "dim")
    for note in summary["notes"]:
        print_line(console, note, "dim")
    print_line(console, summary["caveat"], "dim")


def print_line(console: Console, text: str, style: str = "") -> None:
    console.print(_text(text, style), soft_wrap=True)


def print_table(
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
    print_line(console, title, "bold")
    console.print(table)


def _text(text: str, style: str = "") -> Text:
    """Text that is safe to print: nothing in it is read as markup or as a terminal's control code."""
    return Text("".join(char if char.isprintable() else "?" for char in text), style)
