"""Splits one page of a PDF into lines of prose and ruled tables."""

from dataclasses import dataclass
from typing import Any

from pdfplumber.page import Page
from pdfplumber.table import Table, merge_edges
from pdfplumber.utils import extract_words

from widthdesk.importing.cleaning import SUPERSCRIPTS
from widthdesk.importing.grammar import one_line

Char = dict[str, Any]
Rows = list[list[str]]
# The top and bottom margins, as a share of the page's height.
MARGIN = 0.1
# A superscript's greatest size, and the least gap between words, as shares of the type's size.
SMALL_TYPE = 0.85
WORD_GAP = 0.15


@dataclass
class TextLine:
    """A line of prose, with its position on the page."""

    top: float
    bottom: float
    text: str


@dataclass
class Grid:
    """A ruled table. `lefts` has the left edge of each column."""

    top: float
    bottom: float
    rows: Rows
    lefts: list[float]


def blocks_of(page: Page) -> list[TextLine | Grid]:
    """The page's lines and tables, in reading order."""
    found = page.find_tables({"explicit_horizontal_lines": _missing_rules(page)})
    # A frame around a page or a paragraph is no table.
    tables = [table for table in found if len(table.columns) > 1]
    chars = _with_superscripts(page.chars)
    prose = [char for char in chars if not any(_is_in(char, table.bbox) for table in tables)]
    blocks: list[TextLine | Grid] = [*_lines(prose)]
    bottom_margin = page.height * (1 - MARGIN)
    for table in tables:
        _, top, _, bottom = table.bbox
        grid = Grid(
            top=top,
            bottom=bottom,
            rows=_rows(table, _chars_in(chars, table.bbox)),
            lefts=[column.bbox[0] for column in table.columns],
        )
        below = (index for index, block in enumerate(blocks) if top <= block.top < bottom_margin)
        blocks.insert(next(below, len(blocks)), grid)
    return blocks


def _missing_rules(page: Page) -> list[dict[str, Any]]:
    """The horizontal lines that a table lacks where a page break cuts it."""
    verticals = merge_edges(
        [dict(edge) for edge in page.vertical_edges],
        snap_x_tolerance=3,
        snap_y_tolerance=3,
        join_x_tolerance=3,
        join_y_tolerance=3,
    )
    ends: dict[int, list[float]] = {}
    for vertical in verticals:
        for level in (vertical["top"], vertical["bottom"]):
            ends.setdefault(round(level), []).append(vertical["x0"])
    return [
        {
            "object_type": "line",
            "x0": min(xs),
            "x1": max(xs),
            "width": max(xs) - min(xs),
            "height": 0,
            "top": level,
            "bottom": level,
        }
        for level, xs in ends.items()
        if len(xs) > 2
    ]


def _with_superscripts(chars: list[Char]) -> list[Char]:
    """Turns small raised digits into superscripts, so that a footnote's number doesn't join a figure."""
    result = []
    for at, char in enumerate(chars):
        for other in chars[max(0, at - 2) : at + 3]:
            raised = other["top"] < char["bottom"] < other["bottom"] - 0.15 * other["size"]
            if raised and char["size"] < SMALL_TYPE * other["size"] and abs(char["x0"] - other["x0"]) < 30:
                level = {side: other[side] for side in ("top", "bottom", "doctop")}
                char = {**char, **level, "text": char["text"].translate(SUPERSCRIPTS)}
                break
        result.append(char)
    return result


def _chars_in(chars: list[Char], box: tuple[float, float, float, float]) -> list[Char]:
    return [char for char in chars if _is_in(char, box)]


def _is_in(char: Char, box: tuple[float, float, float, float]) -> bool:
    left, top, right, bottom = box
    return (
        left <= (char["x0"] + char["x1"]) / 2 < right and top <= (char["top"] + char["bottom"]) / 2 < bottom
    )


def _lines(chars: list[Char]) -> list[TextLine]:
    """A page's lines in the order drawn, which keeps together each cell of a table with no ruled lines."""
    lines: list[TextLine] = []
    right = 0.0
    for word in extract_words(chars, use_text_flow=True, x_tolerance_ratio=WORD_GAP):
        height = word["bottom"] - word["top"]
        if lines and abs(word["bottom"] - lines[-1].bottom) < height / 2:
            lines[-1].text += ("  " if word["x0"] - right > height else " ") + word["text"]
        else:
            lines.append(TextLine(word["top"], word["bottom"], word["text"]))
        right = word["x1"]
    return lines


def _rows(table: Table, chars: list[Char]) -> Rows:
    rows = []
    for row in table.rows:
        row_chars = _chars_in(chars, row.bbox)
        cells = []
        for box in row.cells:
            lines = _lines(_chars_in(row_chars, box)) if box else []
            cells.append(one_line(" ".join(line.text for line in lines)))
        rows.append(cells)
    return [row for row in rows if any(row)]
