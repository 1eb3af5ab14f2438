"""The circulars and the calendar as they were known at some time."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import pairwise

from widthdesk.documents.parts import BANDS, NOTICES, WIDTHS, Document
from widthdesk.engine import busy_days
from widthdesk.engine.columns import InForce
from widthdesk.engine.facts import CircularVersion, Closure
from widthdesk.exceptions import NoCircular
from widthdesk.values.caching import quick_cache
from widthdesk.values.clock import CENTRAL, ONE_DAY, Clock
from widthdesk.values.dates import long_date
from widthdesk.values.terms import SCOPES
from widthdesk.values.trading_days import TradingCalendar


class Chain:
    """One exchange's circulars of widths, or of bands.

    `circulars` has the standing ones, in order: all but those that hold only on listed days.
    """

    def __init__(self, name: str, documents: dict[str, Document], clock: Clock = CENTRAL) -> None:
        self.name = name
        self.by_number: dict[str, InForce] = {}
        overtaken = _overtaken(documents)
        for document in sorted(documents.values(), key=lambda each: (each.effective, each.issued)):
            if document.number not in overtaken:
                replaced = self._predecessor(document, documents)
                self.by_number[document.number] = InForce(document, replaced, clock)
                if replaced:
                    replaced.successor = document
        self.circulars = [each for each in self.by_number.values() if each.document.is_standing]
        self._first_days = [circular.document.effective for circular in self.circulars]
        for circular, following in pairwise(self.circulars):
            circular.successor = following.document
        # The circulars that hold only on listed days, by day and the latest first.
        self.by_day: dict[date, list[InForce]] = {}
        for circular in reversed(self.by_number.values()):
            for day in circular.document.days:
                if day <= circular.last_day:
                    self.by_day.setdefault(day, []).append(circular)

    def _predecessor(self, document: Document, documents: dict[str, Document]) -> InForce | None:
        """The circular that a document replaces, passing over any that never held."""
        for earlier in _ancestors(document, documents):
            if earlier.number in self.by_number:
                return self.by_number[earlier.number]
        return None

    def on(self, day: date) -> InForce:
        """The circular in force on a day: the standing one, or else one that lists the day.

        Raises NoCircular.
        """
        index = bisect_right(self._first_days, day)
        last = self.circulars[index - 1] if index else None
        if last and day <= last.through:
            return last
        if day in self.by_day:
            return self.by_day[day][0]
        if last:
            remedy = f"The last day of {last.number} was {long_date(last.through)}."
        elif self.circulars:
            first = self.circulars[0].document
            remedy = f"The first, {first.number}, holds from {long_date(first.effective)}."
        else:
            remedy = "None was recorded by then."
        raise NoCircular(f"No circular on file covers {long_date(day)}. {remedy}")

    def from_day(self, day: date) -> InForce | None:
        """The standing circular on that day, or else the next one."""
        return next((circular for circular in self.circulars if day <= circular.last_day), None)


def _ancestors(document: Document, documents: dict[str, Document]) -> list[Document]:
    """The documents that one replaces, directly or through others, nearest first. It stops at a cycle."""
    found: dict[str, Document] = {}
    earlier = documents.get(document.replaces)
    while earlier and earlier is not document and earlier.number not in found:
        found[earlier.number] = earlier
        earlier = documents.get(earlier.replaces)
    return list(found.values())


def _overtaken(documents: dict[str, Document]) -> set[str]:
    """The numbers of circulars that never hold, because one that replaces them takes effect no later."""
    numbers = set()
    for document in documents.values():
        for earlier in _ancestors(document, documents):
            if earlier.effective >= document.effective:
                numbers.add(earlier.number)
    return numbers


class Edition:
    """One exchange's circulars and the calendar, compiled for lookups. A later record replaces an earlier."""

    def __init__(
        self,
        circulars: Iterable[CircularVersion],
        closures: Iterable[Closure],
        clock: Clock = CENTRAL,
        days_kept: int = 8192,
    ) -> None:
        self._versions = list(circulars)
        self.documents = {version.document.number: version.document for version in self._versions}
        self.chains: dict[str, Chain] = {}
        for name in (WIDTHS, BANDS):
            documents = {number: each for number, each in self.documents.items() if each.chain == name}
            self.chains[name] = Chain(name, documents, clock)
        latest = {closure.day: closure for closure in closures}
        closed_days = {day: closure.reason for day, closure in latest.items() if closure.closed}
        self.calendar = TradingCalendar(closed_days, clock)
        self.day = quick_cache(self._day, days_kept)

    @property
    def circulars(self) -> list[InForce]:
        return [circular for chain in self.chains.values() for circular in chain.by_number.values()]

    def named(self) -> set[str]:
        """Every class and root that a column names."""
        return {name for circular in self.circulars for name in circular.named}

    @cached_property
    def scopes(self) -> tuple[str, ...]:
        """The phases that some circular has a row for, and the bands that one has a table for."""
        served = set()
        for circular in self.circulars:
            for kind, table in circular.document.tables.items():
                served.add(kind)
                for phases in table.phases.values():
                    served.update(phases)
        return tuple(scope for scope in SCOPES if scope in served)

    @cached_property
    def announcing(self) -> dict[int, Document]:
        """The latest notice that announces each of the desk's own grants, by the grant's id."""
        notices = (document for document in self.documents.values() if document.chain == NOTICES)
        return {grant: notice for notice in notices for grant in notice.announced_grants}

    @cached_property
    def by_exchange(self) -> dict[str, list[CircularVersion]]:
        """The documents that concern each exchange, as they now read, with the time of their first versions.

        A retracted notice is left out.
        """
        current: dict[str, CircularVersion] = {}
        for version in self._versions:
            first = current.setdefault(version.document.number, version)
            if first is not version:
                current[version.document.number] = CircularVersion(version.document, first.recorded_at)
        found: dict[str, list[CircularVersion]] = {}
        for version in current.values():
            if not version.document.retracted:
                for code in version.document.all_exchanges:
                    found.setdefault(code, []).append(version)
        return found

    def _day(self, day: date) -> "Day":
        previous = self.calendar.previous_trading_day(day)
        days_since = [previous + ONE_DAY * gap for gap in range((day - previous).days)]
        carried_over: tuple[tuple[int, int], ...] = ()
        if any(each in self.calendar.closures for each in days_since):
            carried_over = tuple(map(busy_days.position, days_since))
        earliest_trigger = self.calendar.clock.start_of(previous).timestamp()
        ring_index, ring_shift = busy_days.position(day)
        return Day(earliest_trigger, ring_index, ring_shift, carried_over)


@dataclass(frozen=True, slots=True)
class Day:
    """What every lookup on a day needs. A breaker triggered before `earliest_trigger` is over."""

    earliest_trigger: float
    ring_index: int
    ring_shift: int
    # After a closure, breakers of earlier days still run. These are those days' positions in `busy_days`.
    carried_over: tuple[tuple[int, int], ...]
    # Each circular's warnings on this day, as codes with messages. They are kept as they are worked out.
    warnings: dict[InForce, tuple[tuple[str, str], ...]] = field(default_factory=dict)
