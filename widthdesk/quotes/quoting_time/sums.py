"""Sums that grow a batch at a time."""

from collections.abc import Sequence

import polars as pl

_LEAST_TO_MERGE = 20_000


class RunningSums:
    """Sums every column of some frames by their `keys`, in memory that goes by the distinct keys."""

    def __init__(self, keys: Sequence[str]) -> None:
        self._keys = keys
        self._parts: list[pl.DataFrame] = []  # The first has all that was merged so far.
        self._rows_to_merge = 0

    def add(self, rows: pl.DataFrame) -> None:
        self._parts.append(rows.group_by(self._keys).sum())
        self._rows_to_merge += self._parts[-1].height
        if self._rows_to_merge > max(self._parts[0].height, _LEAST_TO_MERGE):
            self.total()

    def total(self) -> pl.DataFrame:
        """The sums so far, in no order. With nothing added, it has no columns."""
        if len(self._parts) > 1:
            self._parts = [pl.concat(self._parts, how="diagonal").group_by(self._keys).sum()]
        self._rows_to_merge = 0
        return self._parts[0] if self._parts else pl.DataFrame()
