"""The facts that a Rulebook is made of. Each fact has the time it was recorded."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple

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

    def granted_by(self, document: Document) -> bool:
        return (self.circular, self.circular_exchange) == (document.number, document.exchange)


@dataclass(frozen=True, slots=True)
class Withdrawal:
    """An early end to a grant, for some of its classes. No classes means all of them."""

    grant_id: int
    at: datetime
    classes: frozenset[str]
    recorded_at: datetime
    # In a proposal's facts: the earlier grant from which this one takes the withdrawal over.
    taken_from: int | None = field(default=None, compare=False)

    def in_words(self, clock: Clock) -> str:
        classes = some_of(sorted(self.classes), most=30) or "every class"
        return f"for {classes} from {clock.long_moment(self.at)}"

    def taken_over_by(self, grant: Grant, classes: Iterable[str]) -> "Withdrawal":
        """A copy of this withdrawal for a grant that replaces its own."""
        return Withdrawal(
            grant_id=grant.id,
            at=self.at,
            classes=frozenset(classes),
            recorded_at=grant.recorded_at,
            taken_from=self.grant_id,
        )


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

    def __add__(self, later: "Facts") -> "Facts":
        return Facts(**{name: facts + getattr(later, name) for name, facts in vars(self).items()})


class ClassMatch(NamedTuple):
    """The class that a typed symbol belongs to.

    `root` is the symbol less any trailing digit. `via` is the root's record, if one led to the class.
    """

    typed: str
    root: str
    option_class: OptionClass
    via: Root | None
