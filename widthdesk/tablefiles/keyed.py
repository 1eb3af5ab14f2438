"""Tables of formats that have no header, since each value comes with its key: FIX and JSON."""

from __future__ import annotations

from abc import abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from widthdesk.tablefiles.table import BATCH_BYTES, TableFile, TooLarge, column_name

if TYPE_CHECKING:
    import polars as pl

Cells = dict[str, str]
KeyedRow = tuple[int, str | None, Cells]  # The line, any problem, and the cells by heading.

# Many rows can share one value, so a long one could fill the memory.
LONGEST_CELL = 1000
SAMPLE_ROWS = 2000
_BATCH_ROWS = 20_000
_BATCH_CHARACTERS = BATCH_BYTES // 4


class KeyedTable(TableFile):
    """A table whose rows come as cells by key. `text` gives the file in chunks, from the top each time."""

    def __init__(
        self, text: Callable[[], Iterator[str]], progress: Callable[[], float], limit: int | None
    ) -> None:
        self._limit = limit
        self._text = text
        self._progress = progress
        self.header_line = 0
        self.preamble = []
        self.notes = []

    @abstractmethod
    def _keyed_rows(self, counts: Counter[str]) -> Iterator[KeyedRow]:
        """The rows, from the top. What it passes over or assumes is counted in `counts`, by note."""

    def _key(self, heading: str) -> str:
        """The key of a column's cells in `_keyed_rows`."""
        return heading

    def fraction_read(self) -> float:
        return self._progress()

    def batches(self, columns: Sequence[int]) -> Iterator[pl.DataFrame]:
        import polars as pl

        counts: Counter[str] = Counter()
        keys = [self._key(self.header[index]) for index in columns]
        schema = {
            "line": pl.Int64,
            "problem": pl.String,
            **dict.fromkeys(map(column_name, columns), pl.String),
        }
        for rows in self._in_groups(self._keyed_rows(counts), keys):
            yield pl.DataFrame(list(zip(*rows, strict=True)), schema, orient="col")
        self.notes = count_notes(counts)

    def _in_groups(self, keyed_rows: Iterator[KeyedRow], keys: list[str]) -> Iterator[list[tuple[Any, ...]]]:
        """Each batch's rows. A value counts toward the limit in every row that inherits it."""
        rows: list[tuple[Any, ...]] = []
        most_rows = SAMPLE_ROWS
        size = 0
        most_size = _BATCH_CHARACTERS
        for line, problem, cells in keyed_rows:
            texts = [cells.get(key, "")[:LONGEST_CELL] for key in keys]
            rows.append((line, problem, *texts))
            size += len("".join(texts))
            if self._limit is not None and size > self._limit:
                raise TooLarge(self._limit)
            if len(rows) == most_rows or size > most_size:
                yield rows
                rows = []
                most_rows = _BATCH_ROWS
                most_size = size + _BATCH_CHARACTERS
        if rows:
            yield rows


def count_notes(counts: Counter[str]) -> list[str]:
    return [f"{words}: {count:,}." for words, count in counts.items()]
