import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from django.db import OperationalError

from config.front import lanes
from core.serving import Lane


@pytest.mark.parametrize(
    ("line", "lane"),
    [
        ("HEAD /api/v1/oepw/", Lane.LOOKUPS),
        ("POST /api/v1/width/", Lane.BATCHES),
        ("GET /api/v1/apr/?known%5Fat=2013-02-01", Lane.KNOWN_AT),
        ("GET /desk/inbox/pulse/", Lane.PROBES),
        ("GET /api/v1/health/", Lane.PROBES),
        ("GET /metrics", Lane.PROBES),
        ("GET /api/v1/sheet.csv", Lane.HEAVY),
        ("GET /api/v1/relief-list.xlsx", Lane.HEAVY),
        ("GET /api/v1/classes/IBM/history.csv", Lane.HEAVY),
        ("GET /board/", Lane.HEAVY),
        ("GET /board.xlsx", Lane.HEAVY),
        ("GET /circulars/RG13-018/pdf/", Lane.HEAVY),
        ("GET /api/v1/rulebook/", Lane.HEAVY),
        ("GET /api/v1/schema/", Lane.HEAVY),
        ("GET /desk/circulars/3/pdf/", Lane.HEAVY),
        ("POST /desk/circulars/3/check/", Lane.HEAVY),
        ("GET /desk/circulars/3/check/", Lane.PAGES),
        ("POST /desk/relief/preview/", Lane.PAGES),
        ("POST /api/v1/breakers/preview/", Lane.PAGES),
        ("POST /api/v1/breakers/", Lane.CHANGES),
        ("POST /sign-in/", Lane.CHANGES),
        ("GET /static/widthdesk/base.css", Lane.STATIC),
        ("GET /static/no-such-file.css", Lane.PAGES),
        ("DELETE /no-such-page/", Lane.CHANGES),
    ],
)
def test_a_request_goes_to_the_lane_that_its_view_names(line, lane):
    method, target = line.split()
    assert lanes.lane_for(method, *target.partition("?")[::2]) is lane


def run(scenario):
    # On a thread of its own, since a browser test may have left a loop running on this one.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, scenario).result()


def test_lookups_share_only_a_check_of_the_revision_that_began_after_they_arrived(monkeypatch):
    checks, checking, let_go = [], threading.Event(), threading.Event()

    @contextmanager
    def slow_check():
        checks.append(threading.get_ident())
        checking.set()
        assert let_go.wait(60)
        yield

    async def scenario():
        pool = lanes.LookupPool(queue=3, query_seconds=5)
        early = [asyncio.create_task(pool.run(len, checks)) for _ in range(2)]
        await asyncio.to_thread(checking.wait, 60)
        late = [asyncio.create_task(pool.run(len, checks)) for _ in range(2)]
        await asyncio.sleep(0)
        with pytest.raises(lanes.Busy):
            await pool.run(len, checks)
        let_go.set()
        assert await asyncio.gather(*early, *late) == [1, 1, 2, 2]
        assert threading.get_ident() not in checks

    monkeypatch.setattr(lanes, "pinned_rulebook", slow_check)
    run(scenario())


def test_a_failed_check_fails_its_group_and_a_failed_lookup_only_itself(monkeypatch):
    errors = [OperationalError("gone")]

    @contextmanager
    def check_that_fails_once():
        if errors:
            raise errors.pop()
        yield

    async def scenario():
        pool = lanes.LookupPool(queue=3, query_seconds=5)
        for expected in ([OperationalError, OperationalError], [ValueError, int]):
            outcomes = await asyncio.gather(pool.run(int, "x"), pool.run(int, "1"), return_exceptions=True)
            assert [type(outcome) for outcome in outcomes] == expected

    monkeypatch.setattr(lanes, "pinned_rulebook", check_that_fails_once)
    run(scenario())
