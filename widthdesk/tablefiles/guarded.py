"""Opening a user's table file, which may hold far more than its size suggests."""

from __future__ import annotations

import io
import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from widthdesk.extras import require_extra
from widthdesk.tablefiles.capped import SHORT_TEXT_BYTES, TABLE_REMEDY, CappedProcess, cap_for, is_short_text
from widthdesk.tablefiles.decoding import text_chunks
from widthdesk.tablefiles.header import KindOf
from widthdesk.tablefiles.json_text import is_json
from widthdesk.tablefiles.opening import Source, open_table, rewindable
from widthdesk.tablefiles.table import Row, TableFile
from widthdesk.tablefiles.unpacking import PARQUET_START, is_binary, unpacked_head

if TYPE_CHECKING:
    import polars as pl

# Any file may unpack to this much, and a larger one to this many times its size. Quotes pack about tenfold.
UNPACKED_BYTES = 256 * 2**20
UNPACKED_TIMES = 500
_HEAD_BYTES = 2**20
_LARGE_PARQUET_BYTES = 10 * 2**20


@contextmanager
def open_guarded_table(
    source: Source, kind_of: KindOf, *, max_bytes: int | None = None, **choices: Any
) -> Iterator[TableFile]:
    """Like `open_table`, but with limits on what the file may unpack to, and on memory and time.

    The file is parsed in a child process, so `kind_of` must be fit to pickle. Short text is spared that.
    So is a streamed file that is no upload, and so has no `max_bytes`.
    """
    require_extra("files")
    with ExitStack() as stack:
        file = stack.enter_context(rewindable(source, max_bytes))
        size = file.seek(0, os.SEEK_END)
        file.seek(0)
        limit = max(UNPACKED_BYTES, UNPACKED_TIMES * size)
        in_process = is_short_text(file.read(SHORT_TEXT_BYTES + 1))
        if max_bytes is None:
            in_process = in_process or _is_streamed(file, size)
        else:
            limit = min(limit, max_bytes)
        file.seek(0)
        if in_process:
            table = stack.enter_context(open_table(file, kind_of, max_bytes=limit, **choices))
        else:
            path = _path_of(source, file, stack)
            child = stack.enter_context(CappedProcess(TABLE_REMEDY, cap_for(size)))
            table = _TableInChild(child, path, kind_of, {"max_bytes": limit, **choices})
        table.size = size
        yield table


def _is_streamed(file: IO[bytes], size: int) -> bool:
    """Whether a file is read a part at a time, so that a child would cost much and guard little.

    That is CSV or FIX, plain or simply packed, and Parquet that is large in the first place.
    """
    file.seek(0)
    if size > _LARGE_PARQUET_BYTES and file.read(4) == PARQUET_START:
        return True
    head = unpacked_head(file, _HEAD_BYTES)
    return not is_binary(head) and not is_json(next(text_chunks(io.BytesIO(head).read, None), ""))


def _path_of(source: Source, file: IO[bytes], stack: ExitStack) -> Path:
    """A path by which the child can open the file: its own, or else a copy's."""
    if isinstance(source, str | Path) and Path(source).resolve().is_file():
        return Path(source).resolve()
    path = Path(stack.enter_context(tempfile.TemporaryDirectory()), "table")
    with path.open("wb") as copy:
        shutil.copyfileobj(file, copy)
    return path


class _TableInChild(TableFile):
    """A table that is open in a child process, which hands over a batch at a time."""

    def __init__(self, child: CappedProcess, path: Path, kind_of: KindOf, choices: dict[str, Any]) -> None:
        self._child = child
        self._fraction = 0.0
        self.header, self.header_line, self.preamble, self.notes = child.call(_open, path, kind_of, choices)

    def fraction_read(self) -> float:
        return self._fraction

    def batches(self, columns: Sequence[int]) -> Iterator[pl.DataFrame]:
        import polars as pl

        self._child.call(_start_batches, columns)
        while True:
            batch, self._fraction, self.notes = self._child.call(_next_batch)
            if batch is None:
                return
            yield pl.read_ipc_stream(batch)


class _Child:
    """What the child keeps from one call to the next. The functions below run in it."""

    stack = ExitStack()
    table: TableFile
    batches: Iterator[pl.DataFrame]


def _open(
    path: Path, kind_of: KindOf, choices: dict[str, Any]
) -> tuple[list[str], int, list[Row], list[str]]:
    table = _Child.stack.enter_context(open_table(path, kind_of, **choices))
    _Child.table = table
    return table.header, table.header_line, table.preamble, table.notes


def _start_batches(columns: Sequence[int]) -> None:
    _Child.batches = _Child.table.batches(columns)


def _next_batch() -> tuple[bytes | None, float, list[str]]:
    batch = next(_Child.batches, None)
    # Compressed, it is quicker to hand over than a pickle.
    packed = None if batch is None else batch.write_ipc_stream(None, compression="lz4").getvalue()
    return packed, _Child.table.fraction_read(), _Child.table.notes
