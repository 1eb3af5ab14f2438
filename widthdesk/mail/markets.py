"""Finds the markets that any text names, without reading its sentences.

An import needs to know whose relief it is. Sorting only needs to know that it can't be ours. So a name that
may be that of an exchange on file counts, and another market counts only where the text is plainly its own.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

from widthdesk.importing.notices.venues import match_exchange, name_words
from widthdesk.mail.width_words import may_state_relief

# Each operator's markets. One that is missing here is taken for all of its operator's, which is safe.
_OPERATORS = {
    "cboe": ("c2", "bzx", "byx", "edgx", "edga"),
    "miax": ("pearl", "emerald", "sapphire"),
    "nasdaq": ("ise", "phlx", "gemx", "mrx", "bx", "nom", "psx"),
    "nyse": ("arca", "american", "national", "texas"),
    "box": (),
    "memx": ("mx2",),
    "iex": (),
}
_OPERATOR_OF = {market: operator for operator, markets in _OPERATORS.items() for market in markets}
# These operators have an options exchange of the same name.
_NAMESAKES = ("cboe", "miax")
_OTHER_NAMES = {
    "amex": "NYSE American",
    "nyse amex": "NYSE American",
    "nyse mkt": "NYSE American",
    "new york stock exchange": "NYSE",
    "c1": "Cboe Options",
    "chicago board options": "Cboe Options",
    "miami international": "MIAX",
    "international securities exchange": "ISE",
    "philadelphia stock exchange": "PHLX",
    "nasdaq options market": "NOM",
    "nasdaq texas": "BX",
    "ntx": "BX",
    "boston options": "BOX Options",
}
_OTHER_NAME = re.compile(rf"\b(?=[A-Z])(?i:{'|'.join(_OTHER_NAMES)})\b".replace(" ", r"\s+"))
# Companies have these in their names too, so they count only after the operator's, or before “Options”.
_COMMON_WORDS = ("american", "national", "texas")
_NAME = re.compile(
    rf"\b(?=[A-Z])(?i:(?:(?P<operator>{'|'.join(_OPERATORS)})\s+)?"
    rf"(?P<market>{'|'.join([*_OPERATORS, *_OPERATOR_OF])})\b"
    r"(?:\s+(?P<kind>(?:equities|futures|bonds)(?!\s*(?:and|&|/)\s*options)"
    r"|options(?:\s+(?:markets|exchanges))?)\b)?)"
)
# What follows the name of a market that speaks, and not that of an index, a company or a listing.
_SPEAKS = re.compile(r"(?i)\)?,?\s+(?:will|ha[sv]e?|is|are|grants?|exchange|llc|rule|regulat\w+)\b")
_ANY_EXCHANGE = re.compile(r"\b(?:[A-Z][\w&]{1,30}+ ){1,2}(?:Options|Futures) Exchange\b")
_NO_NAME = {"this", "our", "each", "all", "any", "us", "national", "equity", "index", "other", "futures"}
_LONGEST_TITLE = 300
# A text that names markets more often is a list of some kind, and may be anyone's.
_MOST_NAMES = 2000


class Markets(NamedTuple):
    # The codes of those on file, and the names of the rest.
    codes: tuple[str, ...]
    others: tuple[str, ...]


def markets_named(text: str, on_file: Mapping[str, str]) -> Markets:
    """The markets in a text whose first line is its title. `on_file` has the exchanges' names, by code."""
    codes = _by_own_name(text, on_file)
    text = _in_usual_names(text)
    words_on_file = {code: _words_of(code, name) for code, name in on_file.items()}
    speaks_of_options = "option" in text.lower()
    names = [found for found in _NAME.finditer(text) if _is_name(found)]
    if len(names) > _MOST_NAMES:
        return Markets(tuple(codes), ())
    specific = {_operator_of(found) for found in names if not _is_bare_operator(found)}
    others = []
    for found in names:
        # An operator's name is in the footers of all its markets' notices.
        if _is_bare_operator(found) and _operator_of(found) in specific and not _is_where_it_counts(found):
            continue
        matches = _codes_of(found, words_on_file, speaks_of_options)
        codes += matches
        if not matches and _is_the_sender(found):
            others.append(" ".join(found[0].split()))
    for name in dict.fromkeys(_ANY_EXCHANGE.findall(text)):
        words = set(name_words(name)) - _NO_NAME
        code = match_exchange(name, on_file)
        if code:
            codes.append(code)
        elif words and not _NAME.search(name) and all(map(words.isdisjoint, words_on_file.values())):
            others.append(name)
    return Markets(tuple(dict.fromkeys(codes)), tuple(dict.fromkeys(others)))


