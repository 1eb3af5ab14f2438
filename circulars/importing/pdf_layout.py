"""A PDF's pages as text: a ruled table's row is one line, with tabs between its cells."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from pdfplumber.page import Page
from pdfplumber.table import Table, merge_edges
from pdfplumber.utils import extract_words

from circulars.importing.band_tables import RANGE
from circulars.importing.cleaning import SUPERSCRIPTS, clean
from circulars.importing.grammar import MARK, one_line
from circulars.importing.relief_table import ROW_START
from circulars.importing.width_table import ROW_LABELS

Char = dict[str, Any]
Rows = list[list[str]]
# As shares of the height of the page, and of the type.
MARGIN, SMALL_TYPE, PARAGRAPH_GAP, WORD_GAP = 0.1, 0.85, 0.6, 0.15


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


def pages_to_text(pages: list[Page]) -> str:
    written: list[str | Grid] = []
    margins: set[str] = set()
    open_grid = None
    for page in pages:
        blocks = [block for block in _blocks(page) if not _is_furniture(block, page, margins)]
        if open_grid and blocks and isinstance(blocks[0], Grid) and _continue(open_grid.rows, blocks[0].rows):
            del blocks[0]
        elif blocks:
            open_grid = None
        for before, block in pairwise([None, *blocks]):
            if not isinstance(before, Line) or block.top - before.bottom > PARAGRAPH_GAP * (
                before.bottom - before.top
            ):
                written.append("")
            written.append(block if isinstance(block, Grid) else block.text)
            # Only footnotes can stand between a table and its rest on the next page.
            if isinstance(block, Grid):
                open_grid = block
            elif not isinstance(before, Line) and not re.match(MARK, block.text):
                open_grid = None
    text = "\n".join(
        part if isinstance(part, str) else "\n".join(map("\t".join, part.rows)) for part in written
    )
    return re.sub(r"[\x00-\x08\x0b-\x1f\ud800-\udfff]", "", text).strip("\n")


def _blocks(page: Page) -> list[Line | Grid]:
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
        blocks.insert(next(below, len(blocks)), Grid(table.bbox[1], table.bbox[3], _rows(table, own)))
    return blocks


def _open_ends(page: Page) -> list[dict[str, Any]]:
    """Where a page breaks a table, its uprights may end with no rule across them. These are those rules."""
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
    """In the order drawn, which keeps each cell of a table with no rules together."""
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


def _is_furniture(block: Line | Grid, page: Page, seen: set[str]) -> bool:
    """A page's number, or a running head or foot after its first appearance."""
    if isinstance(block, Grid):
        return not block.rows
    if MARGIN * page.height < block.bottom and block.top < (1 - MARGIN) * page.height:
        return False
    key = f"{round(block.top)} {re.sub(r'(?i)page [0-9]+', 'page', block.text)}"
    repeated = key in seen and "$" not in key
    seen.add(key)
    return repeated or bool(re.fullmatch(rf"(?i)(?:page )?{page.page_number}(?: of \d+)?", block.text))


def _continue(rows: Rows, more: Rows) -> bool:
    """Adds a table's rest from the next page, less repeated headings. A row cut in two is joined."""
    if len(more[0]) != len(rows[0]):
        return False
    more = [row for row in more if row not in rows[:2]]
    line = clean("\t".join(more[0])) if more else ""
    starts_row = RANGE.match(line) or (ROW_START.match(line) and any(more[0][:2])) or line.startswith("Bid")
    if more and not starts_row and not any(label.search(line) for label in ROW_LABELS.values()):
        if re.fullmatch(r"[AB]", more[0][0]) and rows[-1][0]:
            rows.append([""] * len(more[0]))
        rows[-1] = [one_line(f"{upper} {lower}") for upper, lower in zip(rows[-1], more.pop(0), strict=True)]
    rows += more
    return True
