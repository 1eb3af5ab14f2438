"""Worker and beat as processes of their own, on Redis and on RabbitMQ."""

import os
import secrets
import socket

import pytest
from celery import Celery
from kombu import Connection

from config.celery import app
from core import jobs
from core.models import Mail
from tests.processes import free_port, is_listening, wait_until
from tests.relief.support import events_of, grant
from tests.support import find_program

pytestmark = pytest.mark.processes


@pytest.fixture
def redis(site):
    site.redis()


@pytest.fixture
def rabbitmq(site):
    url = os.environ.get("WIDTHDESK_TEST_AMQP_URL") or pytest.skip(
        "WIDTHDESK_TEST_AMQP_URL names no RabbitMQ."
    )
    queue = f"widthdesk-test-{secrets.token_hex(4)}"
    site.environment |= {"CELERY_BROKER_URL": url, "WIDTHDESK_QUEUE": queue}
    yield
    for process in site.processes:
        process.kill()
    with Connection(url) as broker:
        for name in (queue, f"{queue}-files"):
            broker.default_channel.queue_delete(name)
            broker.default_channel.exchange_delete(name)


@pytest.mark.parametrize("broker", [pytest.param("redis", marks=pytest.mark.long), "rabbitmq"])
def test_a_worker_with_beat_expires_a_grant_once_and_sends_its_mail(site, request, broker, clerk, approver):
    request.getfixturevalue(broker)
    first = grant(clerk, approver, starts="2013-03-04", through="2013-03")
    worker = site.celery("worker", "--concurrency", 2)
    site.celery("beat")
    worker.wait_until(lambda: "relief.expired" in events_of(first))
    second = grant(clerk, approver, starts="2013-03-04", through="2013-03-08")
    worker.wait_until(lambda: "relief.expired" in events_of(second))
    worker.wait_until(lambda: not Mail.objects.filter(sent_at=None).exists())
    assert events_of(first) == ["relief.approved", "relief.expired"]
    assert worker.output.count("Subject: ") == Mail.objects.count() == 8
    assert "Traceback" not in worker.output


def test_every_scheduled_task_exists_and_only_file_checks_have_their_own_queue(settings):
    app.autodiscover_tasks(force=True)
    assert {*settings.CELERY_BEAT_SCHEDULE, *settings.CELERY_TASK_ROUTES} <= set(app.tasks)
    queues = {task: app.amqp.router.route({}, task)["queue"].name for task in app.tasks}
    assert [task for task, queue in queues.items() if queue == "widthdesk-files"] == ["lookup.check_file"]


@pytest.mark.long
def test_an_approval_succeeds_and_its_nudge_is_given_up_when_the_broker_hangs(
    transactional_db, clerk, approver, settings, monkeypatch, caplog
):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{silent.getsockname()[1]}/0"
        monkeypatch.setenv("CELERY_BROKER_URL", settings.CELERY_BROKER_URL)
        settings.WIDTHDESK_NUDGE_WORKERS = True
        assert grant(clerk, approver).status == "approved"
        silent.settimeout(30)
        with silent.accept()[0]:
            wait_until(lambda: "beat will pick it up" in caplog.text)
    jobs.wait_until_enqueued()


@pytest.mark.long
def test_a_worker_outlives_redis_going_down_while_it_holds_messages(site):
    redis = site.redis()
    with Celery(broker=site.environment["CELERY_BROKER_URL"], set_as_current=False) as sender:
        # Not yet due, so the worker holds it without acknowledging it.
        sender.send_task("core.heartbeat", queue="widthdesk", countdown=600)
    worker = site.celery("worker", "--pool", "threads", "--loglevel", "info")
    worker.wait_until(lambda: "received" in worker.output)
    redis.kill()
    worker.wait_until(lambda: "Connection to broker lost" in worker.output)
    site.redis(redis.port)
    worker.wait_until(lambda: worker.output.count("Connected to redis") > 1)


@pytest.mark.long
def test_rediss_takes_only_a_trusted_certificate_of_the_right_name(site):
    key, certificate, port = site.folder / "key.pem", site.folder / "certificate.pem", free_port()
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    names = ("-addext", "subjectAltName=DNS:localhost")
    assert not site.start(
        "openssl", *request.split(), *names, "-keyout", key, "-out", certificate
    ).popen.wait()
    tls = (
        "--tls-port",
        port,
        "--tls-cert-file",
        certificate,
        "--tls-key-file",
        key,
        "--tls-auth-clients",
        "no",
    )
    redis = site.start(find_program("redis-server"), "--bind", "127.0.0.1", "--port", 0, "--save", "", *tls)
    redis.wait_until(lambda: is_listening(port))
    trusting = {"SSL_CERT_FILE": str(certificate)}
    for url, trust, outcome in [
        (f"rediss://localhost:{port}", {}, "certificate verify failed: self"),
        (f"rediss://127.0.0.1:{port}", trusting, "IP address mismatch"),
        (f"rediss://127.0.0.1:{port}?ssl_ca_certs={certificate}", {}, "IP address mismatch"),
        # It ends at the handshake, so any server with TLS will do.
        (f"amqps://127.0.0.1:{port}", trusting, "IP address mismatch"),
        (f"rediss://localhost:{port}", trusting, "ready."),
    ]:
        worker = site.widthdesk("worker", "-P", "solo", "-l", "info", CELERY_BROKER_URL=url, **trust)
        worker.wait_until(lambda: outcome in worker.output)  # noqa: B023
        worker.kill()
