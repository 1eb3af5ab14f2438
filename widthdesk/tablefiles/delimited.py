"""CSV, TSV and their kin."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from widthdesk.tablefiles.decoding import text_blocks
from widthdesk.tablefiles.header import SEARCHED_ROWS, Header, KindOf, find_header, require_header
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
        self._content, self._encoding, self._progress = content, encoding, progress
        first = next(text_blocks(content.read_lines, encoding, self.notes), b"")
        lines = [line.decode() for line in first.split(b"\n", _SAMPLE_LINES)[:-1]]
        separator, found, rows = _find_separator(lines, kind_of)
        header = require_header(found, rows)
        self.header, self.preamble = header.headings, rows[: header.position]
        self.header_line = rows[header.position].line
        self._dialect = _dialect(separator, len(self.header), rows[header.position + 1 :])
        _, taken = Dialect(separator).record(lines, self.header_line - 1, self.header_line)
        self._first_line = self.header_line + taken

    def _blocks(self) -> Iterator[bytes]:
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

        line, rest, blocks = self._first_line, b"", self._blocks()
        block = next(blocks, None)
        while block is not None:
            following = next(blocks, None)
            # A quoted cell may run on into the next block, so rows near the end can be put off.
            margin = 0 if following is None else MAX_RECORD_LINES
            batch, taken, rest = read_block(rest + block, self._dialect, columns, line, margin)
            line, block = line + taken, following
            if batch.height:
                yield batch


def _find_separator(lines: list[str], kind_of: KindOf) -> tuple[str, Header | None, list[Row]]:
    """The separator under which the best header appears."""
    declared = re.fullmatch(r'"?sep=([ -~\t])"?\W*', lines[0], re.IGNORECASE) if lines else None
    tried: list[tuple[str, Header | None, list[Row]]] = []
    for separator in declared[1] if declared and declared[1] != '"' else SEPARATORS + " ":
        if separator == " " and any(header and header.score[1] > 1 for _, header, _ in tried):
            break  # Any title splits at spaces, so they are the last resort.
        rows = list(islice(Dialect(separator).rows(lines), 2 * SEARCHED_ROWS))
        tried.append((separator, find_header(rows, kind_of), rows))
    return max(tried, key=lambda attempt: attempt[1].score if attempt[1] else (-1, -1))


def _dialect(separator: str, width: int, sample: list[Row]) -> Dialect:
    """A lone short row has probably lost a cell. Many of them are the way the file is written."""
    short = sum(width / 2 < len(row.cells) < width for row in sample)
    return Dialect(separator, width, short_rows=separator != " " and short >= max(3, len(sample) / 4))
