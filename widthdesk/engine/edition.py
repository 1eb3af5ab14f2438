"""The circulars and the calendar as they were known at some time."""

from bisect import bisect_right
from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from widthdesk.documents.parts import CHAIN_NAMES, Document
from widthdesk.engine import busy_days
from widthdesk.engine.columns import InForce
from widthdesk.engine.facts import CircularVersion, Closure
from widthdesk.exceptions import NoCircular
from widthdesk.values.clock import ONE_DAY, start_of
from widthdesk.values.dates import long_date
from widthdesk.values.trading_days import TradingCalendar


class Chain:
    def __init__(self, name: str, documents: dict[str, Document]) -> None:
        self.name = name
        self.by_number: dict[str, InForce] = {}
        overtaken = _overtaken(documents)
        for document in sorted(documents.values(), key=lambda d: (d.effective, d.issued)):
            if document.number not in overtaken:
                self.by_number[document.number] = InForce(document, self._replaced_by(document, documents))
        self.circulars = list(self.by_number.values())
        self._first_days = [circular.document.effective for circular in self.circulars]
        for circular, following in zip(self.circulars, self.circulars[1:], strict=False):
            circular.successor = following.document

    def _replaced_by(self, document: Document, documents: dict[str, Document]) -> InForce | None:
        for earlier in _ancestors(document, documents):
            if earlier.number in self.by_number:
                return self.by_number[earlier.number]
        return None

    def on(self, day: date) -> InForce:
        index = bisect_right(self._first_days, day)
        if index:
            return self.circulars[index - 1]
        first = self.circulars[0].document if self.circulars else None
        remedy = f"The first, {first.number}, holds from {long_date(first.effective)}." if first else ""
        raise NoCircular(
            f"No circular on file covers {long_date(day)}. {remedy or 'None was recorded by then.'}"
        )


def _ancestors(document: Document, documents: dict[str, Document]) -> list[Document]:
    found: dict[str, Document] = {}
    earlier = documents.get(document.replaces)
    while earlier and earlier is not document and earlier.number not in found:
        found[earlier.number] = earlier
        earlier = documents.get(earlier.replaces)
    return list(found.values())


def _overtaken(documents: dict[str, Document]) -> set[str]:
    """Circulars that never hold, because one that replaces them takes effect no later."""
    return {
        earlier.number
        for document in documents.values()
        for earlier in _ancestors(document, documents)
        if earlier.effective >= document.effective
    }


class Edition:
    def __init__(self, circulars: Iterable[CircularVersion], closures: Iterable[Closure]) -> None:
        self.documents = {version.document.number: version.document for version in circulars}
        self.chains = {
            name: Chain(name, {number: d for number, d in self.documents.items() if d.chain == name})
            for name in CHAIN_NAMES
        }
        latest = {closure.day: closure for closure in closures}
        self.calendar = TradingCalendar({day: c.reason for day, c in latest.items() if c.closed})
        self.day = lru_cache(maxsize=8192)(self._day)

    def named(self) -> set[str]:
        """Every class and root that a column names."""
        return {
            name for chain in self.chains.values() for circular in chain.circulars for name in circular.named
        }

    def _day(self, day: date) -> "Day":
        previous = day - ONE_DAY
        while not self.calendar.is_open(previous):
            previous -= ONE_DAY
        since = [previous + ONE_DAY * gap for gap in range((day - previous).days)]
        after_closure = any(each in self.calendar.closures for each in since)
        earlier = tuple(map(busy_days.position, since)) if after_closure else ()
        return Day(start_of(previous).timestamp(), *busy_days.position(day), earlier)


class Day(NamedTuple):
    """What every lookup on a day needs. A breaker triggered before `earliest_trigger` is over."""

    earliest_trigger: float
    ring_index: int
    ring_shift: int
    # After a closure, breakers of earlier days still run. These are those days' positions in `busy_days`.
    carried_over: tuple[tuple[int, int], ...]
