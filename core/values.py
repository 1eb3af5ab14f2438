"""Numbers and yes/no words as people type them, and money as we show it."""

import re
from collections.abc import Mapping
from decimal import ROUND_HALF_UP, Decimal
from typing import TypeVar

T = TypeVar("T")

TICK = Decimal("0.0001")
MAX_PRICE = Decimal(10_000_000)

_NUMBER = re.compile(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", re.ASCII)
_YES_NO = {
    **dict.fromkeys(["true", "yes", "y", "on", "1"], True),
    **dict.fromkeys(["false", "no", "n", "off", "0"], False),
}


class BadValue(ValueError):
    """A value that can't be used. The message names it and the remedy."""


class BadInput(ValueError):
    """Everything that is wrong with an input, as messages by field."""

    def __init__(self, errors: Mapping[str, list[str]]) -> None:
        self.errors = dict(errors)
        super().__init__("\n".join(f"{field}: {text}" for field, texts in errors.items() for text in texts))


def quoted(value: object) -> str:
    """A user's value, cut short and made printable for a message."""
    text = "".join(char if char.isprintable() else "?" for char in str(value)[:41])
    return f"“{text[:40]}…”" if len(text) > 40 else f"“{text}”"


def parse_price(value: object) -> Decimal:
    """A price of zero or more, read to four decimal places."""
    text = str(value).strip().removeprefix("$").lstrip()
    if len(text) > 60 or not _NUMBER.fullmatch(text):
        text = _without_grouping(text, value)
    price = Decimal(text)
    if price > MAX_PRICE:
        raise BadValue(f"{quoted(value)} is too large. Give at most {MAX_PRICE:,}.")
    return price.quantize(TICK, ROUND_HALF_UP)


def _without_grouping(text: str, typed: object) -> str:
    if len(text) > 60:
        raise BadValue(f"{quoted(typed)} is too long. Give a number like 1.50.")
    if _GROUPED.fullmatch(text):
        return text.replace(",", "")
    if re.fullmatch(r"[-−]\s*\$?[\d.,]+", text):
        raise BadValue(f"{quoted(typed)} is negative. Give zero or more.")
    if re.fullmatch(r"[\d.]*,[\d.,]*", text):
        raise BadValue(f"{quoted(typed)} is ambiguous. Use a point for decimals, as in 1.50 or 1,250.00.")
    raise BadValue(f"{quoted(typed)} is not a number. Give one like 1.50.")


def parse_yes_no(value: object) -> bool:
    try:
        return _YES_NO[str(value).strip().lower()]
    except KeyError:
        raise BadValue(f"{quoted(value)} is neither true nor false. Give one of the two.") from None


def parse_choice(value: object, choices: Mapping[str, T]) -> T:
    """One of the choices, whatever its letter case, and with spaces or hyphens for underscores."""
    try:
        return choices[str(value).strip().lower().replace("-", "_").replace(" ", "_")]
    except KeyError:
        known = ", ".join(dict.fromkeys(map(str, choices.values())))
        raise BadValue(f"{quoted(value)} is not known. Use one of: {known}.") from None


def money(amount: Decimal) -> str:
    """Two decimal places, or more only where needed: 2.80, 0.775."""
    whole, _, fraction = format(amount, "f").partition(".")
    return f"{whole}.{fraction.rstrip('0').ljust(2, '0')}"


def dollars(amount: Decimal) -> str:
    return "$" + money(amount)


def plain(number: Decimal) -> str:
    """No trailing zeros: 2, 1.5, 200."""
    return format(number.normalize(), "f")
