"""When a notice's relief runs with no figure on file, for the classes that it names or for unnamed ones."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple

from widthdesk.documents.parts import NOTICES, REPLACE, ROLL_OVER, WIDTH, Document, PrintedRelief
from widthdesk.engine.facts import Grant
from widthdesk.engine.list_periods import ListPeriod, NoticeKey
from widthdesk.engine.lists_on_file import ListsOnFile, Stretch
from widthdesk.values.clock import NEVER


class _Order(NamedTuple):
    """Where a notice counts among the others."""

    first_day: date
    issued: date
    recorded: int


class MissingFigures:
    """The times for which notices leave the widths on one exchange in doubt."""

    def __init__(self, lists: ListsOnFile) -> None:
        self._lists = lists
        self._clock = lists.book.clock
        self._unstated: dict[str, list[tuple[Document, PrintedRelief]]] = defaultdict(list)
        self._unlisted: list[Document] = []
        self._figures_printed: dict[NoticeKey, set[str]] = {}
        for document in lists.documents.values():
            if document.chain != NOTICES:
                continue
            if document.unlisted_relief_through and lists.code in document.list_exchanges:
                self._unlisted.append(document)
            for entry in document.relief:
                if entry.unstated and lists.code in document.exchanges_of(entry):
                    for symbol in lists.classes_in(entry):
                        self._unstated[symbol].append((document, entry))

    @property
    def classes(self) -> Collection[str]:
        return self._unstated.keys()

    def of_every_class(self) -> Iterator[tuple[NoticeKey, Stretch]]:
        """Each notice that doesn't name its classes, with each time that no whole list covers."""
        calendar = self._lists.edition.calendar
        for notice in self._unlisted:
            order = self._order(notice, notice.effective)
            ends_at = calendar.period_end(notice.unlisted_relief_through)
            own = Stretch(self._clock.start_of(order.first_day), ends_at)
            # A list from the weekend or holiday before starts no earlier.
            too_early = calendar.previous_trading_day(order.first_day)
            whole_lists = [
                self._stretch_of(period)
                for period, document in self._full_lists(REPLACE)
                if period.first_day > too_early and not document.unlisted_relief_through
            ]
            for stretch in self._in_doubt(order, own, known=whole_lists, carried_until=NEVER):
                yield notice.key, stretch

    def of_class(self, symbol: str) -> Iterator[tuple[NoticeKey, Stretch]]:
        """Each notice that leaves a class's figure unstated, with each time that no other figure covers."""
        if symbol not in self._unstated:
            return
        leavings = self._leavings(symbol)
        for notice, entry in self._unstated[symbol]:
            order = self._order(notice, entry.starts)
            own = Stretch(self._clock.start_of(order.first_day), self._lists.end_of(notice, entry))
            ended_at, carried_until = self._leaves_list(leavings, order)
            known = [Stretch(ended_at, NEVER)]
            for grant, ends_at in self._lists.grants(symbol, own.starts_at, ended_at):
                if not self._gives_figure(grant, symbol, order):
                    continue
                known.append(Stretch(grant.starts_at, ends_at))
                source = self._lists.source_of(grant)
                # What a change replaced doesn't come back when it ends.
                if source and source.list_action and not source.keeps_wider:
                    known.append(Stretch(grant.starts_at, NEVER))
            for stretch in self._in_doubt(order, own, known, carried_until):
                yield notice.key, stretch

    def _in_doubt(
        self, order: _Order, own: Stretch, known: list[Stretch], carried_until: datetime
    ) -> list[Stretch]:
        """A notice's own time and that of each rollover which carries it on, less the `known` times."""
        stretches = _without(own, known)
        ends_at = own.ends_at
        for period, rollover in self._rollovers:
            added = self._stretch_of(period)
            if not stretches or added.starts_at >= carried_until:
                break
            if self._order(rollover, period.first_day) > order and self._is_carried(stretches[-1], period):
                stretches += _without(added._replace(starts_at=max(added.starts_at, ends_at)), known)
                ends_at = max(ends_at, added.ends_at)
        return stretches

    def _is_carried(self, stretch: Stretch, rollover: ListPeriod) -> bool:
        """Whether a time runs to the last trading day of the period that a rollover takes over from."""
        periods = self._lists.periods(WIDTH)
        before = periods.before(rollover)
        if before is None:
            # Nothing else is on file, so this is the list that it rolls over.
            return True
        return stretch.ends_at >= self._clock.end_of(periods.last_trading_day(before))

    def _leaves_list(
        self, leavings: list[tuple[_Order, Document]], order: _Order
    ) -> tuple[datetime, datetime]:
        """When a later notice removes a class or replaces the list, and so ends the doubt.

        The second moment also heeds a notice that lets wider relief run out. No rollover follows that.
        """
        left_at = NEVER
        for later, notice in leavings:
            if later > order:
                starts_at = self._clock.start_of(later.first_day)
                left_at = min(left_at, starts_at)
                if not notice.keeps_wider:
                    return starts_at, left_at
        return NEVER, left_at

    def _leavings(self, symbol: str) -> list[tuple[_Order, Document]]:
        """The notices that remove a class or replace the list, in the order in which they count."""
        return sorted([*self._replacements, *self._removals.get(symbol, ())], key=lambda each: each[0])

    def _gives_figure(self, grant: Grant, symbol: str, order: _Order) -> bool:
        """Whether a grant gives a class a width that counts no earlier than the unstated one.

        An alert and the circular with its figures can have the same dates, and be entered in either order.
        """
        if not any(term.table == WIDTH for term in grant.terms):
            return False
        source = self._lists.source_of(grant)
        issued = source.issued if source else self._clock.day_of(grant.recorded_at)
        if (self._clock.day_of(grant.starts_at), issued) < (order.first_day, order.issued):
            return False
        # A rollover's grant may only carry an older figure on.
        return source is None or symbol in self._classes_with_figures(source)

    def _classes_with_figures(self, document: Document) -> set[str]:
        key = document.key
        if key not in self._figures_printed:
            symbols = set()
            for entry in self._lists.entries(document):
                if any(term.table == WIDTH for term in entry.terms):
                    symbols.update(self._lists.classes_in(entry))
            self._figures_printed[key] = symbols
        return self._figures_printed[key]

    @cached_property
    def _rollovers(self) -> list[tuple[ListPeriod, Document]]:
        return list(self._full_lists(ROLL_OVER))

    @cached_property
    def _replacements(self) -> list[tuple[_Order, Document]]:
        return [(self._order(each, period.first_day), each) for period, each in self._full_lists(REPLACE)]

    @cached_property
    def _removals(self) -> dict[str, list[tuple[_Order, Document]]]:
        """The notices that remove each class from the list of widths."""
        removals: dict[str, list[tuple[_Order, Document]]] = {}
        for document in self._lists.documents.values():
            if document.removed and self._lists.changes_list(document, WIDTH):
                order = self._order(document, document.effective)
                for symbol in document.removed:
                    option_class = self._lists.class_of(symbol, order.first_day)
                    removals.setdefault(option_class, []).append((order, document))
        return removals

    def _full_lists(self, action: str) -> Iterator[tuple[ListPeriod, Document]]:
        """The notices that replace the list of widths, or that roll it over, in order."""
        for period in self._lists.periods(WIDTH).full:
            assert period.notice
            document = self._lists.documents[period.notice]
            if document.list_action == action:
                yield period, document

    def _stretch_of(self, period: ListPeriod) -> Stretch:
        ends_at = self._lists.edition.calendar.period_end(period.through)
        return Stretch(self._clock.start_of(period.first_day), ends_at)

    def _order(self, notice: Document, printed_day: date) -> _Order:
        first_day = self._lists.first_day(notice, printed_day)
        return _Order(first_day, notice.issued, self._lists.places[notice.key])


def _without(stretch: Stretch, others: Iterable[Stretch]) -> list[Stretch]:
    """The parts of a stretch that none of the others covers, in order."""
    parts = []
    starts_at = stretch.starts_at
    for other in sorted(others):
        parts.append(Stretch(starts_at, min(other.starts_at, stretch.ends_at)))
        starts_at = max(starts_at, other.ends_at)
    parts.append(Stretch(starts_at, stretch.ends_at))
    return [part for part in parts if part.starts_at < part.ends_at]
