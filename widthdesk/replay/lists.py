"""The periods of each exchange's lists, as the changes give them."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from widthdesk.documents.parts import FULL_LISTS, Document
from widthdesk.engine.facts import Grant
from widthdesk.engine.list_periods import FullList, ListPeriods, StatedEnd
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.changes import Publication
from widthdesk.replay.log import ChangeLog, Story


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


class Lists:
    """Works out each list's periods once, however many classes are replayed."""

    def __init__(self, book: Rulebook, log: ChangeLog) -> None:
        self.book = book
        self.log = log
        self._periods: dict[ListKey, ListPeriods] = {}

    def periods(self, key: ListKey) -> ListPeriods:
        if key not in self._periods:
            calendar = self.book.on(key.exchange).calendar
            self._periods[key] = ListPeriods(self._full_lists(key), self._stated_ends(key), calendar)
        return self._periods[key]

    def first_day(self, notice: Publication, key: ListKey, printed: date) -> date:
        """The day that a notice's printed day stands for. A full list may wait for the running one to end."""
        document = notice.document
        if document.follows_list and printed == document.effective and key in ListKey.of_notice(document):
            return self.periods(key).of(notice.key).first_day
        return printed

    def keys_of_story(self, story: Story) -> list[ListKey]:
        """Every list on which a story gives relief."""
        keys = [key for grant in self._entries(story) for key in ListKey.of_grant(grant)]
        for notice in self.log.versions[story][-1:]:
            keys += ListKey.of_notice(notice.document)
        return list(dict.fromkeys(keys))

    def _entries(self, story: Story) -> Iterator[Grant]:
        for notice in self.log.versions[story][-1:]:
            yield from notice.entries
        for approval in self.log.approvals_in[story]:
            yield approval.grant

    def _full_lists(self, key: ListKey) -> Iterator[FullList]:
        in_order = sorted(
            self.log.full_lists_on[key.exchange], key=lambda each: self.log.versions[each][0].recorded_at
        )
        for notice_key in in_order:
            notice = self.log.versions[notice_key][-1]
            document = notice.document
            if notice.list_action in FULL_LISTS and key in ListKey.of_notice(document):
                assert document.through
                yield FullList(
                    notice_key, document.issued, document.effective, document.through, document.follows_list
                )

    def _stated_ends(self, key: ListKey) -> Iterator[StatedEnd]:
        clock = self.book.on(key.exchange).clock
        full_lists = set(self.log.full_lists_on[key.exchange])
        for story in self.log.stories_on[key.exchange]:
            is_full_list = story in full_lists and self.log.versions[story][-1].list_action in FULL_LISTS
            for grant in self._entries(story):
                if is_full_list and grant.circular:
                    continue
                if grant.classes and grant.through and key in ListKey.of_grant(grant):
                    yield StatedEnd(clock.day_of(grant.starts_at), grant.through, len(grant.classes))
