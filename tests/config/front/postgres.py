"""A PostgreSQL server of a test's own, which it can freeze."""

import os
import pwd
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg

from tests.processes import free_port, wait_until
from tests.support import find_program


class Postgres:
    def __init__(self, folder):
        programs = Path(find_program("initdb", *map(str, Path("/usr/lib/postgresql").glob("*/bin/initdb"))))
        # It refuses to run as root.
        user = pwd.getpwnam("nobody").pw_uid if os.getuid() == 0 else None
        if user:
            shutil.chown(folder, user)
        quietly = {"user": user, "cwd": folder, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        initdb = [programs, "--no-sync", "--auth=trust", "--username=desk", "--encoding=UTF8", "data"]
        subprocess.run(initdb, check=True, **quietly)
        self.port = free_port()
        self.url = f"postgres://desk@127.0.0.1:{self.port}/postgres"
        options = ["-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", "", "-F"]
        self.server = subprocess.Popen([programs.resolve().with_name("postgres"), *options], **quietly)

    def connect(self):
        return psycopg.connect(self.url, autocommit=True)

    def is_ready(self):
        with suppress(psycopg.OperationalError), self.connect():
            return True

    def clients(self, condition="true"):
        """The ids of the processes that serve other connections."""
        with self.connect() as database:
            rows = database.execute(
                "SELECT pid FROM pg_stat_activity "
                f"WHERE backend_type = 'client backend' AND pid <> pg_backend_pid() AND {condition}"
            )
            return [pid for (pid,) in rows]

    def drop_connections(self):
        for pid in self.clients():
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGTERM)
        wait_until(lambda: not self.clients())

    @contextmanager
    def frozen(self, only=None):
        """Stops all of its processes, or `only` those, for the block. Its kernel goes on answering."""
        stopped = only or [self.server.pid]
        _signal(stopped, signal.SIGSTOP)
        try:
            if not only:
                children = subprocess.check_output(["pgrep", "-P", str(self.server.pid)])
                stopped += map(int, children.split())
                _signal(stopped, signal.SIGSTOP)
            yield
        finally:
            _signal(stopped, signal.SIGCONT)


def _signal(pids, number):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, number)


@contextmanager
def running_postgres():
    # Not in pytest's folder, which only its owner may enter.
    with tempfile.TemporaryDirectory(prefix="widthdesk-postgres-") as folder:
        postgres = Postgres(folder)
        try:
            wait_until(postgres.is_ready)
            yield postgres
        finally:
            postgres.server.send_signal(signal.SIGQUIT)
            postgres.server.wait(60)
