"""A backup file: gzipped lines of JSON. A header, batches of rows by table and column name, and a count."""

import base64
import gzip
import json
import zlib
from collections.abc import Iterator
from datetime import date, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import IO, Any, TypedDict
from uuid import UUID

from django.utils.duration import duration_iso_string

from widthdesk.exceptions import BadValue
from widthdesk.tablefiles import TableError
from widthdesk.tablefiles.capped import CappedProcess, cap_for

FORMAT = "widthdesk backup"
VERSION = 1


class ArchiveHeader(TypedDict):
    format: str
    version: int
    release: str
    made_at: str
    # The schema that the rows are in.
    migrations: list[list[str]]


class Batch(TypedDict):
    model: str
    fields: list[str]
    rows: list[Any]


def write_archive(file: IO[bytes], header: ArchiveHeader, batches: Iterator[Batch]) -> int:
    """Writes a backup to an open file, and gives the number of rows."""
    count = 0
    with gzip.open(file, "wt", compresslevel=4, encoding="ascii") as lines:
        print(json.dumps(header), file=lines)
        for batch in batches:
            print(json.dumps(batch, default=_as_text), file=lines)
            count += len(batch["rows"])
        print(json.dumps({"total": count}), file=lines)
    return count


def _as_text(value: object) -> str:
    """A value as the text that its field's `to_python` reads.

    Django's own encoder would cut the microseconds short.
    """
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, Decimal | UUID):
        return str(value)
    raise TypeError(f"A backup can't hold a {type(value).__name__}.")


def read_header(path: Path) -> ArchiveHeader:
    header = next(_lines(path), None)
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise BadValue(f"{path} is not a backup. Give a file that `widthdesk backup` wrote.")
    if header["version"] > VERSION:
        raise BadValue(f"{path} is from the later release {header['release']}. Upgrade widthdesk first.")
    return header  # type: ignore[return-value]


def count_rows(path: Path) -> int:
    """Reads a backup through under a cap on memory, which makes it safe to read here. Raises BadValue."""
    size = path.stat().st_size if path.is_file() else 0
    try:
        with CappedProcess("Give a backup as `widthdesk backup` wrote it.", cap_for(size)) as child:
            return child.call(_count_rows, path)
    except TableError as error:
        raise BadValue(str(error)) from None


def _count_rows(path: Path) -> int:
    read_header(path)
    return sum(len(batch["rows"]) for batch in read_batches(path))


def read_batches(path: Path) -> Iterator[Batch]:
    """Yields a backup's rows in batches. Raises BadValue at the end if any are missing."""
    count = 0
    total = None
    lines = _lines(path)
    next(lines)  # The header.
    for line in lines:
        if "total" in line:
            total = line["total"]
        else:
            count += len(line["rows"])
            yield line
    if total != count:
        raise BadValue(f"{path} is cut short. Use another backup.")


def _lines(path: Path) -> Iterator[Any]:
    try:
        with gzip.open(path, "rb") as lines:
            yield from map(json.loads, lines)
    except (gzip.BadGzipFile, EOFError, zlib.error, ValueError):
        raise BadValue(
            f"{path} is damaged, or is not a backup. Give one as `widthdesk backup` wrote it."
        ) from None
    except OSError as error:
        raise BadValue(f"{path} can't be opened: {error.strerror}. Check the path.") from None
