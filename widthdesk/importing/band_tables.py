"""Reads the APR and OEPW tables: ranges of bids, with a figure for each column."""

import re
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from widthdesk.documents.parts import APR, OEPW, ONLY_ROW
from widthdesk.importing.grammar import FIGURE, MARK, figure, pattern
from widthdesk.importing.headings import read_headings
from widthdesk.importing.result import Data
from widthdesk.importing.scan import Scan

CENT = Decimal("0.01")
_AMOUNT = rf"(?:\$\s?)?{FIGURE}"
RANGE = pattern(
    rf"(?<![\w.$-])(?:(?P<low>{_AMOUNT})\s*+(?:-++|to)\s*+(?P<high>{_AMOUNT})"
    rf"|(?P<sign>[<>]\s?=?|over|above|under|below)\s*+(?P<edge>{_AMOUNT})"
    rf"|(?P<least>{_AMOUNT})\s?(?:\+|(?:and|or|&) (?:above|over|up|more|higher|greater)))"
)
_VALUE = pattern(rf"\s++(?P<value>{_AMOUNT})(?:{MARK})?(?!\S)")
_SPACE = re.compile(r"\s*+")
_TOP = pattern(r"(?:^\t*|(?<=:)\s)(?-i:Bid|BID)(?: prices?| range)?\b")
TABLE_WORDS = {
    APR: pattern(r"acceptable price range(?: \(APR\))?|\bAPR\b"),
    OEPW: pattern(r"opening exchange prescribed width(?: \(OEPW\))?|\bOEPW\b"),
}
_SIGNS = {">": "above", "over": "above", ">=": "from", "<": "below", "under": "below", "<=": "through"}
HEADINGS_LENGTH = 3000


class BandRow(NamedTuple):
    """A range of bids, as a tier's edges, with its figure in each column."""

    edges: Data
    figures: list[str]


def read_band_tables(scan: Scan) -> None:
    """Adds to the scan's data each band table that the text has."""
    place = 0
    while top := _TOP.search(scan.text, place):
        first = RANGE.search(scan.text, top.end(), top.end() + HEADINGS_LENGTH)
        place = top.end()
        if first is None or re.search(r"[.:]\s|\x01", scan.text[top.end() : first.start()]):
            continue
        headings = scan.text[top.end() : first.start()]
        kind = _kind(headings, scan.text[: top.start()])
        if kind is None or scan.columns(kind):
            return
        rows, place = _read_rows(scan, first.start())
        if not rows:
            place = first.end()
            continue
        count = len(rows[0].figures)
        headings = TABLE_WORDS[kind].sub("", headings)
        columns: list[Data]
        if count == 1 and not headings.strip():
            columns = [{"default": True}]
        else:
            columns = read_headings(scan, top.start(), first.start(), count=count, text=headings)
        _close_cent_gaps([row.edges for row in rows])
        for index, column in enumerate(columns):
            tiers = [{**row.edges, "width": row.figures[index]} for row in rows]
            columns[index] = {"number": index + 1, **column, "rows": {ONLY_ROW: {"tiers": tiers}}}
        scan.data.setdefault("tables", {})[kind] = {"columns": columns}
        scan.flag_marks(first.start(), place)
        scan.mark_read(top.start(), place)


def _kind(headings: str, before: str) -> str | None:
    """Whether a table is the APR or the OEPW, by its headings or else by the text before it."""
    named = [kind for kind, name in TABLE_WORDS.items() if name.search(headings)]
    mentions = named or [name.lower() for name in re.findall(r"\b(?:APR|OEPW)\b", before)]
    return mentions[-1] if mentions and len(named) < 2 else None


def _read_rows(scan: Scan, place: int) -> tuple[list[BandRow], int]:
    """The rows that start at `place`, and where they end. The first sets the number of columns."""
    rows: list[BandRow] = []
    while bids := _range_after(scan.text, place):
        count = len(rows[0].figures) if rows else None
        figures, place = _read_figures(scan.text, bids.end(), count)
        rest_of_line = scan.text[place : scan.line_end(place)].lstrip()
        is_complete = bool(figures) and (count is None or len(figures) == count)
        if is_complete and (not rest_of_line or RANGE.match(rest_of_line)):
            rows.append(BandRow(_edges(bids), figures))
        else:
            place = scan.line_end(place)
            scan.flag(bids.start(), place, "This row doesn't have one plain figure for each column.")
    return rows, place


def _range_after(text: str, place: int) -> re.Match[str] | None:
    """The range of bids that comes next, after any white space."""
    space = _SPACE.match(text, place)
    return RANGE.match(text, space.end() if space else place)


def _read_figures(text: str, place: int, count: int | None) -> tuple[list[str], int]:
    """Reads up to `count` figures, stopping at the next row's range of bids, and where they end."""
    figures: list[str] = []
    while len(figures) != count:
        match = _VALUE.match(text, place)
        if not match or RANGE.match(text, match.start("value")):
            break
        figures.append(figure(match["value"]))
        place = match.end()
    return figures, place


def _edges(bids: re.Match[str]) -> Data:
    if bids["low"]:
        return {"from": figure(bids["low"]), "through": figure(bids["high"])}
    if bids["least"]:
        return {"from": figure(bids["least"])}
    sign = "".join(bids["sign"].lower().split())
    return {_SIGNS.get(sign, sign): figure(bids["edge"])}


def _close_cent_gaps(ranges: list[Data]) -> None:
    """Closes one-cent gaps between tiers, in place.

    1.99 and 2.00 meet at 2, which is in the upper tier. 5.00 and 5.01 meet at 5, which is in the lower.
    """
    for lower, upper in pairwise(ranges):
        if (
            "through" in lower
            and "from" in upper
            and Decimal(upper["from"]) - Decimal(lower["through"]) == CENT
        ):
            if lower["through"].endswith(("9", "4")):
                del lower["through"]
                lower["below"] = upper["from"]
            else:
                del upper["from"]
                upper["above"] = lower["through"]
