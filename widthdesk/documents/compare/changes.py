"""A comparison's result."""

from dataclasses import dataclass
from typing import NamedTuple

from widthdesk.values.tiers import Tier

# No row can have this name.
HEADING = "(heading)"


class Place(NamedTuple):
    """A place to mark in a table: a column's heading, its cell in a row, or some bids of that cell."""

    kind: str
    column: int
    part: str
    bids: Tier | None = None

    def covers(self, kind: str, column: int, part: str, bids: Tier | None) -> bool:
        if (kind, column, part) != (self.kind, self.column, self.part):
            return False
        if bids is None or self.bids is None:
            return True
        return _reaches(bids, self.bids) and _reaches(self.bids, bids)


def _reaches(tier: Tier, other: Tier) -> bool:
    """Whether a tier goes on at least to the first bid of another."""
    return (
        tier.high is None
        or tier.high > other.first_bid
        or (tier.high == other.first_bid and tier.high_included)
    )


def relief_entry(index: int) -> Place:
    return Place("relief", index, "")


@dataclass(frozen=True)
class DocumentChange:
    """One difference between two circulars. `old` and `new` are the places that it marks in each circular."""

    text: str
    old: tuple[Place, ...] = ()
    new: tuple[Place, ...] = ()
