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
            _learn(facts, "underlying", named[1])
            _learn(facts, "underlying_last", cells[1])
        # `Stock quote and option quote for IBM on 2/1/13 10:15:00`
        if title := _TITLE.fullmatch(cells[0]):
            _learn(facts, "underlying", title[1])
            _learn(facts, "date", title[2] or "")
        # A moment with no label: `Jan 24 2011 @ 14:03 ET`.
        for opening in (cells[0], ", ".join(cells[:2])):
            if ":" in opening:
                _learn(facts, "date", opening)
        pairs = [(label, value) for label, _, value in (cell.partition(":") for cell in cells)]
        # A date's own comma may have been left without quotation marks.
        pairs += [(label, f"{value}, {rest}") for (label, value), rest in zip(pairs, cells[1:], strict=False)]
        # The underlying's quote may be a table of one row.
        if not any(map(_PRICE.fullmatch, cells)):
            pairs += [pair for pair in zip(row.cells, below.cells, strict=False) if _PRICE.fullmatch(pair[1])]
        for label, value in [*pairs, *pairwise(cells)]:
            if kind := _LABELS.get(label.strip(" :").lower()):
                _learn(facts, kind, value.strip())
    return facts


def _as_offset(match: re.Match[str]) -> str:
    """A browser outside America writes New York's zone as GMT-4."""
    return f"{match[1].replace('−', '-')}{match[2]:0>2}{match[3] or ':00'}"


def _in_english(match: re.Match[str]) -> str:
    months = zip(_MONTH_STARTS, MONTH_NAMES, strict=True)
    month = next((name for start, name in months if re.match(start, match[2].lower())), match[2])
    return f"{match[1]} {month} {match[3]} "


def _learn(facts: dict[str, str], kind: str, value: str) -> None:
    with suppress(BadValue):
        if kind == "date":
            value = re.sub(r"([ap])\.\s?m\.", r"\1m", _FOREIGN_DATE.sub(_in_english, value))
            facts.setdefault(kind, parse_when(_GMT_OFFSET.sub(_as_offset, value)).isoformat())
        elif kind == "underlying":
            facts.setdefault(kind, parse_series(value).root)
        elif _PRICE.fullmatch(value):
            facts.setdefault(kind, value)
