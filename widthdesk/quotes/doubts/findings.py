"""Collecting what the checks find: for each fault, its first example and how many quotes have it."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import polars as pl

from widthdesk.quotes.cells.memo import Coded

UNUSED_COLUMN = "unused_column"
SOURCES_DISAGREE = "sources_disagree"
IMPLAUSIBLE_VALUE = "implausible_value"
LOOKS_LIKE_UPDATES = "looks_like_updates"


@dataclass(frozen=True)
class Batch:
    """The same rows as text, as each column's reader gave them, and as quotes."""

    cells: pl.DataFrame
    coded: dict[str, Coded]
    quotes: pl.DataFrame

    def sound(self, rows: pl.Series) -> pl.Series:
        """The indexes of the marked rows that are readable quotes."""
        if not rows.any():
            return pl.Series([], dtype=pl.UInt32)
        rows &= self.quotes["problem"].is_null()
        if "cancel" in self.quotes:
            rows &= ~self.quotes["cancel"]
        return rows.arg_true()


class Findings:
    def __init__(self) -> None:
        self._first: dict[tuple[str, str], tuple[int, str]] = {}
        self._counts: Counter[tuple[str, str]] = Counter()

    def add(
        self, code: str, fault: str, batch: Batch, rows: pl.Series, words: str | Callable[[int], str]
    ) -> None:
        """Counts the marked rows as having a fault. `words` describes it, or does so for a row's index."""
        indexes = batch.sound(rows)
        if indexes.is_empty():
            return
        if (code, fault) not in self._first:
            row = indexes[0]
            self._first[code, fault] = batch.quotes["line"][row], words(row) if callable(words) else words
        self._counts[code, fault] += len(indexes)

    def messages(self, code: str) -> list[str]:
        messages = []
        for key, (line, words) in self._first.items():
            if key[0] == code:
                more = self._counts[key] - 1
                others = f" (and {more:,} more {'quote' if more == 1 else 'quotes'})" if more else ""
                messages.append(f"Line {line}{others}: {words}")
        return messages
