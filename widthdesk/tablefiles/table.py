"""What every kind of table file looks like once it is open."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    import polars as pl

BATCH_ROWS = 125_000
BATCH_BYTES = 16 * 2**20


class TableError(ValueError):
    """The file can't be used. The message names the cause and the remedy."""

    def __reduce__(self) -> tuple[Any, ...]:
        # By default, unpickling would pass the message to `__init__`, where subclasses take other things.
        return _rebuilt, (type(self), self.args), self.__dict__


def _rebuilt(kind: type[TableError], args: tuple[Any, ...]) -> TableError:
    return kind.__new__(kind, *args)


class TooLarge(TableError):
    """The file unpacks to more than its limit."""

    def __init__(self, limit: int) -> None:
        super().__init__(
            f"The file holds more than the limit of {size_text(limit)} once unpacked. "
            "Remove what isn't needed, or split it into smaller files."
        )


class SeveralParts(TableError):
    """An archive or workbook holds several tables, and none was chosen."""

    def __init__(self, message: str, parts: Sequence[str]) -> None:
        super().__init__(f"{message}: {', '.join(parts[:20])}{', ...' if len(parts) > 20 else ''}.")
        self.parts = list(parts)


class Row(NamedTuple):
    """One row's cells, with its line in the file and any reason to distrust them."""

    line: int
    cells: list[str]
    problem: str = ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


class TableFile(ABC):
    """An open table file: a header, the rows above it, and the rows below it, each with its line."""

    header: list[str]
    header_line: int
    preamble: list[Row]
    notes: list[str]  # What was guessed while reading, in words for the user.
    size = 0  # Of the file as it was given, if it was opened with guards.

    @abstractmethod
    def batches(self, columns: Sequence[int]) -> Iterator[pl.DataFrame]:
        """Every row that is not blank: `line`, `problem`, and the text of `column_name(i)` for each i.

        Cells are never null, and may have spaces around them. `problem` is null unless the row's
        cells can't be trusted to sit under their headings. Each call starts from the top again,
        and ends the one before it.
        """

    @abstractmethod
    def fraction_read(self) -> float: ...

    def rows(self) -> Iterator[Row]:
        """The rows of `batches` with all their cells, trimmed, including any beyond the header's last."""
        for batch in self.batches(range(len(self.header))):
            for line, problem, *cells in batch.iter_rows():
                yield Row(line, [cell.strip() for cell in cells], problem or "")


def column_name(index: int) -> str:
    """The name in a batch of the file's column with this index."""
    return f"c{index}"


def size_text(size: int) -> str:
    for unit, name in ((2**30, "GB"), (2**20, "MB"), (2**10, "KB")):
        if size >= unit:
            return f"{round(size / unit, 1):g} {name}"
    return f"{size} bytes"
