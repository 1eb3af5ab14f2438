"""A cache for what every lookup needs."""

from collections.abc import Callable
from typing import TypeVar

K = TypeVar("K")
V = TypeVar("V")


class _Results(dict[K, V]):
    __slots__ = ("_most", "_work_out")

    def __init__(self, work_out: Callable[[K], V], most: int) -> None:
        self._work_out = work_out
        self._most = most

    def __missing__(self, key: K) -> V:
        value = self._work_out(key)
        if len(self) >= self._most:
            self.clear()
        self[key] = value
        return value


def quick_cache(work_out: Callable[[K], V], most: int) -> Callable[[K], V]:
    """Caches a function of one argument, and starts afresh when it holds `most` results.

    `lru_cache` reorders its entries at each hit, which is slow once there are thousands.
    """
    return _Results(work_out, most).__getitem__
