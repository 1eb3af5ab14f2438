"""Warnings about the file itself: what its rows lack, and where it overrules the user or is overruled."""

from datetime import datetime

import polars as pl

from widthdesk.quotes.cells.clocks import microseconds
from widthdesk.quotes.cells.days import day_number
from widthdesk.quotes.doubts.doubts import Doubts
from widthdesk.quotes.doubts.findings import (
    IMPLAUSIBLE_VALUE,
    LOOKS_LIKE_UPDATES,
    SOURCES_DISAGREE,
    UNUSED_COLUMN,
)
from widthdesk.quotes.layout.layout import Layout
from widthdesk.quotes.options import Options
from widthdesk.values.clock import Clock
from widthdesk.values.text import listed, quoted, some_of

OWN_DATES = "own_dates"
UNUSED_PRICES = "unused_prices"
NO_EXPIRATION = "no_expiration"
SIMILAR_MEMBERS = "similar_members"
# The warnings of a doubtful reading, which a result's rows alone would not show.
NOT_IN_THE_ROWS = (
    OWN_DATES,
    UNUSED_PRICES,
    UNUSED_COLUMN,
    SOURCES_DISAGREE,
    IMPLAUSIBLE_VALUE,
    LOOKS_LIKE_UPDATES,
    SIMILAR_MEMBERS,
)
_SHOWN = 3


def first_warnings(code: str, messages: list[str]) -> list[dict[str, str]]:
    """A warning for each of the first few messages, and a count of the rest."""
    shown = messages[:_SHOWN]
    if len(messages) > _SHOWN:
        shown.append(f"There are {len(messages) - _SHOWN:,} more warnings of this kind.")
    return [{"code": code, "message": message} for message in shown]


def similar_members(names: list[str]) -> list[dict[str, str]]:
    """The warnings for members whose names differ only in letter case, spaces or punctuation."""
    spellings: dict[str, list[str]] = {}
    for name in filter(None, names):
        spellings.setdefault("".join(filter(str.isalnum, name.casefold())), []).append(quoted(name))
    messages = [
        f"{some_of(alike)} were taken for different members. If they are one, spell them alike."
        for alike in spellings.values()
        if len(alike) > 1
    ]
    return first_warnings(SIMILAR_MEMBERS, messages)


class FileWarnings:
    """Counts, a batch at a time, what the warnings about the file need, and then words them."""

    def __init__(self, layout: Layout, options: Options, clock: Clock, doubts: Doubts) -> None:
        self._doubts = doubts
        self._layout = layout
        self._quotes = 0
        self._without_expiration = 0
        self._overruled = 0  # The quotes whose own date differs from the user's `at`.
        self._date_kinds = [kind for kind in ("date", "time") if kind in layout.columns]
        at = options.as_typed("at") if self._date_kinds else None
        self._given: tuple[str, int] | None = None  # The user's `at`: a column of the quotes, and its value.
        if isinstance(at, datetime):
            self._given = "micros", microseconds(clock.as_moment(at))
        elif at and "date" in self._date_kinds:
            self._given = "day", day_number(at)

    def add(self, quotes: pl.DataFrame) -> None:
        self._quotes += quotes["problem"].null_count()
        if quotes["expiration"].has_nulls():
            unknown = [
                pl.col(name).is_null() for name in ("expiration", "leaps", "problem") if name in quotes
            ]
            self._without_expiration += quotes.select(pl.all_horizontal(unknown).sum()).item()
        if self._given:
            column, value = self._given
            self._overruled += int((quotes[column] != value).sum())

    def warnings(self) -> list[dict[str, str]]:
        messages = {
            OWN_DATES: self._own_dates(),
            UNUSED_PRICES: self._layout.unused_prices,
            NO_EXPIRATION: self._no_expiration() if self._names_series() else [],
        }
        warnings = []
        for code, each in self._doubts.messages().items():
            warnings += [{"code": code, "message": message} for message in each]
        for code, each in messages.items():
            warnings += first_warnings(code, each)
        return warnings

    def notes(self) -> list[str]:
        """The note on missing expirations, for a file that names only classes.

        Such a file has no expirations by design, so it gets no warning.
        """
        return [] if self._names_series() else self._no_expiration()

    def _names_series(self) -> bool:
        """Whether the file's quotes are of series, rather than of whole classes."""
        if self._layout.columns.keys() & {"strike", "type", "expiration", "call_bid", "put_bid"}:
            return True
        return self._without_expiration < self._quotes

    def _no_expiration(self) -> list[str]:
        count = self._without_expiration
        if count == 0:
            return []
        if count == self._quotes:
            finding = "No expiration is known, so all quotes count as near term."
        else:
            finding = f"No expiration is known for {count:,} of the quotes, so they count as near term."
        return [f"{finding} LEAPS may be allowed more width: give the expiration (--expiration DATE)."]

    def _own_dates(self) -> list[str]:
        if not self._overruled:
            return []
        headings = listed(
            [quoted(self._layout.header[self._layout.columns[kind]]) for kind in self._date_kinds]
        )
        remedy = " ".join(f"--column {kind}=" for kind in self._date_kinds)
        message = (
            f"The file's own dates, in {headings}, overrule the one given (--at) for {self._overruled:,} of "
            f"the quotes. To check them all at the one given, choose no column for the date ({remedy})."
        )
        return [message]
