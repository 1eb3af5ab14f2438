"""Opening a table file of any kind."""

import io
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from widthdesk.tablefiles.delimited import DelimitedTable
from widthdesk.tablefiles.header import KindOf
from widthdesk.tablefiles.table import Table, TableError
from widthdesk.tablefiles.unpacking import Content, spool, unpack

Source = str | Path | bytes | IO[bytes]


@contextmanager
def open_table(
    source: Source,
    kind_of: KindOf,
    *,
    max_bytes: int | None = None,
    part: str | None = None,
    encoding: str | None = None,
) -> Iterator[Table]:
    """The table in a file, whose header is the row in which `kind_of` recognises the most headings.

    `max_bytes` caps the unpacked size. `part` chooses a workbook's sheet or an archive's file.
    """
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

            yield WorkbookTable(content, kind_of)
        else:
            yield DelimitedTable(content, kind_of, encoding, lambda: file.tell() / max(size, 1))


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
        yield source if source.seekable() else spool(Content(source, "text", max_bytes, None), stack)
