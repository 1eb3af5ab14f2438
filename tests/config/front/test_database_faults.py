"""A real `serve`, on a PostgreSQL of the tests' own that freezes, or drops its connections."""

import json
import os
import re
import time
from contextlib import ExitStack, closing
from http.client import IncompleteRead
from urllib.parse import urlencode

import pytest

from tests.config.front.clients import JSON, KYAK, LOOKUP, MULTIPART, Clients, answer_to, answered, upload_of
from tests.config.front.postgres import running_postgres
from tests.config.test_deploy import samples
from tests.processes import Site, free_port, is_listening, wait_until
from tests.support import find_program

pytestmark = [pytest.mark.processes, pytest.mark.long]

HEALTH = "/api/v1/health/"
STATIC = "/static/widthdesk/base.css"
CSRF = "s" * 32
FORM = {
    "Content-Type": "application/x-www-form-urlencoded",
    "Cookie": f"csrftoken={CSRF}",
    "X-CSRFToken": CSRF,
}
EVERY_LANE = [
    ("GET", LOOKUP),
    ("GET", f"{LOOKUP}&known_at=2013-03-01"),
    ("POST", "/api/v1/width/", json.dumps([KYAK]), JSON),
    ("GET", HEALTH),
    ("GET", "/api/v1/sheet/"),
    ("GET", "/sign-in/"),
    ("POST", "/sign-in/", "username=&password=", FORM),
]


@pytest.fixture(scope="module")
def postgres():
    with running_postgres() as postgres:
        yield postgres


@pytest.fixture(scope="module")
def server(postgres, tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("site"))
    try:
        yield site.serve("--web-only", DATABASE_URL=postgres.url, WIDTHDESK_METRICS="true")
    finally:
        for process in site.processes:
            process.kill()


@pytest.fixture
def clients(server):
    with closing(Clients(server)) as clients:
        yield clients
        wait_until(lambda: statuses(clients, EVERY_LANE) == {200})
        clients.assert_lookups_work()
    assert "Traceback" not in server.output


def statuses(clients, requests):
    return {answer_to(each)[0] for each in [clients.begin(*request) for request in requests]}


def begin_sign_in(clients):
    username, password = re.search(r"^  (\S+) +(\S+)  \(", clients.server.output, re.MULTILINE).groups()
    return clients.begin("POST", "/sign-in/", urlencode({"username": username, "password": password}), FORM)


def assert_unavailable_within_ten_seconds(connections, began):
    for connection in connections:
        status, body, headers = answer_to(connection)
        assert (status, headers["Retry-After"]) == (503, "5")
        assert "The database can't be reached" in str(body).replace("&#x27;", "'")
    assert time.monotonic() - began < 10


@pytest.mark.parametrize("connected", [True, False])
def test_with_the_database_frozen_every_lane_answers_503_and_static_files_are_served(
    postgres, clients, connected
):
    assert statuses(clients, EVERY_LANE * 3) == {200}
    if not connected:
        postgres.drop_connections()
    with postgres.frozen():
        began = time.monotonic()
        # More than any lane has threads, so that most wait in a queue.
        waiting = [clients.begin(*request) for request in EVERY_LANE * 8]
        waiting.append(clients.begin("GET", "/static/no-such-file.css"))
        assert clients.ask("GET", STATIC)[0] == 200
        assert not answered(waiting[:1])
        token = {"Authorization": f"Bearer {'a' * 64}"}
        waiting.append(clients.begin("POST", "/api/v1/checks/", upload_of(10), MULTIPART | token))
        assert_unavailable_within_ten_seconds(waiting, began)

        began = time.monotonic()
        assert_unavailable_within_ten_seconds([clients.begin(*each) for each in EVERY_LANE], began)
        found = samples(clients.ask("GET", "/metrics")[1])
        assert found["widthdesk_database_up",] == 0
        assert found["widthdesk_requests_total", "GET", "/api/v1/width/", "503"] >= 18


