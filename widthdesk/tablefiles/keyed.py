"""Tables of formats that have no header, since each value comes with its key: FIX and JSON."""

from __future__ import annotations

from abc import abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from widthdesk.tablefiles.table import TableFile, column_name

if TYPE_CHECKING:
    import polars as pl

Cells = dict[str, str]
KeyedRow = tuple[int, str | None, Cells]  # The line, any problem, and the cells by heading.

# Many rows can share one value, so a long one could fill the memory.
LONGEST_CELL = 1000
SAMPLE_ROWS = 2000
_BATCH_ROWS = 20_000


class KeyedTable(TableFile):
    """A table whose rows come as cells by key. `text` gives the file in chunks, from the top each time."""

    def __init__(self, text: Callable[[], Iterator[str]], progress: Callable[[], float]) -> None:
        self._text = text
        self._progress = progress
        self.header_line = 0
        self.preamble = []
        self.notes = []

    @abstractmethod
    def _keyed_rows(self, counts: Counter[str]) -> Iterator[KeyedRow]:
        """The rows, from the top. What it passes over or assumes is counted in `counts`, by note."""

    def fraction_read(self) -> float:
        return self._progress()

    def batches(self, columns: Sequence[int]) -> Iterator[pl.DataFrame]:
        import polars as pl

        counts: Counter[str] = Counter()
        keys = [self.header[index] for index in columns]
        schema = {
            "line": pl.Int64,
            "problem": pl.String,
            **dict.fromkeys(map(column_name, columns), pl.String),
        }
        rows = (
            (line, problem, *[cells.get(key, "")[:LONGEST_CELL] for key in keys])
            for line, problem, cells in self._keyed_rows(counts)
        )
        size = SAMPLE_ROWS
        while batch := list(islice(rows, size)):
            yield pl.DataFrame(list(zip(*batch, strict=True)), schema, orient="col")
            size = _BATCH_ROWS
        self.notes = count_notes(counts)


def count_notes(counts: Counter[str]) -> list[str]:
    return [f"{words}: {count:,}." for words, count in counts.items()]
