"""Lists of classes, as people type or paste them."""

import re
from datetime import date
from itertools import pairwise

from circulars.directory import classes_on
from circulars.series import parse_symbol
from core.values import BadValue, quoted
from relief.content import MAX_CLASSES
from relief.models.requests import some_of

_HEADINGS = {"symbol", "symbols", "class", "classes", "ticker", "tickers", "underlying"}


def parse_symbols(text: str, today: date) -> list[str]:
    """Apart by commas, spaces or lines. Of a pasted table with names, the first column."""
    rows = [[cell.strip() for cell in line.split("\t")] for line in text.splitlines() if line.strip()]
    if any(_is_name(cell) for row in rows for cell in row[1:]):
        rows = [row[:1] for row in rows]
    if len(rows) > 1 and rows[0][0].lower().rstrip(":") in _HEADINGS:
        del rows[0]
    phrases = [part.split() for row in rows for cell in row for part in re.split(r'[,;|"“”•]|\band\b', cell)]
    if sum(map(len, phrases)) > MAX_CLASSES:
        raise BadValue(f"That is over {MAX_CLASSES:,} classes. Give fewer, or choose all classes.")
    symbols, strange = [], []
    for word in _with_share_classes(phrases, today):
        try:
            symbols.append(parse_symbol(word))
        except BadValue:
            strange.append(quoted(word))
    if strange:
        raise BadValue(f"Not a symbol: {some_of(strange, 10)}. Give only classes or roots, like IBM or SPXW.")
    return symbols


def _is_name(cell: str) -> bool:
    return " " in cell or cell not in (cell.upper(), cell.lower())


def _with_share_classes(phrases: list[list[str]], today: date) -> list[str]:
    """BRK B is one class, since the directory has BRKB and no BRK. IBM F is two."""
    pairs = {(a.upper(), b.upper()) for words in phrases for a, b in pairwise(words) if len(b) == 1}
    listed = classes_on(today, [name for a, b in pairs for name in (a, a + b)]) if pairs else {}
    joined: list[str] = []
    for words in phrases:
        for before, word in pairwise(["", *words]):
            if (
                len(word) == 1
                and before
                and (before + word).upper() in listed
                and before.upper() not in listed
            ):
                joined[-1] += word
            else:
                joined.append(word)
    return joined
