"""The facts that a Rulebook is made of. Each fact has the time it was recorded."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from widthdesk.documents.parts import Document
from widthdesk.values.clock import Clock
from widthdesk.values.exchanges import CBOE, Exchange
from widthdesk.values.terms import Term
from widthdesk.values.text import some_of
from widthdesk.values.trading_days import Through

# No class can have this symbol, so it gets what every unlisted class gets.
UNLISTED = "*"


@dataclass(frozen=True, slots=True)
class OptionClass:
    """What the directory says of a class, from `starts` on. One that it lacks is not `listed`."""

    symbol: str
    recorded_at: datetime
    name: str = ""
    kind: str = "stock"
    group: str = ""
    dpm: str = ""
    starts: date = date.min
    listed: bool = True


@dataclass(frozen=True, slots=True)
class Root:
    """A root that belongs to the class `symbol` for a period. With no symbol, it belongs to none."""

    root: str
    symbol: str
    recorded_at: datetime
    starts: date = date.min
    through: date = date.max
    assumed: bool = False


@dataclass(frozen=True, slots=True)
class Closure:
    """A day on which the market is closed. A later record that is not `closed` opens it again."""

    day: date
    reason: str
    closed: bool
    recorded_at: datetime


@dataclass(frozen=True, slots=True)
class CircularVersion:
    """A circular or a notice as it was published or corrected."""

    document: Document
    recorded_at: datetime


@dataclass(frozen=True, slots=True)
class Grant:
    """Relief that was approved, on one exchange or several. No classes means all but `except_classes`.

    `circular` is the number of the circular or notice that granted it, which is `circular_exchange`'s.
    A grant that takes the place of another, for some classes or all, is `part_of` the same relief.
    """

    id: int
    classes: tuple[str, ...]
    terms: tuple[Term, ...]
    starts_at: datetime
    through: Through
    circular: str
    recorded_at: datetime
    exchanges: tuple[str, ...] = (CBOE,)
    except_classes: frozenset[str] = frozenset()
    circular_exchange: str = CBOE
    part_of: int = 0

    @property
    def relief_id(self) -> int:
        """The id that people know it by."""
        return self.part_of or self.id

    def covers(self, symbol: str) -> bool:
        """Whether it was granted for a class, whatever is withdrawn."""
        return symbol in self.classes if self.classes else symbol not in self.except_classes

    def shares_a_case_with(self, other: "Grant") -> bool:
        """Whether both have a term for some one exchange, phase or band, and kind of series."""
        if set(self.exchanges).isdisjoint(other.exchanges):
            return False
        return any(own.cases & theirs.cases for own in self.terms for theirs in other.terms)

    def granted_by(self, document: Document) -> bool:
        return (self.circular, self.circular_exchange) == (document.number, document.exchange)


@dataclass(frozen=True, slots=True)
class Withdrawal:
    """An early end to a grant, for some of its classes. No classes means all of them."""

    grant_id: int
    at: datetime
    classes: frozenset[str]
    recorded_at: datetime
    # The rest is only in a proposal's facts. `taken_from` is the relief that someone withdrew from earlier.
    taken_from: int | None = field(default=None, compare=False)
    replaced_by: int | None = field(default=None, compare=False)
    reason: str = field(default="", compare=False)

    def in_words(self, clock: Clock) -> str:
        classes = some_of(sorted(self.classes), most=30) or "every class"
        return f"for {classes} from {clock.long_moment(self.at)}"


@dataclass(frozen=True, slots=True)
class Breaker:
    """A short sale circuit breaker that was triggered on a class's underlying."""

    id: int
    symbol: str
    starts_at: datetime
    recorded_at: datetime


@dataclass(frozen=True, slots=True)
class Rescission:
    """An early end to a breaker."""

    breaker_id: int
    at: datetime
    recorded_at: datetime


@dataclass
class Facts:
    """Records to add to a rulebook, oldest first."""

    classes: list[OptionClass] = field(default_factory=list)
    roots: list[Root] = field(default_factory=list)
    closures: list[Closure] = field(default_factory=list)
    circulars: list[CircularVersion] = field(default_factory=list)
    grants: list[Grant] = field(default_factory=list)
    withdrawals: list[Withdrawal] = field(default_factory=list)
    breakers: list[Breaker] = field(default_factory=list)
    rescissions: list[Rescission] = field(default_factory=list)
    exchanges: list[Exchange] = field(default_factory=list)
    # In a proposal's facts: the decisions of `widthdesk.replay.changes` that they follow from.
    changes: list[Any] = field(default_factory=list)

    def __add__(self, later: "Facts") -> "Facts":
        return Facts(**{name: facts + getattr(later, name) for name, facts in vars(self).items()})


@dataclass(frozen=True, slots=True)
class ClassMatch:
    """The class that a typed symbol belongs to.

    `root` is the symbol less any trailing digit. `via` is the root's record, if one led to the class.
    """

    typed: str
    root: str
    option_class: OptionClass
    via: Root | None
