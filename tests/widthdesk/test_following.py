"""`follow`, against a real server behind a line that can be cut."""

import json
import math
import threading
import time
from decimal import Decimal

import pytest
import time_machine
from django.db import transaction

import widthdesk
from tests.processes import wait_until
from tests.proxy import Proxy
from tests.relief.support import DOUBLE, STANDARD, grant


@pytest.fixture
def line(live_server):
    with Proxy(live_server.thread.host, live_server.thread.port) as proxy:
        proxy.url = f"http://127.0.0.1:{proxy.port}"
        yield proxy
        wait_until(lambda: not any(each.name == "widthdesk follower" for each in threading.enumerate()))


def width(book, symbol="IBM"):
    return book.width(symbol, Decimal("1.50"), phase="opening").max_width


def test_a_follower_gets_changes_and_outlasts_an_outage(line, clerk, approver):
    with widthdesk.follow(line.url, every=0.05) as follower:
        first = follower.fresh(within=600)
        grant(clerk, approver)
        wait_until(lambda: width(follower.book) == DOUBLE)
        assert width(first) == STANDARD

        line.up = False
        wait_until(lambda: follower.error)
        down_since = time.monotonic()
        grant(clerk, approver, classes=["KO"])
        down_for = time.monotonic() - down_since
        assert follower.stale_seconds > down_for
        assert (width(follower.book), width(follower.book, "KO")) == (DOUBLE, STANDARD)
        with pytest.raises(ConnectionError, match=r"has not confirmed the rules for .* can't be reached"):
            follower.fresh(within=down_for)

        line.up = True
        up_since = time.monotonic()
        wait_until(lambda: follower.error is None)
        assert width(follower.book, "KO") == DOUBLE
        assert follower.stale_seconds < time.monotonic() - up_since + down_for + 1


def test_a_saved_book_is_followed_from_an_outage_and_past_a_restore(line, client, clerk, approver, tmp_path):
    with transaction.atomic():
        grant(clerk, approver)
        lost = client.get("/api/v1/rulebook/").json() | {"source": line.url}
        transaction.set_rollback(True)
    (tmp_path / "lost.json").write_text(json.dumps(lost))
    grant(clerk, approver, classes=["KO"])
    line.up = False
    with widthdesk.follow(widthdesk.load(tmp_path / "lost.json"), every=0.05) as follower:
        wait_until(lambda: follower.error)
        assert (follower.stale_seconds, width(follower.book)) == (math.inf, DOUBLE)
        line.up = True
        wait_until(lambda: follower.stale_seconds < math.inf)
        assert (width(follower.book), width(follower.book, "KO")) == (STANDARD, DOUBLE)


def test_an_answer_that_comes_after_stop_is_dropped(line, clerk, approver, monkeypatch):
    asked, let_go = threading.Event(), threading.Event()
    refreshed = widthdesk.Book.refreshed

    def slowly(book):
        asked.set()
        let_go.wait()
        return refreshed(book)

    monkeypatch.setattr(widthdesk.Book, "refreshed", slowly)
    follower = widthdesk.follow(line.url, every=0.01)
    assert asked.wait(60)
    follower.stop()
    grant(clerk, approver)
    let_go.set()
    wait_until(lambda: not any(each.name == "widthdesk follower" for each in threading.enumerate()))
    assert width(follower.book) == STANDARD
    # As after a machine has slept.
    with time_machine.travel(time.time() + 3600), pytest.raises(ConnectionError, match="is stopped"):
        follower.fresh(within=3000)


def test_what_cannot_be_followed_is_refused(line):
    with pytest.raises(widthdesk.BadInput, match="came from no server"):
        widthdesk.follow(widthdesk.bundled())
    for every in (0, -1, math.nan, math.inf, "5"):
        with pytest.raises(widthdesk.BadInput, match="is no interval"):
            widthdesk.follow(line.url, every=every)
    line.up = False
    with pytest.raises(ConnectionError):
        widthdesk.follow(line.url)
