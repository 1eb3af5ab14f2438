"""Turns a PDF's pages into text. A ruled table's row becomes one line, with tabs between its cells."""

import math
import re

from pdfplumber.page import Page

from widthdesk.importing.band_tables import RANGE
from widthdesk.importing.cleaning import clean
from widthdesk.importing.grammar import MARK, one_line
from widthdesk.importing.pdf_page import MARGIN, Grid, TextLine, blocks_of
from widthdesk.importing.relief_table import ROW_START
from widthdesk.importing.width_table import ROW_LABELS

PARAGRAPH_GAP = 0.6
# A browser prints the time and the page's title at the head, and its address and "1/2" at the foot.
_BROWSER_HEAD = re.compile(r"\d{1,4}[/.-]\d\d?[/.-]\d{1,4},? \d\d?:\d\d(?:\s[AP]M)?(?:  [^$]*)?")


def pages_to_text(pages: list[Page]) -> str:
    """The pages' text, without running heads and feet, and with tables joined across page breaks."""
    written: list[str | Grid] = []
    seen_in_margins: set[str] = set()
    # The last table, for as long as the next page may continue it.
    open_grid = None
    for page in pages:
        blocks = [block for block in blocks_of(page) if not _is_skipped(block, page, seen_in_margins)]
        if open_grid and blocks and isinstance(blocks[0], Grid) and _join_tables(open_grid, blocks[0]):
            del blocks[0]
        elif blocks:
            open_grid = None
        previous: TextLine | Grid | None = None
        for block in blocks:
            if _starts_paragraph(block, previous):
                written.append("")
            if isinstance(block, Grid):
                written.append(block)
                open_grid = block
            else:
                written.append(block.text)
                # Only footnotes can come between a table and its rest on the next page.
                if not isinstance(previous, TextLine) and not re.match(MARK, block.text):
                    open_grid = None
            previous = block
    text = "\n".join(part if isinstance(part, str) else _table_text(part) for part in written)
    return re.sub(r"[\x00-\x08\x0b-\x1f\ud800-\udfff]", "", text).strip("\n")


def _starts_paragraph(block: TextLine | Grid, previous: TextLine | Grid | None) -> bool:
    if not isinstance(previous, TextLine):
        return True
    line_height = previous.bottom - previous.top
    return block.top - previous.bottom > PARAGRAPH_GAP * line_height


def _table_text(grid: Grid) -> str:
    return "\n".join("\t".join(row) for row in grid.rows)


def _is_skipped(block: TextLine | Grid, page: Page, seen: set[str]) -> bool:
    """Whether a block is an empty table, a page number, or a running head or foot that was seen before.

    Adds each line in a margin to `seen`.
    """
    if isinstance(block, Grid):
        return not block.rows
    if MARGIN * page.height < block.bottom and block.top < (1 - MARGIN) * page.height:
        return False
    browser_foot = rf"(?:\S+  )?{page.page_number}/{len(page.pdf.pages)}"
    if _BROWSER_HEAD.fullmatch(block.text) or re.fullmatch(browser_foot, block.text):
        return True
    key = f"{round(block.top)} {re.sub(r'(?i)page [0-9]+', 'page', block.text)}"
    repeated = key in seen and "$" not in key
    seen.add(key)
    return repeated or bool(re.fullmatch(rf"(?i)(?:page )?{page.page_number}(?: of \d+)?", block.text))


def _join_tables(grid: Grid, rest: Grid) -> bool:
    """Adds to a table its rest from the next page, and returns False if their columns don't line up.

    Repeated headings are dropped, and a row that the page break cut in two is joined.
    """
    if len(grid.lefts) != len(rest.lefts) or math.dist(grid.lefts, rest.lefts) > 5:
        return False
    rows = grid.rows
    more = [row for row in rest.rows if row not in rows[:2]]
    if more and not _starts_row(more[0]):
        lower_half = more.pop(0)
        if re.fullmatch(r"[AB]", lower_half[0]) and rows[-1][0]:
            rows.append([""] * len(lower_half))
        rows[-1] = [one_line(f"{upper} {lower}") for upper, lower in zip(rows[-1], lower_half, strict=True)]
    rows += more
    return True


def _starts_row(cells: list[str]) -> bool:
    """Whether the cells begin a row of a band, relief or width table, rather than end one."""
    line = clean("\t".join(cells))
    if RANGE.match(line) or line.startswith("Bid"):
        return True
    if ROW_START.match(line) and any(cells[:2]):
        return True
    return any(label.search(line) for label in ROW_LABELS.values())
