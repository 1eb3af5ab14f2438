"""Warnings about the file itself: what its rows lack, and where it overrules the user or is overruled."""

from datetime import datetime

import polars as pl

from widthdesk.quotes.cells.clocks import microseconds
from widthdesk.quotes.cells.days import day_number
from widthdesk.quotes.layout.layout import Layout
from widthdesk.quotes.limits.spans import Spans
from widthdesk.quotes.options import Options
from widthdesk.values.clock import Clock
from widthdesk.values.text import listed, quoted

OWN_DATES, UNUSED_PRICES = "own_dates", "unused_prices"
NO_EXPIRATION, CLASS_MISMATCH = "no_expiration", "class_mismatch"
_SHOWN = 3


class FileWarnings:
    def __init__(self, layout: Layout, options: Options, clock: Clock, spans: Spans) -> None:
        self._layout, self._spans = layout, spans
        self._quotes = self._without_expiration = self._overruled = 0
        self._dating = [kind for kind in ("date", "time") if kind in layout.columns]
        at = options.as_typed("at") if self._dating else None
        self._given: tuple[str, int] | None = None
        if isinstance(at, datetime):
            self._given = "micros", microseconds(clock.as_moment(at))
        elif at and "date" in self._dating:
            self._given = "day", day_number(at)

    def add(self, quotes: pl.DataFrame) -> None:
        self._quotes += quotes["problem"].null_count()
        if quotes["expiration"].has_nulls():
            unknown = [
                pl.col(name).is_null() for name in ("expiration", "leaps", "problem") if name in quotes
            ]
            self._without_expiration += quotes.select(pl.all_horizontal(unknown).sum()).item()
        if self._given:
            self._overruled += int((quotes[self._given[0]] != self._given[1]).sum())

    def warnings(self) -> list[dict[str, str]]:
        messages = {
            OWN_DATES: self._own_dates(),
            UNUSED_PRICES: self._layout.unused_prices,
            NO_EXPIRATION: self._no_expiration() if self._names_series() else [],
            CLASS_MISMATCH: [
                f"The directory has {root} in the class {option_class}, but the file gives {underlying} as "
                f"its underlying. It was checked as {option_class}."
                for root, option_class, underlying in self._spans.disputed
            ],
        }
        warnings = []
        for code, each in messages.items():
            more = [f"There are {len(each) - _SHOWN:,} more warnings of this kind."] * (len(each) > _SHOWN)
            warnings += [{"code": code, "message": message} for message in each[:_SHOWN] + more]
        return warnings

    def notes(self) -> list[str]:
        """A file that names only classes has no expirations by design, so it gets a note and no warning."""
        return [] if self._names_series() else self._no_expiration()

    def _names_series(self) -> bool:
        columns = self._layout.columns.keys()
        return bool(columns & {"strike", "type", "expiration", "call_bid", "put_bid"}) or (
            self._without_expiration < self._quotes
        )

    def _no_expiration(self) -> list[str]:
        count = self._without_expiration
        which = "so all quotes" if count == self._quotes else f"for {count:,} of the quotes, so they"
        message = (
            f"No expiration is known{',' * (count == self._quotes)} {which} count as near term. "
            "LEAPS may be allowed more width: give the expiration (--expiration DATE)."
        )
        return [message] * bool(count)

    def _own_dates(self) -> list[str]:
        headings = listed([quoted(self._layout.header[self._layout.columns[kind]]) for kind in self._dating])
        remedy = " ".join(f"--column {kind}=" for kind in self._dating)
        message = (
            f"The file's own dates, in {headings}, overrule the one given (--at) for {self._overruled:,} of "
            f"the quotes. To check them all at the one given, choose no column for the date ({remedy})."
        )
        return [message] * bool(self._overruled)
