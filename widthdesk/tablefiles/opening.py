"""Opening a table file of any kind."""

import io
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from widthdesk.extras import require_extra
from widthdesk.tablefiles.decoding import text_chunks
from widthdesk.tablefiles.delimited import DelimitedTable
from widthdesk.tablefiles.fix import FixTable, is_fix
from widthdesk.tablefiles.header import KindOf
from widthdesk.tablefiles.json_table import JsonTable
from widthdesk.tablefiles.json_text import is_json
from widthdesk.tablefiles.table import TableError, TableFile
from widthdesk.tablefiles.unpacking import Content, spool, unpack

Source = str | Path | bytes | IO[bytes]

# XML is slow to read, so a workbook may unpack only to this much, or to this many times its size.
WORKBOOK_BYTES = 64 * 2**20
WORKBOOK_TIMES = 100


@contextmanager
def open_table(
    source: Source,
    kind_of: KindOf,
    *,
    max_bytes: int | None = None,
    part: str | None = None,
    encoding: str | None = None,
    named: Sequence[str] = (),
) -> Iterator[TableFile]:
    """Opens the table in a file. Its header is the row in which `kind_of` recognises the most headings.

    `max_bytes` caps the unpacked size. `part` chooses a workbook's sheet or an archive's file.
    `named` has the columns that the user asks for, which in a FIX log can be any tags.
    Nothing caps its memory: for a user's file, call it in a capped child, or see `open_guarded_table`.
    """
    require_extra("files")
    with ExitStack() as stack:
        file = stack.enter_context(rewindable(source, max_bytes))
        size = file.seek(0, os.SEEK_END)
        file.seek(0)
        content = unpack(file, stack, max_bytes, part)
        if content.format == "parquet":
            from widthdesk.tablefiles.parquet import ParquetTable

            yield ParquetTable(content)
        elif content.format == "workbook":
            from widthdesk.tablefiles.workbook import WorkbookTable

            if max_bytes is not None:
                content.limit = min(max_bytes, max(WORKBOOK_BYTES, WORKBOOK_TIMES * size))
            yield WorkbookTable(content, kind_of)
        else:
            yield _text_table(
                content,
                kind_of,
                encoding=encoding,
                named=named,
                progress=lambda: min(file.tell() / max(size, 1), 1),
            )


def _text_table(
    content: Content,
    kind_of: KindOf,
    *,
    encoding: str | None,
    named: Sequence[str],
    progress: Callable[[], float],
) -> TableFile:
    def text() -> Iterator[str]:
        content.rewind()
        return text_chunks(content.read, encoding)

    if kind_of("bid"):  # FIX and JSON are read only for their quotes.
        head = next(text(), "")
        if is_fix(head, kind_of):
            return FixTable(text, progress, content.limit, named)
        if is_json(head):
            return JsonTable(text, progress, content.limit, kind_of)
    content.rewind()
    return DelimitedTable(content, kind_of, encoding, progress)


@contextmanager
def rewindable(source: Source, max_bytes: int | None = None) -> Iterator[IO[bytes]]:
    """The source as a file that can be read more than once. A pipe is copied to disk."""
    with ExitStack() as stack:
        if isinstance(source, bytes):
            source = io.BytesIO(source)
        elif isinstance(source, str | Path):
            try:
                source = stack.enter_context(Path(source).open("rb"))
            except OSError as error:
                raise TableError(f"{source} can't be opened: {error.strerror}. Check the path.") from error
        if not source.seekable():
            source = spool(Content(source, "text", limit=max_bytes, part=None), stack)
        yield source
