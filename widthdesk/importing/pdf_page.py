"""One page of a PDF, as lines of prose and ruled tables."""

from dataclasses import dataclass
from typing import Any

from pdfplumber.page import Page
from pdfplumber.table import Table, merge_edges
from pdfplumber.utils import extract_words

from widthdesk.importing.cleaning import SUPERSCRIPTS
from widthdesk.importing.grammar import one_line

Char = dict[str, Any]
Rows = list[list[str]]
# As shares of the height of the page, and of the type.
MARGIN, SMALL_TYPE, WORD_GAP = 0.1, 0.85, 0.15


@dataclass
class Line:
    top: float
    bottom: float
    text: str


@dataclass
class Grid:
    top: float
    bottom: float
    rows: Rows
    lefts: list[float]


def blocks_of(page: Page) -> list[Line | Grid]:
    # A frame around a page or a paragraph is no table.
    tables = [
        table
        for table in page.find_tables({"explicit_horizontal_lines": _open_ends(page)})
        if len(table.columns) > 1
    ]
    chars = _with_superscripts(page.chars)
    inside = [[char for char in chars if _is_in(char, table.bbox)] for table in tables]
    prose = [char for char in chars if not any(_is_in(char, table.bbox) for table in tables)]
    blocks: list[Line | Grid] = [*_lines(prose)]
    for table, own in zip(tables, inside, strict=True):
        below = (
            at for at, block in enumerate(blocks) if table.bbox[1] <= block.top < page.height * (1 - MARGIN)
        )
        blocks.insert(
            next(below, len(blocks)),
            Grid(
                table.bbox[1], table.bbox[3], _rows(table, own), [column.bbox[0] for column in table.columns]
            ),
        )
    return blocks


def _open_ends(page: Page) -> list[dict[str, Any]]:
    """The horizontal lines that a table lacks where a page break cuts it."""
    ends: dict[int, list[float]] = {}
    for upright in merge_edges([dict(edge) for edge in page.vertical_edges], 3, 3, 3, 3):
        for level in (upright["top"], upright["bottom"]):
            ends.setdefault(round(level), []).append(upright["x0"])
    return [
        {"object_type": "line", "x0": min(xs), "x1": max(xs), "width": max(xs) - min(xs), "height": 0}
        | {"top": level, "bottom": level}
        for level, xs in ends.items()
        if len(xs) > 2
    ]


def _with_superscripts(chars: list[Char]) -> list[Char]:
    """A small raised digit is a footnote's number, which must not join the figure or symbol beside it."""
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


def _is_in(char: Char, box: tuple[float, float, float, float]) -> bool:
    left, top, right, bottom = box
    return (
        left <= (char["x0"] + char["x1"]) / 2 < right and top <= (char["top"] + char["bottom"]) / 2 < bottom
    )


def _lines(chars: list[Char]) -> list[Line]:
    """A page's lines in the order drawn, which keeps together each cell of a table with no ruled lines."""
    lines: list[Line] = []
    right = 0.0
    for word in extract_words(chars, use_text_flow=True, x_tolerance_ratio=WORD_GAP):
        height = word["bottom"] - word["top"]
        if lines and abs(word["bottom"] - lines[-1].bottom) < height / 2:
            lines[-1].text += ("  " if word["x0"] - right > height else " ") + word["text"]
        else:
            lines.append(Line(word["top"], word["bottom"], word["text"]))
        right = word["x1"]
    return lines


def _rows(table: Table, chars: list[Char]) -> Rows:
    rows = []
    for row in table.rows:
        own = [char for char in chars if _is_in(char, row.bbox)]
        cells = [_lines([char for char in own if _is_in(char, cell)]) if cell else [] for cell in row.cells]
        rows.append([one_line(" ".join(line.text for line in lines)) for lines in cells])
    return [row for row in rows if any(row)]
