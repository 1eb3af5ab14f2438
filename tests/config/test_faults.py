"""Faults, with real processes on the run's PostgreSQL database and a Redis of the test's own."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Event as Flag

import pytest
from django.db import connection
from django.utils import timezone
from knox.models import AuthToken
from urllib3.exceptions import HTTPError

from core.changes import wait_for_open_changes
from core.models import AuditEntry, Event, Mail
from relief import actions
from relief.models import Grant, ReliefRequest
from tests.processes import database_url
from tests.proxy import Proxy
from tests.relief.support import asked, events_of, grant

pytestmark = [
    pytest.mark.processes,
    pytest.mark.skipif(connection.vendor != "postgresql", reason="DATABASE_URL names no PostgreSQL"),
]
PAST = {"starts": "2013-03-04", "through": "2013-03"}
LOOKUP = "/api/v1/width/?symbol=IBM&bid=1.50&phase=opening"


@pytest.fixture(autouse=True)
def redis(site):
    return site.redis()


@pytest.fixture
def decide(approver):
    token = AuthToken.objects.create(approver)[1]

    def post(server, request, verb):
        body = {"version": 1} if verb == "approve" else {"reason": "Calm again"}
        return server.call("POST", f"/api/v1/relief/{request.pk}/{verb}/", body, token)[0]

    return post


def width(server):
    return server.call("GET", LOOKUP)[1]["max_width"]


def start_worker(site, **settings):
    return site.celery("worker", "--pool", "threads", "--concurrency", 4, **settings)


def unsent():
    return Mail.objects.filter(sent_at=None)


def test_neither_of_two_servers_is_stale_once_a_withdrawal_has_returned(site, clerk, decide):
    servers, done = [site.web(), site.web()], Flag()

    def keep_asking(server):
        """So that a rulebook is often being read while a change commits."""
        while not done.is_set():
            assert width(server) in ("0.50", "1.00")

    with ThreadPoolExecutor(2) as pool:
        askers = [pool.submit(keep_asking, server) for server in servers]
        try:
            for one, other in [servers, servers[::-1]] * 8:
                request = actions.submit(clerk, asked())
                assert decide(one, request, "approve") == 200
                assert (width(other), width(one)) == ("1.00", "1.00")
                assert decide(one, request, "withdraw") == 200
                assert (width(other), width(one)) == ("0.50", "0.50")
        finally:
            done.set()
    assert [asker.result() for asker in askers] == [None, None]


@pytest.mark.long
def test_killing_server_and_worker_amid_approvals_loses_nothing_and_leaves_nothing_half_made(
    site, clerk, decide
):
    requests = [actions.submit(clerk, asked(**PAST)) for _ in range(60)]
    site.celery("beat")
    worker, server, acknowledged = start_worker(site), site.web(), set()
    worker.wait_until(lambda: "Subject: " in worker.output)

    def approve(request):
        with suppress(HTTPError):
            if decide(server, request, "approve") == 200:
                acknowledged.add(request.pk)
        if len(acknowledged) >= 20:
            server.kill()
            worker.kill()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(approve, requests))
    # A commit that was on its way when the server died has now been made or undone.
    wait_for_open_changes()
    granted = set(
        ReliefRequest.objects.filter(created_by=clerk).exclude(status="pending").values_list("pk", flat=True)
    )
    assert acknowledged <= granted < {request.pk for request in requests}
    assert_whole(granted, clerk)

    server, worker = site.web(), start_worker(site)
    for request in requests:
        assert decide(server, request, "approve") == (409 if request.pk in granted else 200)
    assert_whole({request.pk for request in requests}, clerk)
    # Mail that the dead worker had claimed would otherwise wait a minute.
    unsent().update(due_at=timezone.now())
    worker.wait_until(lambda: not unsent().exists() and not ReliefRequest.objects.filter(status="approved"))
    assert all(events_of(request) == ["relief.approved", "relief.expired"] for request in requests)


def assert_whole(granted, clerk):
    """Each of these, and no other request, has exactly one grant, event, audit entry and mail."""
    bundled = {str(pk) for pk in Grant.objects.exclude(circular="").values_list("pk", flat=True)}
    for traces in [
        Grant.objects.values_list("pk", flat=True),
        Event.objects.filter(kind="relief.approved").values_list("subject", flat=True),
        AuditEntry.objects.filter(action="relief.approved").values_list("record_id", flat=True),
        [
            mail.subject.split()[1]
            for mail in Mail.objects.filter(to=clerk.email, subject__endswith="approved")
        ],
    ]:
        assert Counter(int(pk) for pk in traces if str(pk) not in bundled) == Counter(granted)


def test_a_dropped_database_gives_a_clear_503_and_then_everything_recovers(site, clerk, approver, decide):
    given = connection.settings_dict
    with Proxy(given["HOST"], int(given["PORT"] or 5432)) as proxy:
        site.environment["DATABASE_URL"] = database_url(proxy.port)
        site.celery("beat")
        worker, server, request = start_worker(site), site.web(), actions.submit(clerk, asked())
        worker.wait_until(lambda: not unsent().exists())
        # Enough that each of the server's threads has a connection to lose.
        with ThreadPoolExecutor(4) as pool:
            assert set(pool.map(width, [server] * 20)) == {"0.50"}

        proxy.up = False
        for status, body in (server.call("GET", LOOKUP) for _ in range(2)):
            assert (status, "database" in body["detail"]) == (503, True)
        assert server.call("GET", "/?q=IBM")[0] == decide(server, request, "approve") == 503
        lapsed = grant(clerk, approver, **PAST)
        worker.wait_until(lambda: "OperationalError" in worker.output)

        proxy.up = True
        assert decide(server, request, "approve") == 200
        assert {width(server) for _ in range(8)} == {"1.00"}
        worker.wait_until(lambda: "relief.expired" in events_of(lapsed))


@pytest.mark.long
def test_a_broker_outage_only_delays_notices(site, redis, clerk, decide):
    site.celery("beat")
    worker, server = start_worker(site), site.web()
    request, lapsed = actions.submit(clerk, asked()), actions.submit(clerk, asked(**PAST))
    worker.wait_until(lambda: not unsent().exists())

    redis.kill()
    worker.wait_until(lambda: "Connection to broker lost" in worker.output)
    assert decide(server, request, "approve") == decide(server, lapsed, "approve") == 200
    assert width(server) == "1.00"
    server.wait_until(lambda: "beat will pick it up" in server.output)
    assert (unsent().count(), events_of(lapsed)) == (4, ["relief.approved"])

    # It comes back empty, and neither worker nor beat is restarted.
    site.redis(redis.port)
    worker.wait_until(lambda: not unsent().exists() and "relief.expired" in events_of(lapsed))
    assert worker.output.count(f"Subject: Relief {request.pk} for IBM is approved") == 2
