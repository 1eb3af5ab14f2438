"""CSV, TSV and other delimited text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from widthdesk.tablefiles.decoding import text_blocks
from widthdesk.tablefiles.header import SEARCHED_ROWS, HeaderRow, KindOf, find_header, require_header
from widthdesk.tablefiles.records import MAX_RECORD_LINES, Dialect
from widthdesk.tablefiles.table import Row, TableFile
from widthdesk.tablefiles.unpacking import Content

if TYPE_CHECKING:
    import polars as pl

SEPARATORS = ",;\t|"
_SAMPLE_LINES = 1000


class DelimitedTable(TableFile):
    def __init__(
        self, content: Content, kind_of: KindOf, encoding: str | None, progress: Callable[[], float]
    ) -> None:
        self.notes = []
        self._content = content
        self._encoding = encoding
        self._progress = progress
        first = next(text_blocks(content.read_lines, encoding, self.notes), b"")
        lines = [line.decode() for line in first.split(b"\n", _SAMPLE_LINES)[:-1]]
        separator, found, rows = _find_separator(lines, kind_of)
        header = require_header(found, rows)
        self.header = header.headings
        self.preamble = rows[: header.position]
        self.header_line = rows[header.position].line
        self._dialect = _dialect(separator, len(self.header), rows[header.position + 1 :])
        _, taken = Dialect(separator).record(lines, start=self.header_line - 1, line=self.header_line)
        self._first_line = self.header_line + taken

    def _blocks(self) -> Iterator[bytes]:
        """The text below the header, in blocks of whole lines."""
        self._content.rewind()
        blocks = text_blocks(self._content.read_lines, self._encoding, self.notes)
        yield next(blocks).split(b"\n", self._first_line - 1)[-1]
        yield from blocks

    def fraction_read(self) -> float:
        return self._progress()

    def rows(self) -> Iterator[Row]:
        return self._dialect.rows(b"".join(self._blocks()).decode().split("\n"), self._first_line)

    def batches(self, columns: Sequence[int]) -> Iterator[pl.DataFrame]:
        from widthdesk.tablefiles.blocks import read_block

        line = self._first_line
        rest = b""
        blocks = self._blocks()
        block = next(blocks, None)
        while block is not None:
            following = next(blocks, None)
            # A quoted cell may run on into the next block, so rows near the end can be put off.
            margin = 0 if following is None else MAX_RECORD_LINES
            reads = read_block(rest + block, self._dialect, columns, first_line=line, margin=margin)
            block = following
            for batch, taken, left in reads:
                line += taken
                rest = left
                if batch.height:
                    yield batch


class _Attempt(NamedTuple):
    """The first rows as one separator splits them, and the best header among them."""

    separator: str
    header: HeaderRow | None
    rows: list[Row]


def _find_separator(lines: list[str], kind_of: KindOf) -> _Attempt:
    """Finds the separator under which the best header appears. A first line like `sep=;` declares it."""
    separators = SEPARATORS + " "
    declared = re.fullmatch(r'"?sep=([ -~\t])"?\W*', lines[0], re.IGNORECASE) if lines else None
    if declared and declared[1] != '"':
        separators = declared[1]
    attempts: list[_Attempt] = []
    for separator in separators:
        if separator == " " and any(each.header and len(each.header.headings) > 1 for each in attempts):
            break  # Any title splits at spaces, so they are the last resort.
        rows = list(islice(Dialect(separator).rows(lines), 2 * SEARCHED_ROWS))
        attempts.append(_Attempt(separator, find_header(rows, kind_of), rows))
    return max(attempts, key=lambda attempt: attempt.header.score if attempt.header else (-1, -1))


def _dialect(separator: str, width: int, sample: list[Row]) -> Dialect:
    """The file's dialect, by its first rows.

    A lone short row has probably lost a cell. Many of them are the way the file is written.
    """
    short = sum(width / 2 < len(row.cells) < width for row in sample)
    return Dialect(separator, width, short_rows=separator != " " and short >= max(3, len(sample) / 4))
