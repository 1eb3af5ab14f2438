"""The lists that relief is on, and their periods."""

from collections.abc import Iterator
from datetime import date
from functools import cached_property
from itertools import product
from typing import NamedTuple

from widthdesk.documents.parts import Document
from widthdesk.engine.facts import CircularVersion, Facts, Grant
from widthdesk.engine.list_periods import ListPeriods
from widthdesk.engine.lists_on_file import ListsOnFile, list_periods_of, tables_of
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.changes import Approval, Publication, ReliefChange
from widthdesk.values.clock import NEVER


class ListKey(NamedTuple):
    """One list: an exchange's relief on widths, on the APR or on the OEPW."""

    exchange: str
    table: str

    @classmethod
    def of_grant(cls, grant: Grant) -> list["ListKey"]:
        tables = dict.fromkeys(term.table for term in grant.terms)
        return [cls(code, table) for code in grant.exchanges for table in tables]

    @classmethod
    def of_notice(cls, document: Document) -> list["ListKey"]:
        """The lists that a notice replaces, rolls over or removes classes from."""
        return [cls(code, table) for code in document.list_exchanges for table in document.list_tables]


def entries_with_an_end(document: Document) -> Iterator[tuple[ListKey, date]]:
    """The list and the first day of each entry that names classes and states its end."""
    for entry in document.relief:
        if entry.classes and entry.through:
            for code, table in product(document.exchanges_of(entry), tables_of(entry)):
                yield ListKey(code, table), entry.starts


class Lists:
    """Every list's periods, as they are with a change made."""

    def __init__(self, book: Rulebook, change: ReliefChange) -> None:
        self._before = book
        self._change = change

    @cached_property
    def _book(self) -> Rulebook:
        """A rulebook with the change's own document or grant. A list's days depend on nothing else of it."""
        match self._change:
            case Publication(document=document, recorded_at=recorded_at) if self._may_move_a_day(document):
                return self._before.extended(Facts(circulars=[CircularVersion(document, recorded_at)]))
            case Approval(grant=grant):
                return self._before.extended(Facts(grants=[grant]))
        return self._before

    def _may_move_a_day(self, document: Document) -> bool:
        """Most notices can't, and then the periods that are worked out already will do."""
        is_correction = document.number in self._before.on(document.exchange).editions.latest.documents
        if is_correction or document.is_full_list:
            return True
        return any(
            list_periods_of(self._before.on(key.exchange), NEVER, key.table).goes_by_entries(first_day)
            for key, first_day in entries_with_an_end(document)
        )

    def periods(self, key: ListKey) -> ListPeriods:
        return list_periods_of(self._book.on(key.exchange), NEVER, key.table)

    def first_day(self, notice: Publication, key: ListKey, printed: date) -> date:
        """The day that a notice's printed day stands for. A full list may wait for the running one to end."""
        if not notice.document.follows_list:
            return printed
        lists = self._book.on(key.exchange).derived(ListsOnFile, NEVER)
        return lists.first_day(notice.document, printed, key.table)
