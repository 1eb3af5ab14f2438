"""Coordinates for the inline SVG. Horizontal ones are percentages, so that text keeps its size."""

from decimal import Decimal
from typing import Any, NamedTuple

from widthdesk.engine.resolve import Resolution
from widthdesk.values.money import NO_LIMIT, plain
from widthdesk.values.terms import PHASE_NAMES
from widthdesk.values.tiers import line_up

CHART_TOP, CHART_BASE = 18, 130


def range_drawing(
    low: Decimal, high: Decimal, bid: Decimal, ask: Decimal, price: Decimal | None
) -> dict[str, Any]:
    """The coordinates of a band, of the quote inside or beyond it, and perhaps of a price."""
    points = [low, high, bid, ask]
    if price is not None:
        points.append(price)
    least, span = min(points), max(points) - min(points)

    def x(point: Decimal) -> float:
        return round(12 + 76 * float((point - least) / span), 2)

    return {
        "low": low,
        "high": high,
        "bid": bid,
        "ask": ask,
        "price": price,
        "x": {
            "low": x(low),
            "high": x(high),
            "bid": x(bid),
            "ask": x(ask),
            "price": price is not None and x(price),
        },
        "band_width": round(x(high) - x(low), 2),
        "quote_middle": round((x(bid) + x(ask)) / 2, 2),
    }


def step_charts(cases: list[Resolution]) -> list[dict[str, Any]]:
    """Width against bid for each phase, on one scale. Every tier gets the same room."""
    ranges = line_up([table for case in cases for table in (case.base_limit.tiers(), case.table())])
    every = {width for _, widths in ranges for width in widths}
    # No limit is drawn at the top, clear of the widest figure.
    tallest = max(every - {NO_LIMIT}, default=Decimal(1))
    if NO_LIMIT in every:
        tallest *= Decimal("1.5")

    def y(width: Decimal) -> float:
        return round(CHART_BASE - (CHART_BASE - CHART_TOP) * float(min(width, tallest) / tallest), 1)

    charts = []
    for place, case in enumerate(cases):
        steps: list[dict[str, Any]] = []
        for index, (bids, widths) in enumerate(ranges):
            standard, width = widths[2 * place : 2 * place + 2]
            left, right = (round(3 + 96 * edge / len(ranges), 2) for edge in (index, index + 1))
            steps.append(
                {
                    "left": left,
                    "right": right,
                    "middle": round((left + right) / 2, 2),
                    "edge": plain(bids.low or Decimal(0)),
                    "width": "No limit" if width == NO_LIMIT else plain(width),
                    "standard_y": y(standard),
                    "y": y(width),
                    "before": steps[-1] if steps else None,
                }
            )
        relieved = any(step["y"] != step["standard_y"] for step in steps)
        charts.append({"name": PHASE_NAMES[case.phase], "steps": steps, "relieved": relieved})
    return charts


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
    """A bar chart of how much of its limit each quote of a file uses."""
    most = max(share["quotes"] for share in shares)
    step = 100 / len(shares)
    bars = []
    low = 0
    for place, share in enumerate(shares):
        high, quotes = share["up_to_percent"], share["quotes"]
        height = max((HEIGHT - TOP) * quotes / most, _LEAST_HEIGHT) if quotes else 0
        label = f"over {low}%" if low else "0%"
        if high:
            label += f" to {high}%"
        bar = Bar(
            x=round(place * step + 0.3, 2),
            width=round(step - 0.6, 2),
            y=round(HEIGHT - height, 2),
            height=round(height, 2),
            label=label,
            quotes=quotes,
            over=low >= 100,
        )
        bars.append(bar)
        low = high
    return {
        "bars": bars,
        "most": most,
        "base": HEIGHT,
        "top": TOP,
        "limit_x": round(10 * step, 2),
        "ticks": [(round(tenth * step, 2), 10 * tenth) for tenth in (5, 10, 15, 20)],
    }
