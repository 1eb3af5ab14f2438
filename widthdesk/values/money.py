"""Prices as people type them, and money as we show it."""

import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal, getcontext, localcontext
from functools import lru_cache, wraps
from typing import ParamSpec, TypeVar

from widthdesk.exceptions import BadValue
from widthdesk.values.text import quoted

TICK = Decimal("0.0001")
MAX_PRICE = Decimal(10_000_000)
# The width that stands for no limit. No quote can exceed it, and older clients can read it as a figure.
NO_LIMIT = MAX_PRICE
# Decimal's default precision, which all our arithmetic assumes; see `exact`.
EXACT = Context(prec=28)

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_LONGEST_NUMBER = 60
_NUMBER = re.compile(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", re.ASCII)


def parse_price(value: object) -> Decimal:
    """Reads a price of zero or more, to four decimal places."""
    if type(value) is Decimal and value.is_finite() and not value.is_signed() and value <= MAX_PRICE:
        return value.quantize(TICK, ROUND_HALF_UP)
    text = str(value).strip().removeprefix("$").lstrip()
    if len(text) > _LONGEST_NUMBER or not _NUMBER.fullmatch(text):
        text = _without_grouping(text, value)
    price = Decimal(text)
    if price > MAX_PRICE:
        raise BadValue(f"{quoted(value)} is too large. Give at most {MAX_PRICE:,}.")
    return price.quantize(TICK, ROUND_HALF_UP)


def _without_grouping(text: str, typed: object) -> str:
    """Takes the commas out of a number like 1,250.00. For other text, raises BadValue that says why."""
    if len(text) > _LONGEST_NUMBER:
        raise BadValue(f"{quoted(typed)} is too long. Give a number like 1.50.")
    if _GROUPED.fullmatch(text):
        return text.replace(",", "")
    if re.fullmatch(r"[-−]\s*\$?[\d.,]+", text):
        raise BadValue(f"{quoted(typed)} is negative. Give zero or more.")
    if re.fullmatch(r"[\d.]*,[\d.,]*", text):
        raise BadValue(f"{quoted(typed)} is ambiguous. Use a point for decimals, as in 1.50 or 1,250.00.")
    raise BadValue(f"{quoted(typed)} is not a number. Give one like 1.50.")


def money(amount: Decimal) -> str:
    """An amount with two decimal places, or more only where needed: 2.80, 0.775."""
    whole, _, fraction = str(amount).partition(".")
    if not fraction.isdigit():
        # `str` is far quicker, but may give an exponent.
        whole, _, fraction = format(amount, "f").partition(".")
    return f"{whole}.{fraction.rstrip('0').ljust(2, '0')}"


# `money` for widths, of which there are few.
width_as_money = lru_cache(maxsize=1024)(money)


def dollars(amount: Decimal) -> str:
    return "$" + money(amount)


def width_words(width: Decimal) -> str:
    """A width as people are shown it: $2.80, or no limit."""
    return "no limit" if width >= NO_LIMIT else dollars(width)


def multiplied(width: Decimal, multiple: Decimal) -> Decimal:
    """A multiple of a width. Any multiple of no limit is no limit."""
    return width if width >= NO_LIMIT else min(width * multiple, NO_LIMIT)


def plain(number: Decimal) -> str:
    """A number with no trailing zeros: 2, 1.5, 200."""
    return format(number.normalize(), "f")


def exact(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A decorator that restores Decimal's precision if the caller lowered it, which would round widths."""

    @wraps(function)
    def shielded(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        if getcontext().prec >= EXACT.prec:
            return function(*args, **kwargs)
        with localcontext(EXACT):
            return function(*args, **kwargs)

    return shielded
