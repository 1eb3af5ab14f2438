"""Classes as people type or paste them: a list, or just one.

Every box, parameter and flag reads them here. The directory tells `BRK B`, one class, from `IBM F`, two.
"""

import re
from collections.abc import Container, Sequence
from typing import Protocol

from widthdesk.exceptions import BadValue
from widthdesk.values.series import parse_symbol
from widthdesk.values.text import quoted, some_of

MAX_CLASSES = 10_000
ALL_EXCEPT = "For all classes but some, choose all classes and name the others as exceptions."

_INVISIBLE = str.maketrans("", "", '\ufeff\u200b"“”•')
_HEADING = re.compile(r"((option|stock|underlying) )?(symbols?|class(es)?|tickers?):?", re.IGNORECASE)
_SEPARATOR = re.compile(r"[,;|]|\band\b|\s&\s")
_ALL_BUT_SOME = re.compile(r"\s*(all|every\w*)\b[\s,(]*([-–−~!]|ex\b)", re.IGNORECASE)
# For sentences without ALL, such as “not SPX”. Those with it need no word here: see `doubt_about_all`.
_SENTENCE_WORDS = frozenset(
    "APART BESIDES BUT CLASSES EVERY EXCEPT EXCL EXCLUDE EXCLUDED MINUS NOT OPTIONS OTHER OTHERS SYMBOLS "
    "THAN WITHOUT".split()
)


class Directory(Protocol):
    """The classes and roots on file. A Rulebook is one."""

    @property
    def classes(self) -> Container[str]: ...

    @property
    def roots(self) -> Container[str]: ...


def read_classes(text: str, directory: Directory) -> list[str]:
    """Reads symbols that commas, spaces or lines separate, and gives each once, in its standard spelling.

    Of a pasted table, only the column of symbols is read.
    """
    lines = [line for line in text.translate(_INVISIBLE).splitlines() if line.strip()]
    # A phrase is the words between two separators. Only within one can two words be one class.
    phrases = []
    for cell in _symbol_cells(lines):
        phrases += [part.split() for part in _SEPARATOR.split(cell)]
    if sum(map(len, phrases)) > MAX_CLASSES:
        raise BadValue(f"That is over {MAX_CLASSES:,} classes. Give fewer.")
    if _ALL_BUT_SOME.match(text):
        # A symbol's own punctuation is dropped, so “all -SPX” would be two classes.
        raise BadValue(f"{quoted(text)} is not a list of classes. Name each class that you mean.")
    symbols = []
    not_symbols = []
    for words in phrases:
        for word in _with_share_classes(words, directory):
            try:
                symbols.append(parse_symbol(word))
            except BadValue:
                not_symbols.append(quoted(word))
    if not_symbols:
        raise BadValue(
            f"Not a symbol: {some_of(not_symbols, 10)}. Give only classes or roots, like IBM or SPXW."
        )
    return list(dict.fromkeys(symbols))


def read_class(value: object, directory: Directory) -> str:
    """Reads one class or root. Two are refused, where `parse_symbol` would join them."""
    if isinstance(value, str):
        refuse_several(value, directory)
    return parse_symbol(value)


def refuse_several(text: str, directory: Directory) -> None:
    """Raises BadValue if text that should be one symbol is a list of them. Any other text passes."""
    words = _SEPARATOR.sub(" ", text).split()
    if len(words) < 2 or not all(map(_spelling, words)) or _is_known(_spelling(text), directory):
        return
    # RDS A may be a class that the directory lacks.
    only_letters_follow = all(len(word) == 1 for word in words[1:]) and not _SEPARATOR.search(text)
    if only_letters_follow and not _is_known(_spelling(words[0]), directory):
        return
    raise BadValue(
        f"{quoted(text)} is more than one symbol. Give one at a time or, if it is one, write it as one word."
    )


def why_not_classes(symbols: Sequence[str], classes: Container[str]) -> str:
    """The error message for a list that holds words in place of classes, or else an empty string."""
    for symbol in symbols:
        if symbol in _SENTENCE_WORDS and symbol not in classes:
            return (
                f"“{symbol.lower()}” is a word, not a class: every symbol in this list counts. {ALL_EXCEPT}"
            )
    if list(symbols) == ["ALL"] and "ALL" not in classes:
        return (
            "Is “all” every class, or the symbol ALL? Choose all classes, or add ALL to the directory first."
        )
    return ""


def doubt_about_all(symbols: Sequence[str], directory: Directory) -> str:
    """A warning for a list that may be a sentence, like “all less SPX”, or else an empty string.

    ALL is also a stock, so only a person can tell.
    """
    if "ALL" not in symbols:
        return ""
    unknown = [symbol for symbol in symbols if symbol != "ALL" and not _is_known(symbol, directory)]
    if not unknown:
        return ""
    return (
        f"ALL is read as one stock's symbol, not as all classes, and the directory lacks {some_of(unknown)}. "
        "If this was meant as a sentence, it won't do what it says: only the symbols that it names count."
    )


def _spelling(text: str) -> str:
    """The text's standard spelling as one symbol, or an empty string if it has none."""
    try:
        return parse_symbol(text)
    except BadValue:
        return ""


def _is_known(symbol: str, directory: Directory) -> bool:
    root = symbol.rstrip("0123456789")
    return root in directory.classes or root in directory.roots or symbol in directory.roots


def _with_share_classes(words: list[str], directory: Directory) -> list[str]:
    """A phrase's words, with each share class joined to its symbol."""
    joined: list[str] = []
    for word in words:
        if joined and _is_share_class(joined[-1], word, directory):
            joined[-1] += word
        else:
            joined.append(word)
    return joined


def _is_share_class(word: str, letter: str, directory: Directory) -> bool:
    """BRK B is one class, since the directory has BRKB and no BRK. IBM F is two."""
    if len(letter) != 1:
        return False
    return _is_known(_spelling(word + letter), directory) and not _is_known(_spelling(word), directory)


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
