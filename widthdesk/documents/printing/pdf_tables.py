"""The text styles and the tables of a printed circular."""

from collections.abc import Sequence
from itertools import zip_longest
from textwrap import wrap
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph, Table

from widthdesk.documents import parts
from widthdesk.documents.printing.wording import (
    ClassList,
    cell_lines,
    column_heading,
    in_rows,
    row_headings,
    tier_lines,
)
from widthdesk.values.tiers import TierTable

MARGIN = 48
TEXT_WIDTH = letter[0] - 2 * MARGIN - 12
WIDEST_COLUMN = 200
LONGEST_HEADING = 300
# The most that a letter of a symbol takes, in points.
LETTER_WIDTH = 7.6
MUTED, RULE, SHADE = HexColor("#555b66"), HexColor("#b9bec7"), HexColor("#eef0f3")
_BOLD = "Helvetica-Bold"
_BODY = ParagraphStyle("body", fontName="Helvetica", fontSize=9, leading=12)
_STYLES = {
    style.name: style
    for style in [
        _BODY,
        ParagraphStyle("operator", _BODY, fontName=_BOLD, fontSize=11, leading=15, textColor=MUTED),
        ParagraphStyle("title", _BODY, fontName=_BOLD, fontSize=18, leading=24, spaceAfter=4),
        ParagraphStyle(
            "heading", _BODY, fontName=_BOLD, fontSize=12, leading=16, spaceBefore=12, keepWithNext=1
        ),
        ParagraphStyle("lead", _BODY, spaceBefore=3, spaceAfter=5, keepWithNext=1),
        ParagraphStyle("entry", _BODY, fontName=_BOLD, spaceBefore=8, keepWithNext=1),
        ParagraphStyle("muted", _BODY, textColor=MUTED, spaceAfter=6),
        ParagraphStyle("paragraph", _BODY, spaceBefore=3),
        ParagraphStyle("note", _BODY, leftIndent=10, spaceBefore=2),
        ParagraphStyle("cell", _BODY, fontSize=8, leading=10),
        ParagraphStyle("label", _BODY, fontName=_BOLD, fontSize=8, leading=10),
        ParagraphStyle("figure", _BODY, fontSize=8, leading=10, alignment=TA_RIGHT),
    ]
}
_TIGHT: list[Any] = [
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    *((f"{side}PADDING", (0, 0), (-1, -1), 2) for side in ("TOP", "BOTTOM")),
    *((f"{side}PADDING", (0, 0), (-1, -1), 4) for side in ("LEFT", "RIGHT")),
]
_RULED = [*_TIGHT, ("GRID", (0, 0), (-1, -1), 0.5, RULE), ("BACKGROUND", (0, 0), (-1, 0), SHADE)]


def text(words: str, style: str = "body", bullet: str | None = None) -> Paragraph:
    """A paragraph of escaped text. ReportLab's markup could otherwise name a file to include."""
    return Paragraph(escape(words), _STYLES[style], bullet)


def facts_table(facts: list[tuple[str, str]]) -> Table:
    rows = [[text(label, "label"), text(value, "cell")] for label, value in facts]
    return Table(rows, [90, TEXT_WIDTH - 90], style=[*_TIGHT, ("LEFTPADDING", (0, 0), (0, -1), 0)])


def class_tables(classes: ClassList) -> list[Table]:
    """Draws an entry's classes.

    Each row of bare symbols is a table, since ReportLab measures all that is left of one at every page.
    """
    if classes.rows:
        rows = [[text(label, "label") for label in classes.header]]
        rows += [[text(value, "cell") for value in values] for values in classes.rows]
        widths = [70, TEXT_WIDTH - 220, 150] if len(classes.header) == 3 else [70, TEXT_WIDTH - 70]
        return [Table(rows, widths, style=_RULED, repeatRows=1)]
    width = max([6, *map(len, classes.symbols)]) * LETTER_WIDTH + 4
    style = [*_TIGHT, ("FONT", (0, 0), (-1, -1), "Helvetica", 8, 9)]
    lines = in_rows(classes.symbols, int(TEXT_WIDTH // width))
    return [Table([[*line]], width, style=style, hAlign="LEFT") for line in lines]


def term_table(caption: str, tiers: TierTable) -> Table:
    rows: list[list[Any]] = [[text(caption[0].upper() + caption[1:], "label"), ""]]
    rows += [[text(bids, "cell"), text(width, "figure")] for bids, width in tier_lines(tiers)]
    style = [*_RULED, ("SPAN", (0, 0), (-1, 0))]
    return Table(rows, [WIDEST_COLUMN, 70], style=style, repeatRows=1, hAlign="LEFT", spaceBefore=4)


def tier_table(table: parts.CircularTable, columns: Sequence[parts.Column]) -> Table:
    """Draws some columns of a table.

    Each is a pair, bids and width, so that a long table can break between any two tiers.
    """
    headings = [column_heading(table, column) for column in columns]
    rows: list[list[Any]] = [[], []]
    style = [*_TIGHT, ("BOX", (0, 0), (-1, -1), 0.5, RULE), ("BACKGROUND", (0, 0), (-1, 1), SHADE)]
    for at, (column, heading) in enumerate(zip(columns, headings, strict=True)):
        rows[0] += [text(f"Column {column.number}", "label"), ""]
        rows[1] += [text(heading if len(heading) <= LONGEST_HEADING else "Listed below", "cell"), ""]
        style += [("SPAN", (2 * at, line), (2 * at + 1, line)) for line in (0, 1)]
        style.append(("LINEBEFORE", (2 * at, 0), (2 * at, 1), 0.5, RULE))

    def add_band(words: str, kind: str) -> None:
        line = len(rows)
        rows.append([text(words, kind), *[""] * (2 * len(columns) - 1)])
        style.extend([("SPAN", (0, line), (-1, line)), ("BOX", (0, line), (-1, line), 0.5, RULE)])

    for row, row_heading in row_headings(table).items():
        if row_heading:
            add_band(row_heading, "label")
        for tiers in zip_longest(*(cell_lines(column.rows[row]) for column in columns), fillvalue=("", "")):
            line = len(rows)
            rows.append(
                [part for bids, width in tiers for part in (text(bids, "cell"), text(width, "figure"))]
            )
            for at, (_, width) in enumerate(tiers):
                style.append(("LINEBEFORE", (2 * at, line), (2 * at, line), 0.5, RULE))
                if not width:
                    style.append(("SPAN", (2 * at, line), (2 * at + 1, line)))
    for column, heading in zip(columns, headings, strict=True):
        if len(heading) > LONGEST_HEADING:
            for part in wrap(f"Column {column.number}: {heading}", 1000):
                add_band(part, "cell")
    across = min(TEXT_WIDTH / len(columns), WIDEST_COLUMN)
    return Table(
        rows, [across * 0.66, across * 0.34] * len(columns), style=style, repeatRows=2, hAlign="LEFT"
    )
