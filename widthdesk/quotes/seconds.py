"""Seconds and shares of time, as a result spells them and as people read them."""

from decimal import ROUND_DOWN, Decimal

_HUNDREDTH = Decimal("0.01")


def to_millis(micros: int) -> int:
    return (micros + 500) // 1000


def seconds_text(millis: int) -> str:
    return f"{millis // 1000}.{millis % 1000:03}"


def share_text(part: int, whole: int) -> str:
    """A share to six places. It is rounded down, so that it never seems to reach what it doesn't."""
    millionths = part * 10**6 // whole
    return f"{millionths // 10**6}.{millionths % 10**6:06}"


def seconds(text: str) -> str:
    """A result's seconds for people, like 23,400 or 0.010."""
    return f"{Decimal(text):,}".removesuffix(".000")


def percent(share: Decimal | str | None) -> str:
    """A share for people, like 59.99%. It is rounded down too."""
    if share is None:
        return "not known"
    exact = 100 * Decimal(share)
    if 0 < exact < _HUNDREDTH:
        return "under 0.01%"
    return f"{exact.quantize(_HUNDREDTH, ROUND_DOWN)}%"
