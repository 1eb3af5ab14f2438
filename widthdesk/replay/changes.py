"""What people decided about relief. These are never edited: an undoing or a correction is one more."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from widthdesk.documents.parts import Document
from widthdesk.engine.facts import UNLISTED, Grant
from widthdesk.engine.list_periods import NoticeKey

# The id of a grant whose request is not filed yet.
TRIAL_GRANT = 0


@dataclass(frozen=True)
class Approval:
    """A request that the desk approved. `grant` is what it asked for, under the request's id.

    Relief and its amendments are a family, which has the id of the first of them.
    """

    grant: Grant
    family: int
    written_at: datetime
    # The classes that an amendment or a renewal leaves out on purpose. UNLISTED stands for all others.
    dropped: frozenset[str] = frozenset()
    # The family that it renews, and whether it takes that family's classes and terms in place of its own.
    renews: int = 0
    follows: bool = False
    # Whether an upgrade made it from a stored grant. What such changes did to one another is spelt out.
    migrated: bool = False

    @property
    def recorded_at(self) -> datetime:
        return self.grant.recorded_at

    @property
    def is_amendment(self) -> bool:
        return self.family != self.grant.id

    @cached_property
    def classes(self) -> frozenset[str]:
        return frozenset(self.grant.classes)

    def covers(self, symbol: str) -> bool:
        return symbol in self.classes if self.classes else symbol not in self.grant.except_classes

    def drops(self, symbol: str) -> bool:
        return not self.covers(symbol) and (symbol in self.dropped or UNLISTED in self.dropped)


@dataclass(frozen=True)
class Publication:
    """A version of a circular or a notice, which takes the place of any earlier one.

    It holds the classes that the printed symbols stood for when it was published.
    """

    document: Document
    recorded_at: datetime
    # The relief that it grants. An entry of a list's change that has no end takes the list's last day.
    entries: tuple[Grant, ...] = ()
    removed: frozenset[str] = frozenset()
    # The classes that it gives no figure for. They keep what they have.
    unstated: frozenset[str] = frozenset()
    migrated: bool = False

    @property
    def key(self) -> NoticeKey:
        return self.document.key

    @property
    def list_action(self) -> str:
        return "" if self.document.retracted else self.document.list_action

    @cached_property
    def entries_by_class(self) -> dict[str, list[Grant]]:
        """Its entries, by each class that they name. Those for all classes are under UNLISTED."""
        found = defaultdict(list)
        for entry in self.entries:
            for symbol in entry.classes or [UNLISTED]:
                found[symbol].append(entry)
        return dict(found)

    def entries_for(self, symbol: str) -> list[Grant]:
        """The entries that cover a class."""
        for_all = self.entries_by_class.get(UNLISTED, [])
        if symbol == UNLISTED:
            return for_all
        named = self.entries_by_class.get(symbol, [])
        return named + [entry for entry in for_all if symbol not in entry.except_classes]


@dataclass(frozen=True)
class Ending:
    """A withdrawal from `relief`. It ends `classes`, or with none every class, in each of `families`."""

    relief: int
    families: tuple[int, ...]
    at: datetime
    classes: frozenset[str]
    recorded_at: datetime
    migrated: bool = False

    def covers(self, symbol: str) -> bool:
        return not self.classes or symbol in self.classes


@dataclass(frozen=True)
class Undoing:
    """Takes back the withdrawal from `relief` that was recorded at `made_at`."""

    relief: int
    made_at: datetime
    recorded_at: datetime


ReliefChange = Approval | Publication | Ending | Undoing
