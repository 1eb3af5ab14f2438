"""Django's SQLite backend, made to wait its turn to write, and to go on reading when the disk is full.

The first connection must write the index of the write-ahead log to a file. With no room for that, we ask
SQLite to keep the index in memory. Such a connection can't write, but it sees what others do.
"""

import sqlite3
import time
from collections.abc import Callable
from pathlib import Path
from threading import Lock
from typing import Any

from django.db import OperationalError
from django.db.backends.sqlite3 import base

# A process's connections share one index, so none of them can write until all of these are closed.
_read_only: set["DatabaseWrapper"] = set()
_opening = Lock()
# SQLite waits for a lock where Ctrl-C can't reach it, so each try is short.
_ONE_TRY = "PRAGMA busy_timeout = 1000"


class DatabaseWrapper(base.DatabaseWrapper):
    init_commands: list[str]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.execute_wrappers.append(self._wait_for_other_writers)

    def _wait_for_other_writers(self, execute: Callable[..., Any], *statement: Any) -> Any:
        """Runs a statement, and tries again for as long as another connection is writing."""
        while True:
            try:
                return execute(*statement)
            except OperationalError as error:
                busy = getattr(error.__cause__, "sqlite_errorname", "") == "SQLITE_BUSY"
                if not busy or self.connection.in_transaction:
                    raise
            # With a query still open, SQLite gives up at once.
            time.sleep(0.01)

    def get_new_connection(self, conn_params: dict[str, Any]) -> sqlite3.Connection:
        # We run them ourselves, since Django leaves a connection open if one of them fails.
        commands = [*self.init_commands, _ONE_TRY]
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
