"""What a rulebook holds of one exchange's lists: the documents that bear on them, and their periods."""

from collections.abc import Iterator
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple

from widthdesk.documents.parts import CHANGE, WIDTH, Document, PrintedRelief
from widthdesk.engine.active_relief import Running, grants_during
from widthdesk.engine.facts import Grant
from widthdesk.engine.list_periods import FullList, ListPeriods, NoticeKey, StatedEnd
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.terms import BAND_TABLES


class Stretch(NamedTuple):
    """A stretch of time. Its end is the first moment after it."""

    starts_at: datetime
    ends_at: datetime


def list_periods_of(book: Rulebook, known_at: datetime, table: str = WIDTH) -> ListPeriods:
    """The periods of the exchange's list of widths, or of a band, by what was recorded by `known_at`."""
    return book.derived(ListsOnFile, known_at).periods(table)


def tables_of(entry: PrintedRelief) -> set[str]:
    """The lists that an entry is on, if it names classes. An unstated figure is a width."""
    return {term.table for term in entry.terms} or {WIDTH}


class ListsOnFile:
    """One exchange's lists at one `known_at`. Get it from `Rulebook.derived`."""

    def __init__(self, book: Rulebook, known_at: datetime) -> None:
        self.book = book
        self.known_at = known_at
        self.code = book.exchange.code
        self.edition = book.edition(known_at)
        versions = []
        for publisher in book.by_exchange.values():
            versions += publisher.edition(known_at).by_exchange.get(self.code, [])
        versions.sort(key=lambda version: version.recorded_at)
        # Its own documents, and other exchanges' that are for it too, in the order of their first recording.
        self.documents = {version.document.key: version.document for version in versions}
        self._periods: dict[str, ListPeriods] = {}
        self._stated_ends = {table: StatedEnds(self, table) for table in (WIDTH, *BAND_TABLES)}

    @cached_property
    def places(self) -> dict[NoticeKey, int]:
        """Each document's place in the order of recording."""
        return {key: place for place, key in enumerate(self.documents)}

    def periods(self, table: str) -> ListPeriods:
        if table not in self._periods:
            periods = ListPeriods(self._full_lists(table), self.stated_ends(table), self.edition.calendar)
            self._periods.setdefault(table, periods)
        return self._periods[table]

    def stated_ends(self, table: str) -> "StatedEnds":
        return self._stated_ends[table]

    def changes_list(self, document: Document, table: str) -> bool:
        """Whether this is one of the lists that a notice replaces, rolls over or removes from."""
        return self.code in document.list_exchanges and table in document.list_tables

    def entries(self, document: Document) -> list[PrintedRelief]:
        """A document's entries that name classes on this exchange."""
        return [each for each in document.relief if each.classes and self.code in document.exchanges_of(each)]

    def class_of(self, symbol: str, day: date) -> str:
        """The class that a printed symbol belongs to on a day."""
        return self.book.find_class(symbol, day, self.known_at).option_class.symbol

    def classes_in(self, entry: PrintedRelief) -> list[str]:
        return list(dict.fromkeys(self.class_of(named.symbol, entry.starts) for named in entry.classes))

    def grants(self, symbol: str, start: datetime, end: datetime) -> Running[Grant]:
        """The grants that name a class and cover it at some moment from `start` to `end`, with their ends."""
        running = grants_during(self.book, symbol, start, end, self.known_at)
        return [(grant, ends_at) for grant, ends_at in running if grant.classes]

    def source_of(self, grant: Grant) -> Document | None:
        """The circular or notice that made a grant, or None if the desk did."""
        return self.documents.get((grant.circular_exchange, grant.circular))

    def end_of(self, document: Document, entry: PrintedRelief) -> datetime:
        """The first moment after an entry's period. A change that states no end takes the list's."""
        through = entry.through
        if through is None and document.list_action == CHANGE:
            table = WIDTH if WIDTH in tables_of(entry) else min(tables_of(entry))
            through = self.periods(table).end_for(entry.starts)
        return self.edition.calendar.period_end(through)

    def first_day(self, document: Document, printed: date, table: str = "") -> date:
        """When a part of a notice starts: later than printed, if it waits for the running list to end."""
        if not document.follows_list or printed != document.effective:
            return printed
        table = table or document.list_tables[0]
        return (
            self.periods(table).of(document.key).first_day if self.changes_list(document, table) else printed
        )

    def _full_lists(self, table: str) -> Iterator[FullList]:
        for key, document in self.documents.items():
            if document.is_full_list and document.through and self.changes_list(document, table):
                yield FullList(
                    notice=key,
                    issued=document.issued,
                    effective=document.effective,
                    through=document.through,
                    follows=document.follows_list,
                )


class StatedEnds:
    """The ends that a list's entries state, by first day. They are found only when read, which is seldom.

    Unlike a generator, it can be read twice, and by two threads at once.
    """

    def __init__(self, lists: ListsOnFile, table: str) -> None:
        self._lists = lists
        self._table = table

    def __iter__(self) -> Iterator[StatedEnd]:
        return iter(self._found)

    @cached_property
    def _found(self) -> list[StatedEnd]:
        return sorted([*self._printed(), *self._granted_by_desk()], key=lambda each: each.first_day)

    def _printed(self) -> Iterator[StatedEnd]:
        for document in self._lists.documents.values():
            # A full list has a period of its own.
            if document.is_full_list:
                continue
            for entry in self._lists.entries(document):
                if entry.through and entry.grant is None and self._table in tables_of(entry):
                    yield StatedEnd(entry.starts, entry.through, len(entry.classes))

    def _granted_by_desk(self) -> Iterator[StatedEnd]:
        """The desk's grants as they were approved, so that no withdrawal moves another class's end."""
        book = self._lists.book
        for grant in book.own_grants():
            if grant.circular or grant.part_of or grant.recorded_at > self._lists.known_at:
                continue
            if grant.classes and grant.through and any(term.table == self._table for term in grant.terms):
                yield StatedEnd(book.clock.day_of(grant.starts_at), grant.through, len(grant.classes))
