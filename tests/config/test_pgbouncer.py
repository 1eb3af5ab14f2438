"""PostgreSQL behind PgBouncer, where each transaction may get another connection."""

import os

import pytest
from django.db import connection

from config.first_use import POSTGRES_LOCK
from tests.processes import free_port, is_listening
from tests.support import find_program

pytestmark = [
    pytest.mark.processes,
    pytest.mark.skipif(connection.vendor != "postgresql", reason="DATABASE_URL names no PostgreSQL."),
]


@pytest.fixture
def pgbouncer(site):
    """It leads to an empty database, and becomes the DATABASE_URL of what is started after it."""
    program = find_program("pgbouncer")
    given, port = connection.settings_dict, free_port()
    name = f"{given['NAME']}_pooled"
    connection.cursor().execute(f"CREATE DATABASE {name}")
    login = {key: given[key.upper()] for key in ("host", "port", "user", "password")}
    target = " ".join(f"{key}='{value}'" for key, value in login.items() if value)
    (site.folder / "pgbouncer.ini").write_text(
        f"[databases]\ndesk = dbname={name} {target}\n"
        f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\nauth_type = any\n"
        "pool_mode = transaction\ndefault_pool_size = 2\nserver_round_robin = 1\n"
    )
    not_as_root = ["--user", "nobody"] if os.getuid() == 0 else []
    process = site.start(program, *not_as_root, site.folder / "pgbouncer.ini")
    process.wait_until(lambda: is_listening(port))
    site.environment["DATABASE_URL"] = f"postgres://desk@127.0.0.1:{port}/desk"
    yield name
    process.kill()
    connection.cursor().execute(f"DROP DATABASE {name} WITH (FORCE)")


def test_migrating_backing_up_restoring_and_serving_work_and_leave_no_lock(site, pgbouncer):
    def run(*commands):
        processes = [site.widthdesk(*command) for command in commands]
        assert [process.popen.wait(180) for process in processes] == [0] * len(commands)
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT FROM pg_locks, pg_database d WHERE d.oid = database AND datname = %s AND objid = %s",
                [pgbouncer, POSTGRES_LOCK],
            )
            assert cursor.rowcount == 0

    # More of them than the pool has connections.
    run(*[["width", "IBM", "1"]] * 3)
    run(["backup", site.folder / "backup.gz"])
    run(["restore", site.folder / "backup.gz"])
    web = site.web()
    assert [web.call("GET", "/changes/")[0] for _ in range(3)] == [200] * 3
