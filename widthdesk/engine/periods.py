"""Finds the grants or breakers that may be running at a moment, however long the history."""

from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable
from datetime import datetime
from itertools import accumulate
from typing import Generic, Protocol, TypeVar


class Starting(Protocol):
    """Anything that has a start, as a grant or a breaker does."""

    @property
    def starts_at(self) -> datetime: ...


T = TypeVar("T", bound=Starting)


class Periods(Generic[T]):
    """An index of periods by POSIX timestamp.

    It only narrows the search: the caller tests each item exactly.
    """

    __slots__ = ("_ends", "_reach", "_starts", "items")

    def __init__(self, items: Iterable[T], latest_end: Callable[[T], float]) -> None:
        """Indexes the items. `latest_end` gives the timestamp by which an item is sure to have ended."""
        self.items = sorted(items, key=lambda item: item.starts_at)
        self._starts = array("d", [item.starts_at.timestamp() for item in self.items])
        self._ends = array("d", map(latest_end, self.items))
        # The latest end of any item so far, which tells when to stop looking back.
        self._reach = array("d", accumulate(self._ends, max))

    def near(self, earliest_end: float, latest_start: float) -> list[T]:
        """The items that end at `earliest_end` or later and start by `latest_start`, latest start first."""
        index = bisect_right(self._starts, latest_start) - 1
        found = []
        while index >= 0 and self._reach[index] >= earliest_end:
            if self._ends[index] >= earliest_end:
                found.append(self.items[index])
            index -= 1
        return found
