"""The longest breaches. A breach is a time in which one series is too wide without a break."""

from typing import Any

import polars as pl

from widthdesk.quotes.cells.clocks import moment_from
from widthdesk.quotes.cells.prices import from_ticks
from widthdesk.quotes.quoting_time.totals import MemberDay
from widthdesk.quotes.reading import Reading
from widthdesk.quotes.report.lookups import lookup_parameters
from widthdesk.quotes.seconds import seconds_text, to_millis
from widthdesk.quotes.verdicts import TOO_WIDE
from widthdesk.values.money import money

LONGEST_SHOWN = 20


class Breaches:
    """Keeps the longest breaches of each member's day.

    A breach is kept as its widest stretch, with the whole breach's `start` and `end`.
    """

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._longest = pl.DataFrame()
        self._last = pl.DataFrame()  # The next batch may go on with it.

    def add(self, stretches: pl.DataFrame) -> None:
        """Takes batches in the order of series and time. Within one, the stretches may be in any."""
        wide = stretches.filter(verdict=TOO_WIDE).with_columns(start="micros").sort("series_day", "micros")
        if wide.is_empty():
            return
        wide = pl.concat([self._last, wide], how="diagonal", rechunk=True)
        goes_on = (pl.col("series_day").diff() == 0) & (pl.col("start") == pl.col("end").shift())
        breach = (~goes_on.fill_null(False)).cum_sum()
        breaches = (
            wide.with_row_index("index")
            .group_by(breach.alias("breach"), maintain_order=True)
            .agg(pl.first("start"), pl.last("end"), widest=pl.first("index") + pl.col("width").arg_max())
        )
        rows = wide[breaches["widest"]].with_columns(breaches["start"], breaches["end"])
        self._last = rows[-1:]
        self._keep(rows[:-1])

    def longest(self, of: MemberDay | None = None) -> list[dict[str, Any]]:
        """The longest breaches of all, or of one member's day. Call it once every stretch is added."""
        if self._last.height:
            self._keep(self._last)
            self._last = pl.DataFrame()
        rows = self._longest
        if of and rows.height:
            rows = rows.filter(**of._asdict())
        return [self._described(row) for row in rows.head(LONGEST_SHOWN).iter_rows(named=True)]

    def _keep(self, breaches: pl.DataFrame) -> None:
        rows = pl.concat([self._longest, breaches], how="diagonal", rechunk=True)
        order = (
            rows.select(*MemberDay._fields, "start", "series_day", length=pl.col("end") - pl.col("start"))
            .with_row_index("index")
            .sort("length", "start", "series_day", descending=[True, False, False])
            .filter(pl.int_range(pl.len()).over(MemberDay._fields) < LONGEST_SHOWN)
        )
        self._longest = rows[order["index"]]

    def _described(self, row: dict[str, Any]) -> dict[str, Any]:
        reading = self._reading
        span = reading.cases.spans.spans[row["span"]]
        assert span is not None
        clock = span.book.clock
        lookup = lookup_parameters(row, span, at=clock.iso(moment_from(row["micros"])))
        series = [reading.roots.names[row["root"]], *map(lookup.get, ("expiration", "type", "strike"))]
        return {
            "exchange": span.book.exchange.code,
            "member": reading.members.names[row["member"]],
            "option_class": row["option_class"],
            "series": " ".join(part for part in series if part),
            "start": clock.iso(moment_from(row["start"])),
            "end": clock.iso(moment_from(row["end"])),
            "seconds": seconds_text(to_millis(row["end"] - row["start"])),
            "worst_at": lookup["at"],
            "bid": lookup["bid"],
            "ask": lookup["ask"],
            "worst_width": money(from_ticks(row["width"])),
            "max_width": row["max_width"],
            "basis": row["basis"],
            "lookup": lookup,
        }
