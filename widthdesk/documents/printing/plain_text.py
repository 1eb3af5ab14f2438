"""A circular or a notice as plain text, in lines that are short enough for a mail."""

from collections.abc import Iterator, Sequence
from textwrap import fill

from widthdesk.documents.parts import TABLE_NAMES, CircularTable, Document, PrintedRelief
from widthdesk.documents.printing import wording
from widthdesk.documents.printing.wording import ClassList, Imprint

LINE = 72


def circular_text(document: Document, imprint: Imprint) -> str:
    blocks = [
        f"{_wrapped(imprint.operator)}\n{_heading(imprint.title(document), '=')}",
        _wrapped(imprint.preface(document)),
        "\n".join(
            _wrapped(f"{label}: {value}", "", "  ") for label, value in wording.facts(document, imprint)
        ),
    ]
    if imprint.list_changes:
        lines = (_wrapped(paragraph, "", "  ") for paragraph in imprint.list_changes)
        blocks += [_heading(wording.LIST_CHANGES), "\n".join(lines)]
    if document.relief:
        blocks.append(_heading("Relief"))
        blocks += ["\n".join(_entry(document, each, imprint)) for each in document.relief]
    if document.removed:
        blocks += [_heading("Removed"), "\n".join(_classes(wording.removed_list(document)))]
    for kind, table in document.tables.items():
        blocks += [_heading(TABLE_NAMES[kind]), _wrapped(wording.introduction(kind, table)), *_columns(table)]
    notes = wording.notes(document, imprint.calendar)
    if notes:
        blocks += [_heading("Notes"), "\n".join(_wrapped(note, "- ", "  ") for note in notes)]
    return "\n\n".join(blocks) + "\n"


def _entry(document: Document, relief: PrintedRelief, imprint: Imprint) -> Iterator[str]:
    yield _wrapped(wording.relief_lead(document, relief, imprint.calendar))
    yield from map(_wrapped, wording.entry_notes(document, relief))
    for term in relief.terms:
        if term.tiers:
            yield _wrapped(f"The {wording.tiers_caption(term)}:")
            yield from _aligned(wording.tier_lines(term.tiers))
    yield from _classes(wording.class_list(relief))


def _classes(classes: ClassList) -> Iterator[str]:
    yield classes.lead
    yield from _aligned(classes.rows)
    width = max([4, *map(len, classes.symbols)]) + 2
    for row in wording.in_rows(classes.symbols, (LINE - 2) // width):
        yield "  " + "".join(symbol.ljust(width) for symbol in row).rstrip()


def _columns(table: CircularTable) -> Iterator[str]:
    """A block of text for each column. They go one under another, since side by side they wouldn't fit."""
    for column in table.columns:
        lines = [_wrapped(f"Column {column.number}: {wording.column_heading(table, column)}")]
        for row, heading in wording.row_headings(table).items():
            if heading:
                lines.append(_wrapped(heading, "  ", "  "))
            lines += _aligned(wording.cell_lines(column.rows[row]), "    ")
        yield "\n".join(lines)


def _aligned(rows: Sequence[Sequence[str]], indent: str = "  ") -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    padded = ("  ".join(map(str.ljust, row, widths)) for row in rows)
    return [_wrapped(line.rstrip(), indent, indent + "  ") for line in padded]


def _heading(words: str, rule: str = "-") -> str:
    return f"{words}\n{rule * len(words)}"


def _wrapped(words: str, first: str = "", others: str = "") -> str:
    """Wraps text, with an indent for the first line and one for the others. An address stays whole."""
    return fill(
        words,
        LINE,
        initial_indent=first,
        subsequent_indent=others,
        break_long_words=False,
        break_on_hyphens=False,
    )
