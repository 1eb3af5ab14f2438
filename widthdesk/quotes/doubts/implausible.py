"""A value is implausible: an impossible expiration, a strike in another unit, or times in another zone."""

from datetime import time
from typing import Any

import polars as pl

from widthdesk.quotes.cells.days import day_from
from widthdesk.quotes.cells.expirations import MOST_YEARS, can_expire_on
from widthdesk.quotes.cells.prices import TICKS, from_ticks
from widthdesk.quotes.doubts.findings import IMPLAUSIBLE_VALUE, Batch, Findings
from widthdesk.quotes.kinds import UNDERLYING_PRICES
from widthdesk.quotes.layout.choosing import name_columns
from widthdesk.quotes.layout.layout import Layout
from widthdesk.values.file_dates import EPOCH
from widthdesk.values.money import money
from widthdesk.values.trading_days import EASTERN, TradingCalendar

# A strike between these is plausible beside any price: a stock can be worth a hundred times its lowest one.
_USUAL_STRIKES = (TICKS // 2, 1000 * TICKS)
_HIGHEST_STRIKE = 60_000 * TICKS  # Above those of every index.
# A strike in thousandths is a thousand times its own value, and so at least this many times a neighbour's.
_FAR = 100
_LATEST_CLOSE = time(16, 20)  # In New York. Some classes trade until 16:15.
_TRADING_HOURS = {"ET": ("09:00", "16:20"), "UTC": ("13:00", "21:20")}  # With a margin, summer or winter.
_TIMES_SEEN = 500  # In a batch.


class Implausible:
    def __init__(self, layout: Layout, calendar: TradingCalendar, findings: Findings) -> None:
        self._clocks: list[str] = []  # The earliest and the latest time of day so far.
        self._layout = layout
        self._calendar = calendar
        self._findings = findings

    def add(self, batch: Batch) -> None:
        if batch.quotes["expiration"].count() and batch.quotes["day"].count():
            self._expirations(batch)
        strikes = batch.quotes["strike"]
        if strikes.count() and (strikes.min(), strikes.max()) != (0, 0):
            self._strikes(batch)
        times = batch.quotes["micros"].gather_every(batch.quotes.height // _TIMES_SEEN + 1).drop_nulls()
        local = times.cast(pl.Datetime("us", "UTC")).dt.convert_time_zone(self._calendar.clock.zone.key)
        clocks = sorted([*self._clocks, *local.dt.to_string("%H:%M")])
        self._clocks = clocks[:1] + clocks[-1:]

    def other_zone(self) -> list[str]:
        """The warning for times that run past the close as they were read, and would not in another zone."""
        if len(set(self._clocks)) < 2 or self._layout.zone or "exchange" in self._layout.columns:
            return []
        first, last = self._clocks
        clock = self._calendar.clock
        close = clock.local(EASTERN.moment_on(self._layout.first_day or EPOCH, _LATEST_CLOSE))
        for zone, (earliest, latest) in _TRADING_HOURS.items():
            if last > f"{close:%H:%M}" and earliest <= first and last <= latest:
                return [
                    f"The times name no zone, and run from {first} to {last}, past the close in "
                    f"{clock.city}. They would fit the trading hours in {zone}. Give their zone "
                    f"(--time-zone {zone}, for example)."
                ]
        return []

    def _expirations(self, batch: Batch) -> None:
        expirations, days = batch.quotes["expiration"], batch.quotes["day"]
        distinct = expirations.unique(maintain_order=True).drop_nulls().to_list()

        def add(fault: str, rows: pl.Series) -> None:
            def words(row: int) -> str:
                said = fault.format(day=day_from(days[row]))
                return (
                    f"The expiration {day_from(expirations[row])}{self._source('expiration', batch, row)} "
                    f"{said}. Check the order of day and month (--day-first or --month-first), or choose "
                    "other columns (--column expiration=NAME --column date=NAME)."
                )

            self._findings.add(IMPLAUSIBLE_VALUE, fault, batch, rows, words)

        closed = [number for number in distinct if not can_expire_on(day_from(number), self._calendar)]
        if closed:
            add("is a day on which the market is closed", expirations.is_in(closed))
        ahead: Any = expirations - days
        if ahead.count() and ahead.min() < 0:
            add("is before the quote's day, {day}", ahead < 0)
        if ahead.count() and ahead.max() > 366 * MOST_YEARS:
            add(f"is over {MOST_YEARS} years after the quote's day, {{day}}", ahead > 366 * MOST_YEARS)

    def _strikes(self, batch: Batch) -> None:
        quotes = batch.quotes
        strikes: Any = quotes["strike"]
        low, high = _USUAL_STRIKES
        if low <= strikes.min() and strikes.max() <= high:
            return

        def add(fault: str, rows: pl.Series, others: pl.Series | None = None) -> None:
            def words(row: int) -> str:
                other = "" if others is None else f", {money(from_ticks(others[row]))}"
                return (
                    f"The strike {money(from_ticks(strikes[row]))}{self._source('strike', batch, row)} "
                    f"{fault}{other}. Export all in dollars, or choose another column (--column strike=NAME)."
                )

            self._findings.add(IMPLAUSIBLE_VALUE, "strike", batch, rows, words)

        underlying = next((quotes[kind] for kind in UNDERLYING_PRICES if kind in quotes), None)
        far = None if underlying is None else _far_from(strikes, underlying)
        if far is not None and far.any():
            add("is out of scale with the underlying's price", far, underlying)
        elif strikes.max() > _HIGHEST_STRIKE:
            add("is higher than any that is listed", strikes > _HIGHEST_STRIKE)
        elif (underlying is None or not underlying.max()) and strikes.max() >= _FAR * strikes.min():
            neighbours = _far_neighbours(quotes)
            if neighbours is not None:
                add("is out of scale with the next of its class", neighbours.is_not_null(), neighbours)

    def _source(self, kind: str, batch: Batch, row: int) -> str:
        """Where a row's value comes from, as words that follow it."""
        if kind in batch.cells and batch.cells[kind][row].strip():
            return f" in column {name_columns(self._layout.header, [self._layout.columns[kind]])}"
        return f" of {batch.quotes['symbol'][row]}"


def _far_from(strikes: pl.Series, prices: pl.Series) -> pl.Series:
    """Which strikes are unusual in themselves, and also far from the price beside them."""
    low, high = _USUAL_STRIKES
    too_high = (strikes > high) & (strikes >= prices * _FAR)
    too_low = (strikes < low) & (prices >= strikes * _FAR)
    return (too_high | too_low) & (strikes > 0) & (prices > 0)


def _far_neighbours(quotes: pl.DataFrame) -> pl.Series | None:
    """For each strike with a wide gap beside it among its root's, the strike across that gap."""
    series = quotes.select("root", "strike")
    listed = series.unique().filter(pl.col("strike") > 0).sort("root", "strike")
    gaps = []
    for step in (1, -1):
        beside = listed.with_columns(
            other=pl.when(pl.col("root").diff(step) == 0).then(pl.col("strike").shift(step))
        )
        gaps.append(beside.filter(_far_from(beside["strike"], beside["other"])))
    found = pl.concat(gaps).unique(["root", "strike"], keep="first")
    if found.is_empty():
        return None
    return series.join(found, on=series.columns, how="left", maintain_order="left")["other"]
