"""What the rows above the header say, as Cboe's and thinkorswim's do: the time and the underlying's quote."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

from widthdesk.exceptions import BadValue
from widthdesk.tablefiles import Row
from widthdesk.values.clock import parse_when
from widthdesk.values.dates import MONTH_NAMES
from widthdesk.values.series import parse_series

_PRICE = re.compile(r"\$?\.?\d[\d,.]*")
_TITLE = re.compile(r".*\bquotes? for (\S+)(?: on (.+))?", re.IGNORECASE)
_GMT_OFFSET = re.compile(r"(?:GMT|UTC)([-+−])(\d{1,2})(:\d\d)?$")
# Cboe's page writes its date in the browser's language: `3 de marzo de 2025, 13:35`, `3. März 2025 um 13:35`.
_FOREIGN_DATE = re.compile(r"^(\d{1,2})(?:\.|er)? (?:de )?([^\W\d]+)\.? (?:de )?(\d{4})(?:\D+(?=\d+:))?")
# How the months start in Spanish, Portuguese, French, Italian, German and Dutch.
_MONTH_STARTS = (
    "ene|jan|gen", "f[eé][bv]", "m[aä]a?r", "a[bpv]r", "ma[yig]|mei", "jun|juin|giu",
    "jul|juil|lug", "a[guo]", "se[pt]", "o[ckut]t", "nov", "d[eéi][cz]",
)  # fmt: skip
_LABELS = {
    "bid": "underlying_bid",
    "ask": "underlying_ask",
    "last": "underlying_last",
    "symbol": "underlying",
    "underlying": "underlying",
    "date": "date",
    "quote date": "date",
    "as of": "date",
}


def read_preamble(rows: Sequence[Row]) -> dict[str, str]:
    """What the rows above the header give, by kind of column.

    An export's date is not taken for the quotes'.
    """
    facts: dict[str, str] = {}
    for row, below in pairwise([*rows, Row(0, [])]):
        cells = row.filled
        # `SPX (S&P 500 INDEX),1290.59`: the underlying and its last sale.
        named = re.fullmatch(r"([$^.]?[A-Z][A-Z0-9./]{0,7}) \(.*\)", cells[0])
        if named and len(cells) > 1 and _PRICE.fullmatch(cells[1]):
            _add_fact(facts, "underlying", named[1])
            _add_fact(facts, "underlying_last", cells[1])
        # `Stock quote and option quote for IBM on 2/1/13 10:15:00`
        title = _TITLE.fullmatch(cells[0])
        if title:
            _add_fact(facts, "underlying", title[1])
            _add_fact(facts, "date", title[2] or "")
        # A moment with no label: `Jan 24 2011 @ 14:03 ET`.
        for opening in (cells[0], ", ".join(cells[:2])):
            if ":" in opening:
                _add_fact(facts, "date", opening)
        for label, value in _labelled_values(row, below):
            kind = _LABELS.get(label.strip(" :").lower())
            if kind:
                _add_fact(facts, kind, value.strip())
    return facts


def _labelled_values(row: Row, below: Row) -> list[tuple[str, str]]:
    """Every pair in a row that could be a label and its value."""
    cells = row.filled
    pairs = []
    for cell in cells:
        label, _, value = cell.partition(":")
        pairs.append((label, value))
    # A date's own comma may have been left without quotation marks.
    pairs += [(label, f"{value}, {rest}") for (label, value), rest in zip(pairs, cells[1:], strict=False)]
    # The underlying's quote may be a table of one row.
    if not any(map(_PRICE.fullmatch, cells)):
        pairs += [pair for pair in zip(row.cells, below.cells, strict=False) if _PRICE.fullmatch(pair[1])]
    return [*pairs, *pairwise(cells)]


def _as_offset(match: re.Match[str]) -> str:
    """Rewrites GMT-4, which a browser outside America writes for New York's zone, as -04:00."""
    return f"{match[1].replace('−', '-')}{match[2]:0>2}{match[3] or ':00'}"


def _in_english(match: re.Match[str]) -> str:
    months = zip(_MONTH_STARTS, MONTH_NAMES, strict=True)
    month = next((name for start, name in months if re.match(start, match[2].lower())), match[2])
    return f"{match[1]} {month} {match[3]} "


def _add_fact(facts: dict[str, str], kind: str, value: str) -> None:
    """Adds a value to `facts`, if it can be read and is the first of its kind."""
    with suppress(BadValue):
        if kind == "date":
            value = re.sub(r"([ap])\.\s?m\.", r"\1m", _FOREIGN_DATE.sub(_in_english, value))
            facts.setdefault(kind, parse_when(_GMT_OFFSET.sub(_as_offset, value)).isoformat())
        elif kind == "underlying":
            facts.setdefault(kind, parse_series(value).root)
        elif _PRICE.fullmatch(value):
            facts.setdefault(kind, value)
