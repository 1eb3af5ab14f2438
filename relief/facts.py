"""Grants and withdrawals as plain values, for the engine and for planning a change. No Django."""

from dataclasses import dataclass
from datetime import datetime

from circulars.terms import Term
from circulars.trading_days import Through


@dataclass(frozen=True, slots=True)
class Grant:
    """No classes means all of them."""

    id: int
    classes: tuple[str, ...]
    terms: tuple[Term, ...]
    starts_at: datetime
    through: Through
    circular: str
    recorded_at: datetime


@dataclass(frozen=True, slots=True)
class Withdrawal:
    """No classes means all of the grant's."""

    grant_id: int
    at: datetime
    classes: frozenset[str]
    recorded_at: datetime
