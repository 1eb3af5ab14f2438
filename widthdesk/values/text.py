"""Words, choices and whole numbers as people type them, and lists as we word them."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import TypeVar

from widthdesk.exceptions import BadValue

T = TypeVar("T")
_YES_NO = {
    **dict.fromkeys(["true", "yes", "y", "on", "1"], True),
    **dict.fromkeys(["false", "no", "n", "off", "0"], False),
}
_CONTROL_OR_SURROGATE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")
# An error names at most this many unknown fields of one input.
MOST_UNKNOWN = 20
MAX_PROSE = 5_000
# Fits a database's largest integer.
MAX_WHOLE_NUMBER = 10**18 - 1


def first_full_match(patterns: Iterable[re.Pattern[str]], text: str) -> re.Match[str] | None:
    """The match of the first pattern that matches the whole text."""
    for pattern in patterns:
        match = pattern.fullmatch(text)
        if match:
            return match
    return None


def parse_whole_number(value: object, least: int = 1, most: int = MAX_WHOLE_NUMBER) -> int:
    number = whole_number_or_none(value, least, most)
    if number is None:
        span = f"from {least}"
        if most < MAX_WHOLE_NUMBER:
            span += f" to {most:,}"
        raise BadValue(f"{quoted(value)} won't do. Give a whole number {span}.")
    return number


def whole_number_or_none(value: object, least: int = 1, most: int = MAX_WHOLE_NUMBER) -> int | None:
    # JSON may write 3 as 3.0.
    digits = str(value).strip().removesuffix(".0")
    if not (digits.isascii() and digits.isdigit() and len(digits) < 19):
        return None
    number = int(digits)
    return number if least <= number <= most else None


def one_of(*choices: str) -> Callable[[object], str]:
    """A parser that takes one of the words."""
    by_name = {choice: choice for choice in choices}
    return lambda value: parse_choice(value, by_name)


def unknown_name(name: object, known: Collection[str], noun: str = "a field here") -> str:
    """The message for a field or a parameter that doesn't exist."""
    close = get_close_matches(str(name)[:100].lower(), list(known), n=1)
    if close:
        remedy = f"Did you mean {close[0]}?"
    elif known:
        remedy = f"Use: {', '.join(known)}."
    else:
        remedy = "Leave it out."
    return f"{quoted(name)} is not {noun}. {remedy}"


def quoted(value: object) -> str:
    """A user's value, cut short and made printable for a message."""
    text = "".join(char if char.isprintable() else "?" for char in str(value)[:41])
    return f"“{text[:40]}…”" if len(text) > 40 else f"“{text}”"


def parse_yes_no(value: object) -> bool:
    try:
        return _YES_NO[str(value).strip().lower()]
    except KeyError:
        raise BadValue(f"{quoted(value)} is neither true nor false. Give one of the two.") from None


def parse_choice(value: object, choices: Mapping[str, T]) -> T:
    """Reads one of the choices, whatever its letter case, and with spaces or hyphens for underscores."""
    try:
        return choices[str(value).strip().lower().replace("-", "_").replace(" ", "_")]
    except KeyError:
        known = ", ".join(dict.fromkeys(map(str, choices.values())))
        raise BadValue(f"{quoted(value)} is not known. Use one of: {known}.") from None


def parse_text(value: object, longest: int = 200) -> str:
    """Reads text that any database, page or PDF can hold."""
    text = str(value).strip()
    if len(text) > longest:
        raise BadValue(f"{quoted(text)} is too long. Keep it to {longest:,} characters.")
    if _CONTROL_OR_SURROGATE.search(text):
        raise BadValue(f"{quoted(text)} holds a control character. Remove it.")
    return text


def some_of(symbols: list[str], most: int = 4) -> str:
    """A list cut short, like “IBM, KYAK, SPX and 97 more”."""
    if len(symbols) <= most:
        return ", ".join(symbols)
    return f"{', '.join(symbols[: most - 1])} and {len(symbols) - most + 1:,} more"


def classes_in_words(classes: Collection[str], excepted: Collection[str] = (), most: int = 4) -> str:
    """Words the classes that relief covers. No classes means all but the excepted ones."""
    if classes:
        return some_of(list(classes), most)
    return f"all classes except {some_of(sorted(excepted), most)}" if excepted else "all classes"


def listed(names: Sequence[str]) -> str:
    """A whole list in words, like “IBM, KYAK and SPX”."""
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} and {names[-1]}"


def parse_prose(value: object, longest: int = MAX_PROSE) -> str:
    """Reads free text, such as an explanation or a reason."""
    if not isinstance(value, str):
        raise BadValue(f"{quoted(value)} is not text. Put it in quotes.")
    return parse_text(value.replace("\r\n", "\n"), longest)
