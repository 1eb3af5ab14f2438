"""What a Rulebook is made of. Each fact has the time it was recorded."""

from dataclasses import dataclass, field
from datetime import date, datetime

from circulars.document.parts import Document
from relief.facts import Grant, Withdrawal

INDEX = "index"


@dataclass(frozen=True, slots=True)
class OptionClass:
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
    root: str
    symbol: str
    recorded_at: datetime
    starts: date = date.min
    through: date = date.max
    assumed: bool = False


@dataclass(frozen=True, slots=True)
class Closure:
    day: date
    reason: str
    closed: bool
    recorded_at: datetime


@dataclass(frozen=True, slots=True)
class CircularVersion:
    document: Document
    recorded_at: datetime


@dataclass(frozen=True, slots=True)
class Breaker:
    id: int
    symbol: str
    starts_at: datetime
    recorded_at: datetime


@dataclass(frozen=True, slots=True)
class Rescission:
    breaker_id: int
    at: datetime
    recorded_at: datetime


@dataclass
class Facts:
    """Each list is in the order of recording."""

    classes: list[OptionClass] = field(default_factory=list)
    roots: list[Root] = field(default_factory=list)
    closures: list[Closure] = field(default_factory=list)
    circulars: list[CircularVersion] = field(default_factory=list)
    grants: list[Grant] = field(default_factory=list)
    withdrawals: list[Withdrawal] = field(default_factory=list)
    breakers: list[Breaker] = field(default_factory=list)
    rescissions: list[Rescission] = field(default_factory=list)
