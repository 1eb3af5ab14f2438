"""Reads one cell of a width table: tiers in prose, a flat width, or a multiple of other columns."""

import re
from typing import NamedTuple

from widthdesk.importing.grammar import FIGURE, MARK, MULTIPLE_WORD, MULTIPLE_WORDS, PRICE, figure, pattern
from widthdesk.importing.result import Data
from widthdesk.values.pasted_tiers import AFTER_PRICE, BEFORE_PRICE

_EDGES = [
    *((edge, pattern(rf"(?:is |are |of )?(?:{words})\s*+({PRICE})")) for edge, words in BEFORE_PRICE.items()),
    *(
        (edge, pattern(rf"(?:is |are |of )?({PRICE}) {words}\b(?! than)"))
        for edge, words in AFTER_PRICE.items()
    ),
]
_OPPOSITE = {"above": "through", "from": "below", "below": "from", "through": "above"}

_WIDTH = rf"(?P<width>{PRICE})(?:{MARK})?(?: wide)?"
_BID = r"(?:the |a )?bids?(?: prices?)? "
_FLAT = pattern(rf"{_WIDTH}(?: (?:for (?:all|any) bids?|regardless of (?:the )?bid))?")
_CLAUSE = pattern(rf"{_WIDTH},? (?:if|where|when|for) {_BID}")
_UNLESS = pattern(rf"{_WIDTH},? unless {_BID}")
_THEN = pattern(
    r",? (?:in which case|then) (?:it|the (?:bid[-/\s]\s*ask )?(?:differential|width)) "
    rf"(?:is|will be|shall be) {_WIDTH}"
)
_BUT = pattern(r",? (?:but|and) ")
_NEXT = pattern(rf"(?:{MARK})?[,;.]?[^\S\t]*+(?:and )?")
_ROW = r"row (?P<{}>[A-Z])\b"
_MULTIPLE = pattern(
    rf"(?:(?P<multiple>{FIGURE})\s?(?:x|times)|(?P<word>same as|{MULTIPLE_WORD})) "
    rf"(?:{_ROW.format('row')},? )?col(?:umns?|\.) "
    r"(?P<columns>[0-9]{1,2}(?:(?:,\s*(?:or )?| or )[0-9]{1,2}(?![0-9.]|\s?x))*)"
    rf"(?:,? {_ROW.format('row_after')})?(?P<applicable>,? as applicable)?"
)
_WORDS = {"same": "1", **MULTIPLE_WORDS}


class ReadCell(NamedTuple):
    """A cell's data and its span in the text. For a multiple, also the row and the columns that it names."""

    data: Data
    start: int
    end: int
    row: str = ""
    columns: tuple[int, ...] = ()


def read_cell(text: str, start: int, limit: int) -> ReadCell | None:
    """The cell that begins at `start`, as far as it is understood. No edge is filled in or moved."""
    match = _MULTIPLE.match(text, start, limit)
    if match:
        return ReadCell(
            data={"multiple": match["multiple"] or _WORDS[match["word"].split()[0].lower()]},
            start=start,
            end=match.end(),
            row=(match["row"] or match["row_after"] or "").upper(),
            columns=tuple(int(number) for number in re.findall(r"\d+", match["columns"])),
        )
    tiers, end = _read_tiers(text, start, limit)
    if tiers:
        return ReadCell({"tiers": tiers}, start, end)
    flat = _FLAT.match(text, start, limit)
    if flat is None or re.match(r",?\s+(?:if|where|when|for|unless)\b", text[flat.end() : flat.end() + 40]):
        return None
    return ReadCell({"width": figure(flat["width"])}, start, flat.end())


def _read_tiers(text: str, start: int, limit: int) -> tuple[list[Data], int]:
    """Reads clauses like “$1 if the bid is below $2”, up to a tier with no upper edge, and where they end."""
    tiers, end = _read_unless(text, start, limit)
    while not tiers or "through" in tiers[-1] or "below" in tiers[-1]:
        gap = _NEXT.match(text, end, limit)
        clause = _CLAUSE.match(text, gap.end() if gap else end, limit)
        if not clause:
            break
        edges, edges_end = _read_edges(text, clause.end(), limit)
        if not edges:
            break
        tiers.append({**edges, "width": figure(clause["width"])})
        end = edges_end
    return tiers, end


def _read_unless(text: str, start: int, limit: int) -> tuple[list[Data], int]:
    """Reads a width with an exception for high or for low bids as two tiers, and where they end."""
    usual = _UNLESS.match(text, start, limit)
    if not usual:
        return [], start
    edges, end = _read_edges(text, usual.end(), limit)
    exception = _THEN.match(text, end, limit)
    if not (edges and exception):
        return [], start
    edge, price = next(iter(edges.items()))
    usual_tier = {_OPPOSITE[edge]: price, "width": figure(usual["width"])}
    other_tier = {**edges, "width": figure(exception["width"])}
    if edge in ("above", "from"):
        return [usual_tier, other_tier], exception.end()
    return [other_tier, usual_tier], exception.end()


def _read_edges(text: str, start: int, limit: int) -> tuple[Data, int]:
    """Reads a tier's edges, as in “is at least $2 but does not exceed $5”, and where they end."""
    edges: Data = {}
    place = end = start
    while found := _edge_at(text, place, limit):
        edge, match = found
        if edge in edges:
            break
        edges[edge] = figure(match[1])
        end = match.end()
        conjunction = _BUT.match(text, end, limit)
        if not conjunction:
            break
        place = conjunction.end()
    return edges, end


def _edge_at(text: str, place: int, limit: int) -> tuple[str, re.Match[str]] | None:
    for edge, words in _EDGES:
        match = words.match(text, place, limit)
        if match:
            return edge, match
    return None
