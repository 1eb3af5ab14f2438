import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from subprocess import PIPE, Popen

import pytest
import time_machine
from django.utils import timezone

from core.actions.tokens import create_token, revoke_all_tokens
from core.middleware import counters
from tests.support import ROOT

WIDTH = "/api/v1/width/?symbol=IBM&bid=1"


@pytest.fixture
def statuses(client, settings, tmp_path, db):
    settings.WIDTHDESK_RATE_LIMIT, settings.WIDTHDESK_HOME = 3, tmp_path
    return lambda times, **extra: [client.get(WIDTH, **extra).status_code for _ in range(times)]


def test_past_the_limit_an_address_is_told_how_long_to_wait(statuses, client):
    with time_machine.travel(timezone.now(), tick=False) as clock:
        assert statuses(4) == [200, 200, 200, 429]
        clock.shift(20)
        refused = client.get(WIDTH)
        assert (refused["Retry-After"], refused.json()["code"]) == ("40", "rate_limited")
        assert "<h1>Too many requests" in client.get("/").text
        assert statuses(1, REMOTE_ADDR="127.0.0.2") == [client.get("/api/v1/health/").status_code] == [200]
        assert client.get("/desk/inbox/pulse/").status_code == 302
        clock.shift(40)
        assert statuses(4) == [200, 200, 200, 429]


def test_each_counted_answer_says_how_many_are_left(statuses, client):
    with time_machine.travel(timezone.now(), tick=False) as clock:
        answers = [client.get(WIDTH), *(clock.shift(5) or client.get(WIDTH) for _ in range(3))]
    names = ("RateLimit-Limit", "RateLimit-Remaining", "RateLimit-Reset")
    assert [" ".join(each[name] for name in names) for each in answers] == [
        "3 2 60",
        "3 1 55",
        "3 0 50",
        "3 0 45",
    ]


def test_only_a_valid_token_is_exempt(statuses, requester):
    header = f"Bearer {create_token(requester, requester, 'Quoting')}"
    assert statuses(5, HTTP_AUTHORIZATION=header) == [200] * 5
    wrong = [header[:-1] + "x", "Bearer", "Bearer \xff\0", header.replace("Bearer", "Basic")]
    assert [statuses(1, HTTP_AUTHORIZATION=each)[0] for each in wrong] == [200, 200, 200, 429]
    assert statuses(1, HTTP_AUTHORIZATION=header) == [200]
    revoke_all_tokens(requester, requester)
    with time_machine.travel(timezone.now() + timedelta(seconds=1)):
        assert statuses(1, HTTP_AUTHORIZATION=header) == [429]


@pytest.mark.parametrize(
    ("proxies", "forwarded", "last"),
    [
        (0, "127.0.1.{}", 429),
        (1, "127.0.1.{}, 127.0.0.5", 429),
        (1, "127.0.0.5:400{}", 429),
        (1, "nonsense {}", 429),
        (1, "fd00::{}", 429),
        (2, "127.0.1.{}", 429),
        (1, "127.0.0.5, 127.0.1.{}", 200),
        (2, "127.0.1.{}, 127.0.0.5", 200),
    ],
)
def test_only_our_own_proxies_word_on_the_address_counts(statuses, settings, proxies, forwarded, last):
    settings.WIDTHDESK_PROXIES = proxies
    assert [statuses(1, HTTP_X_FORWARDED_FOR=forwarded.format(n))[0] for n in range(4)][-1] == last


def test_the_limit_costs_no_query(statuses, django_assert_num_queries):
    statuses(1)
    with django_assert_num_queries(1):
        statuses(1)


def test_a_crowd_of_addresses_does_not_wipe_a_heavy_users_count(tmp_path, monkeypatch):
    monkeypatch.setattr(counters, "BUCKETS", 2)
    table = counters.Counters(tmp_path / "counts", "salt")
    table.count("heavy", 100), table.count("heavy", 100)
    assert {table.count(f"light {n}", 101)[0] for n in range(100)} == {1}
    assert table.count("heavy", 102) == (3, 58)


def test_processes_that_count_at_once_lose_no_count(tmp_path):
    script = (
        "import sys; from core.middleware.counters import Counters; table = Counters(sys.argv[1], 'salt'); "
        "print(flush=True); sys.stdin.read(); [table.count('one', 100) for _ in range(30_000)]"
    )
    command = [sys.executable, "-c", script, tmp_path / "counts"]
    with (
        Popen(command, cwd=ROOT, stdin=PIPE, stdout=PIPE) as one,
        Popen(command, cwd=ROOT, stdin=PIPE, stdout=PIPE) as two,
    ):
        # Both are ready before either starts.
        for process in (one, two):
            process.stdout.readline()
        for process in (one, two):
            process.stdin.close()
    assert counters.Counters(tmp_path / "counts", "salt").count("one", 100)[0] == 60_001


@pytest.mark.processes
def test_two_servers_on_one_machine_share_the_limit(site):
    servers = [site.web(WIDTHDESK_RATE_LIMIT="40") for _ in range(2)]
    with ThreadPoolExecutor(8) as pool:
        answered = Counter(pool.map(lambda n: servers[n % 2].call("GET", WIDTH)[0], range(100)))
    # Each server has answered once already, to show that it is up.
    assert answered == {200: 38, 429: 62}


def test_threads_that_count_at_once_lose_no_count(tmp_path):
    table = counters.Counters(tmp_path / "counts", "salt")
    with ThreadPoolExecutor(4) as pool:
        counts = list(pool.map(lambda _: table.count("one", 100)[0], range(1000)))
    assert sorted(counts) == list(range(1, 1001))
