"""`GET /metrics` in Prometheus' text format, which WIDTHDESK_METRICS adds to the middleware."""

import os
import time
from collections.abc import Iterator
from datetime import datetime

import prometheus_client as prometheus
from django.db import connection
from django.db.models import Min
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils import timezone
from prometheus_client.core import GaugeMetricFamily as Gauge
from prometheus_client.multiprocess import MultiProcessCollector

from core.jobs import last_beat
from core.mailbox_status import mailbox_status
from core.models import Delivery, Mail
from core.models.proposals import APPROVED
from core.rulebooks import current_rulebook
from core.views.errors import DATABASE_ERRORS, Handler
from lookup.models import QuoteCheck
from relief.models import ReliefRequest
from relief.standing import ENDED, period_of_grant, with_standing

PATH = "/metrics"
_METHODS = {"GET", "HEAD", "POST", "PATCH", "PUT", "DELETE", "OPTIONS"}
_SECONDS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10)


_registry = prometheus.CollectorRegistry()
_requests = prometheus.Counter(
    "widthdesk_requests", "Requests answered.", ["method", "route", "status"], registry=_registry
)
_seconds = prometheus.Histogram(
    "widthdesk_request_seconds", "Time to answer.", ["method", "route"], registry=_registry, buckets=_SECONDS
)


def count_request(request: HttpRequest, response: HttpResponseBase, seconds: float) -> None:
    # Only known methods and routes, or callers could make up series without end.
    method = request.method if request.method in _METHODS else "other"
    route = f"/{request.resolver_match.route}" if request.resolver_match else "other"
    _seconds.labels(method, route).observe(seconds)
    _requests.labels(method, route, response.status_code).inc()


class Metrics:
    """Counts every request, and answers /metrics itself, so that it works while the database is away."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if request.path_info == PATH and request.method in ("GET", "HEAD"):
            # Raises for a host that is not ours.
            request.get_host()
            return self._page()
        began = time.perf_counter()
        response = self.get_response(request)
        count_request(request, response, time.perf_counter() - began)
        return response

    def _page(self) -> HttpResponse:
        counted = _registry
        # `serve` sets it, so that its web workers count together.
        if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
            counted = prometheus.CollectorRegistry()
            MultiProcessCollector(counted)
        text = prometheus.generate_latest(counted) + prometheus.generate_latest(_DatabaseGauges())
        return HttpResponse(text, prometheus.CONTENT_TYPE_PLAIN_0_0_4, headers={"Cache-Control": "no-store"})


class _DatabaseGauges:
    """The gauges that are read from the database at each scrape."""

    def collect(self) -> Iterator[Gauge]:
        try:
            now = timezone.now()
            revision = current_rulebook().revision
            beat = last_beat()
            mailbox = mailbox_status()
            waiting = _waiting_since(now)
        except DATABASE_ERRORS:
            connection.close()
            yield Gauge("widthdesk_database_up", "Whether the database answers.", 0)
            return
        yield Gauge("widthdesk_database_up", "Whether the database answers.", 1)
        yield Gauge("widthdesk_revision", "The revision of the rules.", revision)
        age = (now - beat).total_seconds() if beat else float("inf")
        yield Gauge("widthdesk_beat_age_seconds", "Since beat's schedule last reached a worker.", age)
        if mailbox:
            yield Gauge("widthdesk_mailbox_up", "Whether the mailbox is being read.", not mailbox.is_late)
            age = (now - mailbox.last_read).total_seconds() if mailbox.last_read else float("inf")
            yield Gauge("widthdesk_mailbox_age_seconds", "Since the mailbox was last read.", age)
        jobs = Gauge(
            "widthdesk_oldest_job_age_seconds", "Of the oldest job that waits; 0 if none.", labels=["kind"]
        )
        for kind, since in waiting.items():
            jobs.add_metric([kind], (now - since).total_seconds() if since else 0)
        yield jobs


def _waiting_since(now: datetime) -> dict[str, datetime | None]:
    """For each kind of job, since when its oldest one has waited. None if none waits."""
    book = current_rulebook()
    ended = ReliefRequest.objects.filter(with_standing(ENDED, book, now), status=APPROVED)
    deliveries = Delivery.objects.filter(status=Delivery.WAITING, webhook__paused=False)
    checks = QuoteCheck.objects.filter(state=QuoteCheck.State.WAITING)
    return {
        "mail": Mail.objects.exclude(due_at=None).aggregate(since=Min("created_at"))["since"],
        "webhook": deliveries.aggregate(since=Min("queued_at"))["since"],
        "file_check": checks.aggregate(since=Min("created_at"))["since"],
        # Relief for a past period has waited only since it was approved.
        "expiry": min(
            (max(period_of_grant(each, book).ends_at, each.decided_at or now) for each in ended), default=None
        ),
    }