def _in_usual_names(text: str) -> str:
    return _OTHER_NAME.sub(lambda name: _OTHER_NAMES.get(" ".join(name[0].lower().split()), name[0]), text)


def _words_of(code: str, name: str) -> set[str]:
    """The words of an exchange's code and name. A code like NYSEARCA gives two."""
    for operator in _OPERATORS:
        if code.lower().startswith(operator):
            code = f"{operator} {code[len(operator) :]}"
    return set(name_words(_in_usual_names(f"{code}, {name}".upper())))


def _by_own_name(text: str, on_file: Mapping[str, str]) -> list[str]:
    """The exchanges whose code or name is in the text, unless that is one that `_NAME` knows."""
    codes = []
    for code, name in on_file.items():
        names = [words for words in (name_words(code), name_words(name)) if words]
        own = [r"\W+".join(words) for words in names if not _NAME.fullmatch(" ".join(words).upper())]
        if own and re.search(rf"\b(?=[A-Z0-9])(?i:{'|'.join(own)})\b", text):
            codes.append(code)
    return codes


def _is_name(found: re.Match[str]) -> bool:
    return found["market"].lower() not in _COMMON_WORDS or bool(found["operator"] or found["kind"])


def _operator_of(found: re.Match[str]) -> str:
    market = found["market"].lower()
    return _OPERATOR_OF.get(market, market)


def _is_bare_operator(found: re.Match[str]) -> bool:
    return found["market"].lower() in _OPERATORS and not found["kind"]


def _codes_of(found: re.Match[str], words_on_file: dict[str, set[str]], speaks_of_options: bool) -> list[str]:
    """The exchanges on file that a name may stand for."""
    market = found["market"].lower()
    operator = _operator_of(found)
    kind = (found["kind"] or "").lower()
    # A tag line can name an exchange's equities market by mistake.
    if kind in ("equities", "futures", "bonds") and (market == operator or not speaks_of_options):
        return []
    markets = set(_OPERATORS.get(operator, ()))
    operators_own = [code for code, words in words_on_file.items() if words & {operator, *markets}]
    # On file under the operator's name alone.
    namesakes = [code for code in operators_own if not words_on_file[code] & markets]
    if market == operator:
        return namesakes if operator in _NAMESAKES and kind == "options" else operators_own
    codes = [code for code in operators_own if market in words_on_file[code]]
    return codes if codes or operator in _NAMESAKES else namesakes


def _is_in_title(found: re.Match[str]) -> bool:
    return found.start() < _LONGEST_TITLE and "\n" not in found.string[: found.start()]


def _is_where_it_counts(found: re.Match[str]) -> bool:
    """Whether a name is in the title, or in a sentence that may be about widths."""
    text = found.string
    before = re.split(r"\.\s|\n\n", text[max(found.start() - 200, 0) : found.start()])[-1]
    after = re.split(r"\.\s|\n\n", text[found.start() : found.end() + 200])[0]
    return _is_in_title(found) or may_state_relief(before + after)


def _is_the_sender(found: re.Match[str]) -> bool:
    """Whether a name shows whose notice it is, unlike one in “Nasdaq-100” or “listed on NYSE Arca”."""
    text = found.string
    if re.search(r"(?i)list\w* (?:on|at) (?:the )?$", text[max(found.start() - 20, 0) : found.start()]):
        return False
    if re.match(
        r"(?i)[ -](?:\d{2,3}\b(?!-)|listed|composite|volatility)|\)", text[found.end() : found.end() + 12]
    ):
        return False
    if found["kind"] or found["operator"] or _is_in_title(found):
        return True
    return bool(_SPEAKS.match(text, found.end())) and _is_where_it_counts(found)
