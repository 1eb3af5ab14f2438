"""Coordinates for the inline SVG. Horizontal ones are percentages, so that text keeps its size."""

from decimal import Decimal
from typing import Any

from circulars.terms import PHASE_NAMES
from circulars.tiers import common_tiers
from core.values import plain
from lookup.engine.resolve import Resolution

CHART_TOP, CHART_BASE = 18, 130


def range_drawing(
    low: Decimal, high: Decimal, bid: Decimal, ask: Decimal, price: Decimal | None
) -> dict[str, Any]:
    """A band, the quote inside or beyond it, and perhaps a price."""
    points = [low, high, bid, ask, *([] if price is None else [price])]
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
    ranges = common_tiers(table for case in cases for table in (case.table(), case.standard.tiers()))
    tallest = max(case.limit(bids.first_bid)[0] for case in cases for bids in ranges)

    def y(width: Decimal) -> float:
        return round(CHART_BASE - (CHART_BASE - CHART_TOP) * float(width / tallest), 1)

    charts = []
    for case in cases:
        steps: list[dict[str, Any]] = []
        for index, bids in enumerate(ranges):
            standard, width = case.standard.width(bids.first_bid), case.limit(bids.first_bid)[0]
            left, right = (round(3 + 96 * edge / len(ranges), 2) for edge in (index, index + 1))
            steps.append(
                {
                    "left": left,
                    "right": right,
                    "middle": round((left + right) / 2, 2),
                    "edge": plain(bids.low or Decimal(0)),
                    "width": plain(width),
                    "standard_y": y(standard),
                    "y": y(width),
                    "before": steps[-1] if steps else None,
                }
            )
        relieved = any(step["y"] != step["standard_y"] for step in steps)
        charts.append({"name": PHASE_NAMES[case.phase], "steps": steps, "relieved": relieved})
    return charts
