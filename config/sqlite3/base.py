"""Django's SQLite backend, made to go on reading when the disk is full.

The first connection must write the index of the write-ahead log to a file. With no room for that, we ask
SQLite to keep the index in memory. Such a connection can't write, but it sees what others do.
"""

import sqlite3
import time
from pathlib import Path
from threading import Lock
from typing import Any

from django.db.backends.sqlite3 import base

# A process's connections share one index, so none of them can write until all of these are closed.
_read_only: set["DatabaseWrapper"] = set()
_opening = Lock()


class DatabaseWrapper(base.DatabaseWrapper):
    init_commands: list[str]

    def get_new_connection(self, conn_params: dict[str, Any]) -> sqlite3.Connection:
        # We run them ourselves, since Django leaves a connection open if one of them fails.
        commands = self.init_commands
        self.init_commands = []
        with _opening:
            if not _read_only:
                try:
                    return self._open(conn_params, commands)
                except sqlite3.OperationalError as error:
                    if error.sqlite_errorname not in ("SQLITE_IOERR_SHMSIZE", "SQLITE_IOERR_SHMOPEN"):
                        raise
            uri = f"{Path(conn_params['database']).resolve().as_uri()}?readonly_shm=1"
            opened = self._open(conn_params | {"database": uri}, commands)
            _read_only.add(self)
            # Only for this request: the next may find room.
            self.close_at = time.monotonic()
            return opened

    def _open(self, conn_params: dict[str, Any], commands: list[str]) -> sqlite3.Connection:
        opened: sqlite3.Connection = super().get_new_connection(conn_params)
        try:
            for command in commands:
                opened.execute(command)
        except sqlite3.Error:
            opened.close()
            raise
        return opened

    def close(self) -> None:
        super().close()
        _read_only.discard(self)
