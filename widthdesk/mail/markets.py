"""Finds the markets that any text names, without reading its sentences.

An import needs to know whose relief it is. Sorting only needs to know that it can't be ours, so a name that
may be that of an exchange on file counts as one.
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
    "nasdaq": ("ise", "phlx", "gemx", "mrx", "bx", "nom", "ntx", "psx"),
    "nyse": ("arca", "american", "national", "texas"),
    "box": (),
    "memx": ("mx2",),
    "iex": (),
}
_OPERATOR_OF = {market: operator for operator, markets in _OPERATORS.items() for market in markets}
_SAME = {"amex": "american", "mkt": "american", "c1": "cboe", "ntx": "bx", "boston": "box"}
# Companies have these in their names too, so they count only after the operator's, or before “Options”.
_COMMON_WORDS = {"american", "national", "texas", "mkt", "boston"}
# With “Options” after it, the operator's name is that of one of its exchanges.
_NAMESAKES = {"cboe": "", "miax": "", "nasdaq": "nom"}
_WORDS = "|".join([*_OPERATORS, *_OPERATOR_OF, *_SAME])
_NAME = re.compile(
    rf"\b(?=[A-Z])(?i:(?:(?P<operator>{'|'.join(_OPERATORS)})\s+)?(?P<market>{_WORDS})\b"
    r"(?P<kind>\s+(?:equities|futures|bonds|options(?:\s+(?:markets|exchanges|market\b(?!.mak)))?))?)"
)
_ANY_EXCHANGE = re.compile(r"\b(?:[A-Z][\w&]++ ){1,2}(?:Options|Stock|Futures|Securities) Exchange\b")
_NO_NAME = {"this", "our", "each", "all", "any", "us", "national", "equity", "index", "other"}


class Markets(NamedTuple):
    # The codes of those on file, and the names of the rest.
    codes: tuple[str, ...]
    others: tuple[str, ...]


def markets_named(text: str, on_file: Mapping[str, str]) -> Markets:
    words_on_file = {code: _words_of(code, name) for code, name in on_file.items()}
    codes = _by_own_name(text, on_file)
    others = []
    # An operator's bare name is in its footers too. There it counts only if none of its markets is named.
    in_passing = set()
    with_markets = set()
    speaks_of_options = "option" in text.lower()
    for found in _NAME.finditer(text):
        market = _SAME.get(found["market"].lower(), found["market"].lower())
        kind = " ".join((found["kind"] or "").lower().split())
        if found["market"].lower() in _COMMON_WORDS and not (found["operator"] or kind):
            continue
        operator = _OPERATOR_OF.get(market, market)
        if kind in ("equities", "futures", "bonds") and (market == operator or not speaks_of_options):
            matches = []
        elif market != operator:
            matches = _codes_of_market(market, operator, words_on_file)
        elif operator in _NAMESAKES and kind == ("options market" if _NAMESAKES[operator] else "options"):
            matches = _codes_of_namesake(operator, words_on_file)
        elif kind or _is_where_it_counts(found):
            matches = _codes_of_operator(operator, words_on_file)
        else:
            in_passing.add(operator)
            continue
        with_markets.add(operator)
        codes += matches
        if not matches:
            others.append(" ".join(found[0].split()))
    for operator in sorted(in_passing - with_markets):
        matches = _codes_of_operator(operator, words_on_file)
        codes += matches
        if not matches:
            others.append(operator.upper())
    for name in _ANY_EXCHANGE.findall(text):
        words = set(name_words(name))
        code = match_exchange(name, on_file)
        if code:
            codes.append(code)
        elif (
            words - _NO_NAME
            and not _NAME.search(name)
            and not any(map(words.intersection, words_on_file.values()))
        ):
            others.append(name)
    return Markets(tuple(dict.fromkeys(codes)), tuple(dict.fromkeys(others)))


def _words_of(code: str, name: str) -> set[str]:
    """The words of an exchange's code and name. A code like NYSEARCA gives two."""
    words = {*name_words(code), *name_words(name)}
    for operator in _OPERATORS:
        if code.lower().startswith(operator):
            words |= {operator, *name_words(code[len(operator) :])}
    return {_SAME.get(word, word) for word in words}


def _by_own_name(text: str, on_file: Mapping[str, str]) -> list[str]:
    """The exchanges whose code or name is in the text, unless that is an operator's name or a market's."""
    codes = []
    for code, name in on_file.items():
        names = [words for words in (name_words(code), name_words(name)) if words]
        own = [r"\W+".join(words) for words in names if not _NAME.fullmatch(" ".join(words).upper())]
        if own and re.search(rf"\b(?=[A-Z0-9])(?i:{'|'.join(own)})\b", text):
            codes.append(code)
    return codes


def _codes_of_market(market: str, operator: str, words_on_file: dict[str, set[str]]) -> list[str]:
    codes = [code for code, words in words_on_file.items() if market in words]
    if operator in _NAMESAKES and market != _NAMESAKES[operator]:
        return codes
    # One that is on file under its operator's name alone may stand for this market.
    return codes or _codes_of_namesake(operator, words_on_file)


def _codes_of_namesake(operator: str, words_on_file: dict[str, set[str]]) -> list[str]:
    sisters = set(_OPERATORS[operator]) - {_NAMESAKES.get(operator, "")}
    return [code for code in _codes_of_operator(operator, words_on_file) if not sisters & words_on_file[code]]


def _codes_of_operator(operator: str, words_on_file: dict[str, set[str]]) -> list[str]:
    own = {operator, *_OPERATORS[operator]}
    return [code for code, words in words_on_file.items() if words & own]


def _is_where_it_counts(found: re.Match[str]) -> bool:
    """Whether a name is in the title, or in a sentence that may be about widths."""
    text = found.string
    if found.start() < 300 and "\n" not in text[: found.start()]:
        return True
    before = re.split(r"\.\s|\n\n", text[max(found.start() - 200, 0) : found.start()])[-1]
    after = re.split(r"\.\s|\n\n", text[found.start() : found.end() + 200])[0]
    return may_state_relief(before + after)
