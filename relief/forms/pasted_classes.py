"""Lists of classes, as people type or paste them."""

import re
from datetime import date
from itertools import pairwise

from core.rulebooks import current_rulebook
from relief.api.serializers.requests import MAX_CLASSES
from widthdesk.exceptions import BadValue
from widthdesk.values.class_lists import ALL_EXCEPT
from widthdesk.values.series import parse_symbol
from widthdesk.values.text import quoted, some_of

_INVISIBLE = str.maketrans("", "", '\ufeff\u200b"“”•')
_HEADING = re.compile(r"((option|stock|underlying) )?(symbols?|class(es)?|tickers?):?", re.IGNORECASE)


def parse_symbols(text: str, today: date) -> list[str]:
    """Reads symbols that commas, spaces or lines separate; of a pasted table, only the column of symbols."""
    cells = _symbol_cells([line for line in text.translate(_INVISIBLE).splitlines() if line.strip()])
    phrases = [part.split() for cell in cells for part in re.split(r"[,;|]|\band\b", cell)]
    if sum(map(len, phrases)) > MAX_CLASSES:
        raise BadValue(f"That is over {MAX_CLASSES:,} classes. Give fewer, or choose all classes.")
    symbols, strange = [], []
    for word in _with_share_classes(phrases, today):
        try:
            symbols.append(parse_symbol(word))
        except BadValue:
            strange.append(quoted(word))
    if re.match(r"\s*(all|every\w*)\b[\s,(]*([-–−~!]|ex\b)", text, re.IGNORECASE):
        # A symbol's own punctuation is dropped, so “all -SPX” would be two classes.
        raise BadValue(f"{quoted(text)} is not a list of classes. {ALL_EXCEPT}")
    if strange:
        raise BadValue(f"Not a symbol: {some_of(strange, 10)}. Give only classes or roots, like IBM or SPXW.")
    return symbols


def _symbol_cells(lines: list[str]) -> list[str]:
    """A table shows by a heading over its symbols, or by a company's name in each row's second cell."""
    tabbed = any("\t" in line for line in lines)
    rows = [[cell.strip() for cell in re.split("\t" if tabbed else "[,;]", line)] for line in lines]
    headed = [index for index, cell in enumerate(rows[0]) if _HEADING.fullmatch(cell)] if rows[1:] else []
    if headed and (tabbed or len(rows[0]) > 1):
        return [row[index] for row in rows[1:] for index in headed if index < len(row)]
    if (
        rows
        and 2 * sum(len(row) > 1 and _is_name(row[1]) for row in rows) > len(rows)
        and (tabbed or rows[1:])
    ):
        return [row[0] for row in rows]
    return [cell for row in rows[bool(headed) :] for cell in row]


def _is_name(cell: str) -> bool:
    return cell not in (cell.upper(), cell.lower()) and " and " not in f" {cell}"


def _with_share_classes(phrases: list[list[str]], today: date) -> list[str]:
    """Joins a share class to its symbol.

    BRK B is one class, since the directory has BRKB and no BRK. IBM F is two.
    """
    pairs = {(a.upper(), b.upper()) for words in phrases for a, b in pairwise(words) if len(b) == 1}
    directory = current_rulebook().classes if pairs else {}
    names = {name for a, b in pairs for name in (a, a + b)}
    listed = {name for name in names if any(each.starts <= today for each in directory.get(name, ()))}
    share_classes = {(a, b) for a, b in pairs if a + b in listed and a not in listed}
    joined: list[str] = []
    for words in phrases:
        for before, word in pairwise(["", *words]):
            if (before.upper(), word.upper()) in share_classes:
                joined[-1] += word
            else:
                joined.append(word)
    return joined
