"""Telling a full disk from other failures."""

import errno
import os
import shutil
import sqlite3
from pathlib import Path

from django.db import connection

TITLE = "The disk is full"
# Polars and XlsxWriter pass on the system's message, but not its errno. The last message is `tempfile`'s.
_MESSAGES = (os.strerror(errno.ENOSPC), os.strerror(errno.EDQUOT), "No usable temporary directory")
_POSTGRES_DISK_FULL = "53100"
_LEAST_FREE_BYTES = 2**20


def is_disk_full(error: BaseException | None) -> bool:
    """Whether a full disk, ours or PostgreSQL's, is behind the error or one that led to it."""
    if error is None:
        return False
    if isinstance(error, sqlite3.OperationalError):
        kind = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if kind in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN):
            folder = Path(connection.settings_dict["NAME"]).parent
            return folder.is_dir() and shutil.disk_usage(folder).free < _LEAST_FREE_BYTES
        return kind == sqlite3.SQLITE_FULL
    return (
        getattr(error, "sqlstate", None) == _POSTGRES_DISK_FULL
        or any(message in str(error) for message in _MESSAGES)
        or is_disk_full(error.__cause__ or error.__context__)
    )
