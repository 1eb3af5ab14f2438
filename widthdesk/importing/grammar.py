"""Patterns and readers for prices, symbols, numbers, dates and footnote marks."""

import re
from datetime import date

from widthdesk.exceptions import BadValue
from widthdesk.values.dates import MONTHS, parse_date
from widthdesk.values.trading_days import Cycle

MARKS = "*†‡⁰¹²³⁴⁵⁶⁷⁸⁹"
MARK = rf"[{MARKS}]{{1,3}}+"
FIGURE = r"(?:(?:[0-9]{1,3}(?:,[0-9]{3})++|[0-9]++)(?:\.[0-9]++)?+|\.[0-9]++)"
MULTIPLE_WORDS = {"twice": "2", "double": "2", "triple": "3", "quadruple": "4"}
MULTIPLE_WORD = "|".join(MULTIPLE_WORDS)
PRICE = rf"\$\s?{FIGURE}"
# In a text that is all capitals, these would look like symbols.
_PROSE = (
    r"and|the|this|these|that|of|in|to|is|if|with|from|will|not|only|except|excluding|other|through|until"
    r"|options?|class(?:es)?|symbols?|series|funds|column|wide|widths?|relief|please"
)
SYMBOL = rf"(?!(?i:{_PROSE})\b)(?-i:[A-Z]{{1,8}}+(?:['./-][A-Z]{{1,2}}\b)?+[0-9]?+)(?![A-Za-z0-9])"
# In capitals, these may stand for many classes, though ALL and ANY are symbols too.
WORD_FOR_CLASSES = (
    r"all|any|each|every|others?|rest|none|tbd"
    r"|classes|stocks|equit(?:y|ies)|etfs?|ind(?:ex|exes|ices)|weekly\w*|leaps?"
)
AND = r"(?:\s*+[,;]\s*+(?:(?:and|&)\s++)?|\s++and\s++|\s*+&\s*+)"
NUMBER = r"(?-i:(?=[A-Z._-]{0,20}\s?[0-9])[A-Z0-9]{1,20}+(?:(?:-\n?|[_.](?![0-9]\s))[A-Z0-9]{1,20}+){0,4})"
MONTH = rf"(?:{'|'.join(sorted(MONTHS, key=len, reverse=True))})\b\.?"
DATE = (
    r"(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day,?\s+)?"
    rf"(?:{MONTH}\s+[0-9]{{1,2}}(?:\s?(?:st|nd|rd|th))?\b(?:,?\s*[0-9]{{4}}\b)?"
    rf"|[0-9]{{1,2}}\s+{MONTH}\s+[0-9]{{4}}\b"
    r"|[0-9]{1,2}/[0-9]{1,2}/(?:[0-9]{4}|[0-9]{2})\b|[0-9]{4}-[0-9]{2}-[0-9]{2})"
)
CYCLE = rf"{MONTH}(?:,?\s+[0-9]{{4}})?"

# Every word of every phrase. `notices/flow.py` joins two fragments that make up one of these.
VOCABULARY: set[str] = set()


def pattern(source: str) -> re.Pattern[str]:
    """Compiles a pattern that ignores letter case, in which a space stands for any white space."""
    return re.compile(source.replace(" ", r"\s++"), re.IGNORECASE | re.MULTILINE)


def phrase(source: str) -> re.Pattern[str]:
    """Compiles a pattern that ends where a word does, and adds its words to VOCABULARY.

    Letter case, commas and line breaks make no difference to it.
    """
    words = re.findall(r"[a-z]{2,}", re.sub(r"\\.|\?P<\w+>", " ", source))
    VOCABULARY.update(words, (word.removesuffix("s") for word in words if len(word) > 3))
    spaced = source.replace(" ", r",?\s")
    return re.compile(rf"(?:{spaced})(?:(?<!\w)|(?!\w))", re.IGNORECASE)


def sentence_pattern(source: str) -> re.Pattern[str]:
    """A phrase to `fullmatch` a sentence with, whose full stop makes no difference."""
    return phrase(rf"(?:{source})[.:]?")


def one_line(text: str) -> str:
    return " ".join(text.split())


def figure(text: str) -> str:
    """A number without its dollar sign, commas and spaces."""
    return re.sub(r"[$,\s]", "", text)


def symbols_in(text: str) -> list[str]:
    """The symbols in a text, without punctuation: BRK.B is BRKB."""
    return [re.sub(r"\W", "", symbol) for symbol in re.findall(rf"\b{SYMBOL}", text)]


def read_date(text: str, issued: date | None) -> date:
    """Reads a date. One with no year gets the year that puts it nearest the issue date. Raises BadValue."""
    text = re.sub(r"(?i)^\w+day,? |(?<=\d) ?(?:st|nd|rd|th)\b", "", one_line(text))
    if re.search(r"\d{4}|/", text) or issued is None:
        return parse_date(text)
    days = []
    for year in (issued.year, issued.year + 1, issued.year - 1):
        try:
            days.append(parse_date(f"{text} {year}"))
        except BadValue:
            continue
    if not days:
        return parse_date(f"{text} {issued.year}")  # Raises the error for the issue date's year.
    return min(days, key=lambda day: abs(day - issued))


def read_cycle(text: str, earliest: date | None) -> Cycle:
    """Reads an expiration cycle.

    With no year, the first such month that is not before the given day's. Raises BadValue.
    """
    name, *year = re.findall(r"\w+", text.lower())
    month = MONTHS[name]
    if year:
        return Cycle(int(year[0]), month)
    if earliest is None:
        raise BadValue(f"“{text}” has no year, and there is no date to take one from.")
    if month < earliest.month:
        return Cycle(earliest.year + 1, month)
    return Cycle(earliest.year, month)
