"""A PDF's pages as text: a ruled table's row is one line, with tabs between its cells."""

import math
import re

from pdfplumber.page import Page

from widthdesk.importing.band_tables import RANGE
from widthdesk.importing.cleaning import clean
from widthdesk.importing.grammar import MARK, one_line
from widthdesk.importing.pdf_page import MARGIN, Grid, Line, blocks_of
from widthdesk.importing.relief_table import ROW_START
from widthdesk.importing.width_table import ROW_LABELS

PARAGRAPH_GAP = 0.6
# A browser prints the time and the page's title at the head, and its address and "1/2" at the foot.
_BROWSER_HEAD = re.compile(r"\d{1,4}[/.-]\d\d?[/.-]\d{1,4},? \d\d?:\d\d(?:\s[AP]M)?(?:  [^$]*)?")


def pages_to_text(pages: list[Page]) -> str:
    written: list[str | Grid] = []
    margins: set[str] = set()
    open_grid = None
    for page in pages:
        blocks = [block for block in blocks_of(page) if not _is_furniture(block, page, margins)]
        if open_grid and blocks and isinstance(blocks[0], Grid) and _continue(open_grid, blocks[0]):
            del blocks[0]
        elif blocks:
            open_grid = None
        for before, block in zip([None, *blocks], blocks, strict=False):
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


def _is_furniture(block: Line | Grid, page: Page, seen: set[str]) -> bool:
    """A page's number, or a running head or foot after its first appearance."""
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


def _continue(grid: Grid, rest: Grid) -> bool:
    """Adds a table's rest from the next page, less repeated headings. A row cut in two is joined."""
    if len(grid.lefts) != len(rest.lefts) or math.dist(grid.lefts, rest.lefts) > 5:
        return False
    rows = grid.rows
    more = [row for row in rest.rows if row not in rows[:2]]
    line = clean("\t".join(more[0])) if more else ""
    starts_row = RANGE.match(line) or (ROW_START.match(line) and any(more[0][:2])) or line.startswith("Bid")
    if more and not starts_row and not any(label.search(line) for label in ROW_LABELS.values()):
        if re.fullmatch(r"[AB]", more[0][0]) and rows[-1][0]:
            rows.append([""] * len(more[0]))
        rows[-1] = [one_line(f"{upper} {lower}") for upper, lower in zip(rows[-1], more.pop(0), strict=True)]
    rows += more
    return True
