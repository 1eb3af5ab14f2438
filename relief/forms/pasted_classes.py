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
_SEPARATOR = re.compile(r"[,;|]|\band\b")
_ALL_BUT_SOME = re.compile(r"\s*(all|every\w*)\b[\s,(]*([-–−~!]|ex\b)", re.IGNORECASE)


def parse_symbols(text: str, today: date) -> list[str]:
    """Reads symbols that commas, spaces or lines separate; of a pasted table, only the column of symbols."""
    lines = [line for line in text.translate(_INVISIBLE).splitlines() if line.strip()]
    # A phrase is the words between two separators. Only within one can two words be one class.
    phrases = []
    for cell in _symbol_cells(lines):
        phrases += [part.split() for part in _SEPARATOR.split(cell)]
    if sum(map(len, phrases)) > MAX_CLASSES:
        raise BadValue(f"That is over {MAX_CLASSES:,} classes. Give fewer, or choose all classes.")
    symbols = []
    not_symbols = []
    for word in _with_share_classes(phrases, today):
        try:
            symbols.append(parse_symbol(word))
        except BadValue:
            not_symbols.append(quoted(word))
    if _ALL_BUT_SOME.match(text):
        # A symbol's own punctuation is dropped, so “all -SPX” would be two classes.
        raise BadValue(f"{quoted(text)} is not a list of classes. {ALL_EXCEPT}")
    if not_symbols:
        raise BadValue(
            f"Not a symbol: {some_of(not_symbols, 10)}. Give only classes or roots, like IBM or SPXW."
        )
    return symbols


def _symbol_cells(lines: list[str]) -> list[str]:
    """The cells that hold symbols: of a table only the symbols' column, and of any other text all.

    A table is known by a heading over its symbols, or by a company's name in most rows' second cell.
    """
    if not lines:
        return []
    tabbed = any("\t" in line for line in lines)
    separator = "\t" if tabbed else "[,;]"
    rows = [[cell.strip() for cell in re.split(separator, line)] for line in lines]
    several_rows = len(rows) > 1

    symbol_columns = []
    if several_rows:
        symbol_columns = [index for index, cell in enumerate(rows[0]) if _HEADING.fullmatch(cell)]
    if symbol_columns and (tabbed or len(rows[0]) > 1):
        cells = []
        for row in rows[1:]:
            cells += [row[index] for index in symbol_columns if index < len(row)]
        return cells

    rows_with_a_name = [row for row in rows if len(row) > 1 and _is_company_name(row[1])]
    if len(rows_with_a_name) > len(rows) / 2 and (tabbed or several_rows):
        return [row[0] for row in rows]

    body = rows[1:] if symbol_columns else rows
    return [cell for row in body for cell in row]


def _is_company_name(cell: str) -> bool:
    """Whether the cell has both capitals and small letters, and is no list like "IBM and KO"."""
    return cell not in (cell.upper(), cell.lower()) and " and " not in f" {cell}"


def _with_share_classes(phrases: list[list[str]], today: date) -> list[str]:
    """The words of all the phrases, with each share class joined to its symbol."""
    share_classes = _share_classes(phrases, today)
    joined: list[str] = []
    for words in phrases:
        for before, word in pairwise(["", *words]):
            if (before.upper(), word.upper()) in share_classes:
                joined[-1] += word
            else:
                joined.append(word)
    return joined


def _share_classes(phrases: list[list[str]], today: date) -> set[tuple[str, str]]:
    """The pairs of a word and the letter after it that are one class, in capitals.

    BRK B is one class, since the directory has BRKB and no BRK. IBM F is two.
    """
    pairs: set[tuple[str, str]] = set()
    for words in phrases:
        pairs.update((word.upper(), after.upper()) for word, after in pairwise(words) if len(after) == 1)
    if not pairs:
        return set()
    directory = current_rulebook().classes

    def is_listed(symbol: str) -> bool:
        return any(option_class.starts <= today for option_class in directory.get(symbol, ()))

    return {(word, letter) for word, letter in pairs if is_listed(word + letter) and not is_listed(word)}
