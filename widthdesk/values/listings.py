"""A class or a root over time, and the rows that a change to it adds."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from widthdesk.values.clock import ONE_DAY
from widthdesk.values.when import When

STOCK = "stock"
ETF = "etf"
INDEX = "index"
KIND_WORDS = {STOCK: "a stock", ETF: "an ETF", INDEX: "an index"}


@dataclass(frozen=True)
class Listing:
    """What the directory says of a class from one day on. With no day, it has always been so."""

    name: str = ""
    kind: str = STOCK
    group: str = ""
    dpm: str = ""
    starts: date | None = None

    @property
    def place(self) -> tuple[bool, str]:
        """The part of a listing that decides its column: whether it is an index, and its group."""
        return self.kind == INDEX, self.group.casefold()

    @property
    def what(self) -> str:
        """Its kind and group in words."""
        if self.group:
            return f"{KIND_WORDS[self.kind]} in the group {self.group}"
        return KIND_WORDS[self.kind]

    def __str__(self) -> str:
        return self.what + _period(self.starts, None)


@dataclass(frozen=True)
class RootAssignment:
    """A root's class for a period. With `only`, it is a root of no class on other days."""

    symbol: str
    starts: date | None = None
    through: date | None = None
    assumed: bool = False
    only: bool = False

    def __str__(self) -> str:
        words = f"a root of {self.symbol or 'no class'}{_period(self.starts, self.through)}"
        return f"{words} (assumed)" if self.assumed else words


def _period(starts: date | None, through: date | None) -> str:
    """The period in words, after a space. One with no ends gives an empty string."""
    return f" {When(starts, through)}".rstrip()


def as_data(value: Listing | RootAssignment) -> dict[str, Any]:
    """Its fields as JSON can hold them, with dates as text."""
    return {name: str(item) if isinstance(item, date) else item for name, item in vars(value).items()}


def with_dates(data: dict[str, Any]) -> dict[str, Any]:
    """The fields that `as_data` gave, with their dates parsed again."""
    dates = {name: date.fromisoformat(data[name]) for name in ("starts", "through") if data.get(name)}
    return data | dates


def _first_day(value: Listing | RootAssignment) -> date:
    return value.starts or date.min


def _last_day(assignment: RootAssignment) -> date:
    return assignment.through or date.max


def stacked(timeline: Iterable[Listing], rows: Iterable[Listing]) -> list[Listing]:
    """A class's timeline with rows added. Each row replaces all that held from its first day on."""
    listings = list(timeline)
    for row in rows:
        listings = [listing for listing in listings if _first_day(listing) < _first_day(row)]
        listings.append(row)
    return listings


def listings_from(timeline: list[Listing], day: date | None) -> list[Listing]:
    """The listing that holds on a day, and all later ones. An unlisted class counts as an ordinary stock."""
    started = [listing for listing in timeline if _first_day(listing) <= (day or date.min)]
    current = started[-1] if started else Listing()
    return [current, *timeline[len(started) :]]


def relisted(timeline: list[Listing], listing: Listing) -> Listing:
    """The row that gives a class a new kind and group. One that is listed already keeps its name and DPM."""
    if not timeline:
        return listing
    latest = timeline[-1]
    return replace(listing, name=latest.name, dpm=latest.dpm)


def assignment_rows(assignment: RootAssignment) -> list[RootAssignment]:
    """The rows that record an assignment. With `only`, a first row clears the root on every day."""
    row = replace(assignment, only=False)
    if assignment.only and (assignment.starts or assignment.through):
        return [RootAssignment(symbol=""), row]
    return [row]


def overlaid(timeline: Iterable[RootAssignment], rows: Iterable[RootAssignment]) -> list[RootAssignment]:
    """A root's timeline with rows added. Each row replaces all that held in its period."""
    periods = list(timeline)
    for row in rows:
        kept = [row] if row.symbol else []
        for old in periods:
            if _first_day(old) < _first_day(row):
                kept.append(replace(old, through=min(_last_day(old), _first_day(row) - ONE_DAY)))
            if _last_day(old) > _last_day(row):
                kept.append(replace(old, starts=max(_first_day(old), _last_day(row) + ONE_DAY)))
        periods = sorted(kept, key=_first_day)
    return periods


def overlap(one: RootAssignment, other: RootAssignment) -> bool:
    return _first_day(one) <= _last_day(other) and _first_day(other) <= _last_day(one)
