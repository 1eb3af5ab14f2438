"""Coordinates for the drawing of a member's day. Horizontal ones are percentages, as in `drawings`."""

from datetime import datetime, timedelta
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple

# The kinds of time, from the bottom of the drawing up.
TIME_LABELS = {
    "within": "Within the limit",
    "too_wide": "Too wide",
    "uncovered": "No limit on file",
    "unquoted": "Unquoted",
}
HEIGHT = 140
BREACHES_MARKED = 5
_QUOTED = ("within", "too_wide", "uncovered")
_LEAST_HEIGHT = 3  # So that one series among thousands still shows.
_AXIS_HEIGHT = 26
_BREACH_HEIGHT = 16
_HOUR = timedelta(hours=1)
_LAST_CENTRED = 96  # Any further right, and a label would stick out on a phone.


class Period(NamedTuple):
    """Steps in a row that have the same shares."""

    start: datetime
    end: datetime
    shares: dict[str, Decimal]


def day_chart(timeline: dict[str, Any]) -> dict[str, Any]:
    """The shares of each kind of time from the open to the close, with the hours and the longest breaches."""
    opens, closes = (datetime.fromisoformat(timeline[name]) for name in ("opens_at", "closes_at"))

    def x(moment: datetime) -> float:
        return round(100 * (moment - opens) / (closes - opens), 3)

    periods = _periods(timeline, opens, closes)
    blocks = []
    for period in periods:
        left, right = x(period.start), x(period.end)
        top = float(HEIGHT)
        for kind, height in _heights(period.shares).items():
            top -= height
            block = {"kind": kind, "x": left, "width": round(right - left, 3), "period": period}
            blocks.append(block | {"y": round(top, 2), "height": round(height, 2)})

    hours = []
    hour = opens.replace(minute=0, second=0) + _HOUR
    while hour <= closes:
        hours.append({"x": x(hour), "label": f"{hour:%H:%M}", "at_edge": x(hour) > _LAST_CENTRED})
        hour += _HOUR

    marks = []
    for place, breach in enumerate(timeline["breaches"][:BREACHES_MARKED]):
        left, right = (x(datetime.fromisoformat(breach[name])) for name in ("start", "end"))
        marks.append(
            {
                "number": place + 1,
                "series": breach["series"],
                "x": left,
                "width": round(right - left, 3),
                "y": HEIGHT + _AXIS_HEIGHT + place * _BREACH_HEIGHT,
            }
        )
    return {
        "periods": periods,
        "opens": f"{opens:%H:%M}",
        "closes": f"{closes:%H:%M}",
        "blocks": blocks,
        "hours": hours,
        "marks": marks,
        "base": HEIGHT,
        "middle": HEIGHT // 2,
        "height": HEIGHT + _AXIS_HEIGHT + len(marks) * _BREACH_HEIGHT,
    }


def _periods(timeline: dict[str, Any], opens: datetime, closes: datetime) -> list[Period]:
    step = timedelta(seconds=timeline["step_seconds"])
    periods = []
    start = opens
    for quoted, steps in groupby(zip(*(timeline["steps"][kind] for kind in _QUOTED), strict=True)):
        shares = {kind: Decimal(str(share)) for kind, share in zip(_QUOTED, quoted, strict=True)}
        shares["unquoted"] = max(1 - sum(shares.values(), Decimal(0)), Decimal(0))
        end = min(start + step * len(list(steps)), closes)
        periods.append(Period(start, end, shares))
        start = end
    return periods


def _heights(shares: dict[str, Decimal]) -> dict[str, float]:
    """The height of each kind of quoted time that there is. What is left above them was unquoted."""
    heights = {kind: max(HEIGHT * float(shares[kind]), _LEAST_HEIGHT) for kind in _QUOTED if shares[kind]}
    scale = HEIGHT / max(sum(heights.values()), HEIGHT)
    return {kind: height * scale for kind, height in heights.items()}
