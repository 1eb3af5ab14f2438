from collections import Counter
from unittest.mock import patch

import pytest
from django.db import OperationalError
from django.test import Client

from core.jobs import record_beat
from core.models import Webhook
from lookup.models import QuoteCheck
from relief import actions
from tests.config.test_deploy import samples
from tests.relief.support import grant


@pytest.fixture
def scrape(settings, db):
    settings.MIDDLEWARE = ["config.metrics.Metrics", *settings.MIDDLEWARE]
    client = Client()

    def after(*urls):
        for url in urls:
            client.get(url)
        return samples(client.get("/metrics").text)

    return after


def test_it_is_off_by_default(client, db):
    assert client.get("/metrics").status_code == 404


def test_requests_are_counted_by_route_and_never_by_url(scrape):
    before = Counter(scrape())
    added = Counter(scrape("/classes/IBM/", "/classes/KO/", "/made-up/", "/api/v1/width/")) - before
    assert {key[2:]: count for key, count in added.items() if key[0] == "widthdesk_requests_total"} == {
        ("/classes/<str:symbol>/", "200"): 2,
        ("other", "404"): 1,
        ("/api/v1/width/", "400"): 1,
    }


def test_each_kind_of_job_and_beat_have_their_age(scrape, clock, clerk, approver):
    def minutes():
        found = scrape()
        jobs = {key[1]: age for key, age in found.items() if key[0] == "widthdesk_oldest_job_age_seconds"}
        return {kind: round(age / 60) for kind, age in jobs.items()}, found["widthdesk_beat_age_seconds",]

    actions.record_endings()
    assert minutes() == ({"mail": 0, "webhook": 0, "file_check": 0, "expiry": 0}, float("inf"))
    clock("2040-03-05 23:00")
    Webhook.objects.create(name="Quoting", url="https://hooks.example.com/")
    grant(clerk, approver, through="2040-03-05")
    clock("2040-03-05 23:30")
    QuoteCheck.objects.create(name="day.csv", size=1)
    record_beat()
    clock("2040-03-06 00:10")
    jobs, beat = minutes()
    assert (jobs, round(beat / 60)) == ({"mail": 70, "webhook": 70, "file_check": 40, "expiry": 10}, 40)


def test_it_answers_while_the_database_is_away(scrape):
    with (
        patch("config.metrics.current_rulebook", side_effect=OperationalError),
        patch("config.metrics.connection"),
    ):
        found = scrape()
    assert found["widthdesk_database_up",] == 0 and ("widthdesk_revision",) not in found


@pytest.mark.processes
@pytest.mark.long
def test_under_plain_wsgi_workers_that_share_a_folder_share_their_counts(site, tmp_path):
    folder = tmp_path / "metrics"
    folder.mkdir()
    site.environment |= {"WIDTHDESK_METRICS": "true", "PROMETHEUS_MULTIPROC_DIR": str(folder)}
    workers = [site.web(target="config.wsgi:application") for _ in range(2)]
    for worker in workers:
        assert worker.call("GET", "/api/v1/health/")[0] == 200
    found = samples(workers[0].call("GET", "/metrics")[1])
    assert found["widthdesk_requests_total", "GET", "/api/v1/health/", "200"] == 2
