"""Every change to relief, indexed so that one class can be replayed without reading the others."""

import copy
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Generic, TypeVar

from widthdesk.engine.facts import UNLISTED, Grant
from widthdesk.engine.list_periods import NoticeKey
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.changes import Approval, Ending, Publication, ReliefChange, Undoing

K = TypeVar("K")
V = TypeVar("V")

# A notice, or the id of a first request, along with all that amends, renews or withdraws its relief.
Story = NoticeKey | int


class Index(Generic[K, V]):
    """Values by key, oldest first. A copy shares each list with its original until it adds to it."""

    def __init__(self) -> None:
        self._lists: dict[K, list[V]] = {}
        self._own: set[K] = set()

    def __getitem__(self, key: K) -> list[V]:
        return self._lists.get(key, [])

    def add(self, key: K, value: V) -> None:
        if key not in self._own:
            self._lists[key] = list(self[key])
            self._own.add(key)
        self._lists[key].append(value)

    def __copy__(self) -> "Index[K, V]":
        index: Index[K, V] = Index()
        index._lists = dict(self._lists)
        return index


class ChangeLog:
    """The changes up to some revision. It never changes: `extended` gives a new one."""

    def __init__(self) -> None:
        self.approvals: dict[int, Approval] = {}
        self.versions: Index[Story, Publication] = Index()
        self.approvals_in: Index[Story, Approval] = Index()
        # These three are by family.
        self.amendments: Index[int, Approval] = Index()
        self.renewals: Index[int, Approval] = Index()
        self._endings: Index[int, Ending] = Index()
        self._undone: set[datetime] = set()
        # A notice's grants that the desk has amended, renewed or withdrawn.
        self.printed_families: Index[Story, Grant] = Index()
        self._stories: dict[int, Story] = {}
        self._classes_in: Index[Story, frozenset[str]] = Index()
        self._exchanges_in: dict[Story, frozenset[str]] = {}
        self._exchange_groups: set[frozenset[str]] = set()
        self._stories_naming: Index[str, Story] = Index()
        # By exchange: the stories on it, and the notices that have ever been a full list for it.
        self.stories_on: Index[str, Story] = Index()
        self.full_lists_on: Index[str, NoticeKey] = Index()
        self.exchanges_with_lists: set[str] = set()

    def extended(self, changes: Iterable[ReliefChange], book: Rulebook) -> "ChangeLog":
        """A new log with more changes. `book` has the grants that they speak of."""
        log = ChangeLog()
        for name, value in vars(self).items():
            setattr(log, name, copy.copy(value))
        for change in changes:
            match change:
                case Approval():
                    log._add_approval(change, book)
                case Publication():
                    log._add_publication(change)
                case Ending():
                    log._add_ending(change, book)
                case Undoing():
                    log._undone.add(change.made_at)
        return log

    def family_of(self, relief: int) -> int:
        return self.approvals[relief].family if relief in self.approvals else relief

    def knows(self, grant: Grant) -> bool:
        """Whether the change that made a grant is in the log."""
        return (
            bool(self.versions[self.story_of(grant)]) if grant.circular else grant.relief_id in self.approvals
        )

    def story_of(self, grant: Grant) -> Story:
        if grant.circular:
            return grant.circular_exchange, grant.circular
        return self._stories.get(grant.relief_id, grant.relief_id)

    def endings(self, family: int) -> list[Ending]:
        """A family's withdrawals that are not undone."""
        return [ending for ending in self._endings[family] if ending.recorded_at not in self._undone]

    def renewal_families(self, family: int) -> Iterator[int]:
        """The family's renewals, and theirs."""
        for renewal in self.renewals[family]:
            yield renewal.family
            yield from self.renewal_families(renewal.family)

    def printed_alongside(self, grant: Grant) -> Iterator[Grant]:
        """The notice's other families that share a class with its grant, as a correction leaves them."""
        for other in self.printed_families[self.story_of(grant)] if grant.circular else ():
            shares_a_class = not grant.classes or any(other.covers(symbol) for symbol in grant.classes)
            if other.id != grant.id and shares_a_class:
                yield other

    def classes_in(self, story: Story) -> set[str]:
        """Every class that a story names, with UNLISTED if it has relief for all classes."""
        return set().union(*self._classes_in[story])

    def stories_naming(self, symbol: str, exchanges: frozenset[str]) -> list[Story]:
        return [story for story in self._stories_naming[symbol] if self._exchanges_in[story] <= exchanges]

    def exchanges_around(self, story: Story) -> frozenset[str]:
        """A story's exchanges, and those that share relief with them. The others can't bear on it."""
        found = self._exchanges_in.get(story, frozenset())
        while True:
            more = found.union(*(group for group in self._exchange_groups if group & found))
            if more == found:
                return found
            found = more

    def _add_approval(self, approval: Approval, book: Rulebook) -> None:
        grant = approval.grant
        story: Story = grant.id
        if approval.is_amendment:
            story = self._open_family(approval.family, book)
            self.amendments.add(approval.family, approval)
        elif approval.renews:
            story = self._open_family(approval.renews, book)
            self.renewals.add(approval.renews, approval)
        self.approvals[grant.id] = approval
        self._stories[grant.id] = story
        self.approvals_in.add(story, approval)
        self._note_names(story, [*_names(grant), *approval.dropped], grant.exchanges)

    def _add_publication(self, publication: Publication) -> None:
        key, document = publication.key, publication.document
        self.versions.add(key, publication)
        symbols = set(publication.removed)
        exchanges = set(document.list_exchanges)
        for entry in publication.entries:
            symbols.update(_names(entry))
        for relief in document.relief:
            exchanges.update(relief.exchanges)
        self._note_names(key, symbols, exchanges)
        if document.list_action:
            self.exchanges_with_lists.update(exchanges)
        if document.is_full_list:
            for code in document.list_exchanges:
                if key not in self.full_lists_on[code]:
                    self.full_lists_on.add(code, key)

    def _add_ending(self, ending: Ending, book: Rulebook) -> None:
        own_family = self.family_of(ending.relief)
        self._note_names(self._open_family(own_family, book), ending.classes, ())
        for family in dict.fromkeys([own_family, *ending.families]):
            self._endings.add(family, ending)

    def _open_family(self, family: int, book: Rulebook) -> Story:
        """The story of a family. That of a notice's relief is noted when the desk first acts on it."""
        if family not in self._stories:
            grant = book.grants_by_id[family]
            story = self.story_of(grant)
            self._stories[family] = story
            self.printed_families.add(story, grant)
            self._note_names(story, _names(grant), grant.exchanges)
        return self._stories[family]

    def _note_names(self, story: Story, symbols: Iterable[str], exchanges: Iterable[str]) -> None:
        new_symbols = frozenset(symbols)
        for known in self._classes_in[story]:
            new_symbols -= known
        if new_symbols:
            self._classes_in.add(story, new_symbols)
        for symbol in new_symbols - {UNLISTED}:
            self._stories_naming.add(symbol, story)
        known_exchanges = self._exchanges_in.get(story, frozenset())
        self._exchanges_in[story] = known_exchanges.union(exchanges)
        self._exchange_groups.add(self._exchanges_in[story])
        for code in self._exchanges_in[story] - known_exchanges:
            self.stories_on.add(code, story)


def _names(grant: Grant) -> tuple[str, ...]:
    return grant.classes or (UNLISTED, *grant.except_classes)