def test_a_worker_keeps_at_most_eleven_connections(postgres, server, tmp_path):
    web = Site(tmp_path).web(DATABASE_URL=f"{postgres.url}?application_name=counted")
    with ExitStack() as stack:
        stack.callback(web.kill)
        assert statuses(stack.enter_context(closing(Clients(web))), EVERY_LANE * 8) == {200}
        # Each of seven lanes has used one. A connection that only tested the database is closed.
        wait_until(lambda: 7 <= len(postgres.clients("application_name = 'counted'")) <= 11, seconds=10)


def test_a_change_may_wait_long_for_a_lock_but_not_for_a_frozen_database(postgres, clients):
    with postgres.connect() as holder, holder.transaction():
        holder.execute("LOCK core_user")
        patient = begin_sign_in(clients)
        wait_until(lambda: postgres.clients("wait_event_type = 'Lock'"))
        time.sleep(7)
        clients.assert_lookups_work()
        assert not answered([patient])
    assert answer_to(patient)[0] == 302

    with postgres.connect() as holder, holder.transaction():
        holder.execute("LOCK core_user")
        under_way = begin_sign_in(clients)
        wait_until(lambda: postgres.clients("wait_event_type = 'Lock'"))
        with postgres.frozen():
            assert_unavailable_within_ten_seconds([under_way], time.monotonic())


def test_lookups_and_health_give_up_a_connection_that_alone_is_frozen(postgres, clients):
    clients.assert_lookups_work()
    with postgres.frozen(only=postgres.clients()):
        began = time.monotonic()
        assert_unavailable_within_ten_seconds(
            [clients.begin("GET", each) for each in (LOOKUP, HEALTH)], began
        )
        clients.assert_lookups_work()


def test_behind_pgbouncer_a_frozen_database_gives_a_503_too(postgres, server, tmp_path):
    site, port = Site(tmp_path), free_port()
    (tmp_path / "pgbouncer.ini").write_text(
        f"[databases]\ndesk = dbname=postgres host=127.0.0.1 port={postgres.port} user=desk\n"
        f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\nauth_type = any\n"
        "pool_mode = transaction\n"
    )
    not_as_root = ["--user", "nobody"] if os.getuid() == 0 else []
    with ExitStack() as stack:
        stack.callback(site.start(find_program("pgbouncer"), *not_as_root, tmp_path / "pgbouncer.ini").kill)
        wait_until(lambda: is_listening(port))
        web = site.web(DATABASE_URL=f"postgres://desk@127.0.0.1:{port}/desk")
        stack.callback(web.kill)
        clients = stack.enter_context(closing(Clients(web)))
        with postgres.frozen():
            began = time.monotonic()
            assert_unavailable_within_ten_seconds([clients.begin(*each) for each in EVERY_LANE * 4], began)
        wait_until(lambda: statuses(clients, EVERY_LANE) == {200})


def test_a_download_of_the_audit_log_outlives_dropped_connections_or_is_seen_to_be_cut_short(
    postgres, clients
):
    cookies = answer_to(begin_sign_in(clients))[2].get_all("Set-Cookie")
    staff = {"Cookie": "; ".join(cookie.partition(";")[0] for cookie in cookies)}
    download = ("GET", "/desk/audit/?format=jsonl", None, staff)
    for _ in range(3):
        # So that each thread has a connection to lose.
        assert statuses(clients, [("GET", "/")] * 6) == {200}
        postgres.drop_connections()
        assert clients.begin(*download).getresponse().read().endswith(b"}\n")

    with postgres.connect() as database:
        # More than the buffers between the server and a client hold.
        database.execute(
            "INSERT INTO core_auditentry (at, actor, action, record_type, record_id, after) "
            "SELECT now(), 'system', 'class.added', 'class', n, to_jsonb(repeat('x', 2000)) "
            "FROM generate_series(1, 20000) n"
        )
        (entries,) = database.execute("SELECT count(*) FROM core_auditentry").fetchone()
    paused = clients.begin(*download).getresponse()
    wait_until(lambda: not postgres.clients("state_change > now() - interval '2 seconds'"))
    postgres.drop_connections()
    assert paused.read().count(b"\n") == entries

    paused = clients.begin(*download).getresponse()
    with postgres.frozen(), pytest.raises(IncompleteRead):
        paused.read()
    assert "A download was cut short" in clients.server.output
