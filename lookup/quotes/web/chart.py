"""Geometry for the chart of width as a share of the limit. Horizontal figures are percentages."""

from typing import Any, NamedTuple

HEIGHT, TOP = 210, 22
_LEAST_HEIGHT = 2  # So that one bad quote among millions still shows.


class Bar(NamedTuple):
    x: float
    width: float
    y: float
    height: float
    label: str
    quotes: int
    over: bool


def share_chart(shares: list[dict[str, Any]]) -> dict[str, Any]:
    most, step = max(share["quotes"] for share in shares), 100 / len(shares)
    bars, low = [], 0
    for place, share in enumerate(shares):
        high, quotes = share["up_to_percent"], share["quotes"]
        height = max((HEIGHT - TOP) * quotes / most, _LEAST_HEIGHT) if quotes else 0
        label = f"{'over ' * bool(low)}{low}%" + (f" to {high}%" if high else "")
        sizes = (place * step + 0.3, step - 0.6, HEIGHT - height, height)
        x, width, y, height = (round(size, 2) for size in sizes)
        bars.append(Bar(x, width, y, height, label, quotes, low >= 100))
        low = high
    return {
        "bars": bars,
        "most": most,
        "base": HEIGHT,
        "top": TOP,
        "limit_x": round(10 * step, 2),
        "ticks": [(round(tenth * step, 2), 10 * tenth) for tenth in (5, 10, 15, 20)],
    }
