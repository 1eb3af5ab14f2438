"""What a Parquet file's footer says of its times, and Polars does not pass on."""

import base64
import os
import re
from typing import IO

_ARROW_SCHEMA = re.compile(rb"ARROW:schema\x18[\x80-\xff]{0,4}[\x00-\x7f]((?:[A-Za-z0-9+/]{4})*)")
_OFFSET_ZONE = re.compile(rb"\0[-+]\d\d:?(?!00)\d\d\0")
# In Thrift's compact form, a column's type (3 is INT96), any length, its repetition, and its name's length.
_INT96_COLUMN = re.compile(rb"\x15\x06(?:\x25|\x15.\x15)[\x00\x02]\x18([\x01-\x7f])", re.DOTALL)


def read_footer(file: IO[bytes]) -> bytes:
    """The metadata at a file's end. It is empty if the file is cut short."""
    end = file.seek(max(file.seek(0, os.SEEK_END) - 8, 0))
    length = int.from_bytes(file.read(4), "little")
    footer = b""
    if file.read(4) == b"PAR1" and length <= end:
        file.seek(end - length)
        footer = file.read(length)
    file.seek(0)
    return footer


def has_odd_offset(footer: bytes) -> bool:
    """Whether a column's zone is an offset that is no whole number of hours, like +05:30."""
    schema = _ARROW_SCHEMA.search(footer)
    return bool(schema and _OFFSET_ZONE.search(base64.b64decode(schema[1])))


def int96_columns(footer: bytes) -> set[str]:
    """The columns of the old type in which Spark and Hive write times. It has no zone, and means UTC."""
    return {
        footer[column.end() : column.end() + ord(column[1])].decode(errors="replace")
        for column in _INT96_COLUMN.finditer(footer)
    }
