"""Each member's day in steps of five minutes, for drawing."""

from math import ceil

import polars as pl

from widthdesk.quotes.cells.clocks import SECOND
from widthdesk.quotes.quoting_time.sums import RunningSums
from widthdesk.quotes.quoting_time.totals import QUOTED_TIMES, MemberDay

STEP_SECONDS = 300
_STEP = STEP_SECONDS * SECOND


class Timelines:
    """Adds up, for each step, how many stretches start and end in it, and how far into it."""

    def __init__(self) -> None:
        self._edges = RunningSums([*MemberDay._fields, "verdict", "step"])

    def add(self, stretches: pl.DataFrame) -> None:
        for moment, sign in (("micros", 1), ("end", -1)):
            since_open = pl.col(moment) - pl.col("open")
            self._edges.add(
                stretches.select(
                    *MemberDay._fields,
                    "verdict",
                    step=since_open // _STEP,
                    change=pl.lit(sign, pl.Int64),
                    late=sign * (since_open % _STEP),
                )
            )

    def shares(self, of: MemberDay, series: int, open_seconds: float) -> dict[str, list[float]]:
        """By verdict, the share of the member's `series` that had it in each step. The rest was unquoted."""
        edges = self._edges.total().filter(**of._asdict())
        shares: dict[str, list[float]] = {}
        for name, verdict in QUOTED_TIMES.items():
            rows = edges.filter(verdict=verdict).select("step", "change", "late").iter_rows()
            by_step = {step: (change, late) for step, change, late in rows}
            shares[name] = []
            standing = 0
            for step in range(ceil(open_seconds / STEP_SECONDS)):
                length = min(_STEP, open_seconds * SECOND - step * _STEP)
                change, late = by_step.get(step, (0, 0))
                standing += change
                shares[name].append(round((standing * length - late) / (series * length), 4))
        return shares
