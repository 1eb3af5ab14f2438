import base64
import hmac
import json
import socket
import time
from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone
from django.utils.http import http_date
from standardwebhooks import Webhook as Verifier

from core.actions import webhooks as actions
from core.actions.tokens import create_token
from core.actors import Machine
from core.changes import changing
from core.delivering import WAITS, deliver, forget_old_deliveries, webhooks_with_work
from core.models import Delivery, DeliveryAttempt, Mail, Webhook
from core.webhooks import posting
from tests.processes import wait_until
from tests.relief.support import events_of, grant


def announce(*subjects, kind="breaker.triggered"):
    with changing(Machine.SYSTEM) as change:
        return [change.announce(kind, subject, {"note": "é"}) for subject in subjects]


def later(**span):
    return time_machine.travel(timezone.now() + timedelta(**span))


def test_an_event_arrives_signed_and_as_the_feed_shows_it(webhook, receiver, api):
    (event,) = announce("IBM")
    assert deliver(webhook.pk) is None
    ((path, headers, body),) = receiver.received
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    digest = hmac.digest(base64.b64decode(webhook.secret.removeprefix("whsec_")), signed, "sha256")
    assert headers["webhook-signature"] == "v1," + base64.b64encode(digest).decode()
    (shown,) = api().get("/api/v1/events/", {"after": event.pk - 1}).json()["results"]
    assert json.loads(body) == {"type": "breaker.triggered", "timestamp": shown["recorded_at"], "data": shown}
    assert (path, Delivery.objects.get().status) == ("/hook/private-path?key=1", "delivered")


def test_a_change_that_is_rolled_back_queues_nothing(webhook):
    with pytest.raises(LookupError), changing(Machine.SYSTEM):
        announce("IBM")
        assert Delivery.objects.exists()
        raise LookupError
    assert not Delivery.objects.exists()


def test_events_go_once_each_in_order_and_only_for_the_chosen_topics(webhook, receiver, administrator):
    actions.edit_webhook(administrator, webhook.pk, "Quoting", webhook.url, ["relief"])
    announce("IBM"), announce("1", "2", kind="relief.approved"), announce("backup", kind="database.restored")
    deliver(webhook.pk), deliver(webhook.pk)
    assert receiver.subjects == ["1", "2", "backup"]


def test_a_failure_is_retried_ever_later_under_one_id_and_then_given_up(webhook, receiver, administrator):
    receiver.replies = [500] * (len(WAITS) + 1)
    announce("IBM")
    waits = []
    with later() as clock:
        while wait := deliver(webhook.pk):
            assert webhooks_with_work() == []
            waits.append(wait)
            clock.shift(wait + 1)
    stretches = [wait / planned for wait, planned in zip(waits[3:], WAITS[3:], strict=True)]
    assert 0.95 < min(stretches) < max(stretches) - 0.01 < 1.2
    assert (Delivery.objects.get().status, DeliveryAttempt.objects.count()) == ("failed", len(WAITS) + 1)
    assert actions.replay(administrator, webhook.pk) == 1
    deliver(webhook.pk)
    assert Delivery.objects.get().status == "delivered"
    assert len({headers["webhook-id"] for _, headers, _ in receiver.received}) == 1


@pytest.mark.parametrize("written", [str, lambda seconds: http_date(time.time() + seconds)])
def test_one_refused_event_holds_up_no_other_but_retry_after_holds_up_all(webhook, receiver, written):
    receiver.replies = [400, (500, {"Retry-After": written(7200)})]
    announce("A", "B", "C")
    deliver(webhook.pk), announce("D")
    with later(seconds=7000):
        deliver(webhook.pk)
    assert receiver.subjects == ["A", "B"]
    with later(seconds=7200 * 1.2 + 1):
        deliver(webhook.pk)
    assert receiver.subjects[2:] == ["A", "B", "C", "D"]


def test_a_receiver_that_is_down_rests_ever_longer_however_many_events_wait(webhook, receiver, administrator):
    receiver.replies = [503] * 6
    announce(*"ABCDEFGH")
    with time_machine.travel(timezone.now(), tick=False) as clock:
        for tries, rest in enumerate([5, 30, 120, 600, 600, 600], 1):
            clock.shift(721)
            assert rest <= deliver(webhook.pk) <= rest * 1.2
            announce("New"), deliver(webhook.pk)
            assert len(receiver.received) == tries
        actions.send_test(administrator, webhook.pk)
        deliver(webhook.pk)
    assert receiver.subjects[-2:] == ["New", None]


def test_a_redirect_is_a_failure_and_is_not_followed(webhook, receiver):
    receiver.replies = [(307, {"Location": receiver.url + "&moved"})]
    announce("IBM")
    deliver(webhook.pk)
    assert (len(receiver.received), str(DeliveryAttempt.objects.get())) == (1, "HTTP 307")
    assert Delivery.objects.get().status == "waiting"


def drip(out):
    for byte in b"HTTP/1.1 200 OK\r\nX-Slow: " + b"x" * 200:
        out.write(bytes([byte]))
        time.sleep(0.05)


@pytest.mark.parametrize(
    ("reply", "logged"),
    [
        (drip, "No answer in time."),
        (lambda out: out.write(b"a private banner\r\n"), "No valid answer (BadStatusLine)."),
    ],
)
def test_a_receiver_that_drips_or_talks_nonsense_is_cut_off(webhook, receiver, monkeypatch, reply, logged):
    monkeypatch.setattr(posting, "ANSWER_SECONDS", 0.3)
    receiver.replies = [reply]
    announce("IBM")
    deliver(webhook.pk)
    assert str(DeliveryAttempt.objects.get()) == logged


def test_a_receiver_that_is_down_is_logged(webhook, receiver):
    receiver.shutdown(), receiver.server_close()
    announce("IBM")
    assert WAITS[0] <= deliver(webhook.pk) < WAITS[1]
    assert str(DeliveryAttempt.objects.get()) == "Connection refused."


def test_gone_pauses_the_webhook_and_its_events_wait(webhook, receiver, administrator):
    receiver.replies = [410]
    announce("A", "B")
    deliver(webhook.pk), announce("C"), deliver(webhook.pk)
    assert receiver.subjects == ["A"]
    actions.set_paused(administrator, webhook.pk, False)
    with later(seconds=7):
        deliver(webhook.pk)
    assert receiver.subjects == ["A", "A", "B", "C"]


def test_a_second_worker_waits_unless_the_first_has_died(webhook, receiver):
    announce("IBM")
    Webhook.objects.update(busy_until=timezone.now() + timedelta(seconds=60))
    deliver(webhook.pk)
    assert receiver.subjects == []
    with later(seconds=61):
        deliver(webhook.pk)
    assert receiver.subjects == ["IBM"]


def test_a_replaced_secret_signs_for_a_day_more(webhook, receiver, administrator):
    new = actions.rotate_secret(administrator, webhook.pk)
    announce("A"), deliver(webhook.pk)
    _, headers, body = receiver.received[0]
    assert Verifier(webhook.secret).verify(body, headers) == Verifier(new).verify(body, headers)
    with later(hours=26):
        announce("B"), deliver(webhook.pk)
        _, headers, body = receiver.received[1]
        assert Verifier(new).verify(body, headers) and " " not in headers["webhook-signature"]


def test_the_log_is_kept_for_a_month_and_any_event_can_be_replayed_after(webhook, receiver, administrator):
    first, _ = announce("A", "B")
    deliver(webhook.pk), announce("Still waiting")
    with later(days=31):
        forget_old_deliveries()
    assert Delivery.objects.get().event.subject == "Still waiting"
    assert actions.replay(administrator, webhook.pk, first.pk, first.pk + 1) == 2


@pytest.mark.processes
def test_a_real_worker_delivers_on_a_nudge_and_retries_without_beat(site, webhook, receiver, clerk):
    site.redis()
    site.environment["WIDTHDESK_PRIVATE_WEBHOOKS"] = "true"
    (site.folder / "hasty.py").write_text(
        "from core import delivering\ndelivering.WAITS = (1, *delivering.WAITS[1:])"
    )
    site.celery("worker", "--include", "hasty", "--pool", "threads", PYTHONPATH=str(site.folder))
    receiver.replies = [500]
    breaker = {"symbol": "IBM", "triggered_at": "2013-03-01 10:00"}
    assert site.web().call("POST", "/api/v1/breakers/", breaker, create_token(clerk, clerk, "Test"))[0] == 201
    wait_until(Delivery.objects.filter(status="delivered").exists)
    assert receiver.subjects == ["IBM", "IBM"]


@pytest.mark.processes
@pytest.mark.parametrize("pool", ["threads", "prefork"])
@pytest.mark.long
def test_twenty_receivers_that_hang_hold_up_nothing(site, pool, receiver, administrator, clerk, approver):
    site.redis()
    site.environment["WIDTHDESK_PRIVATE_WEBHOOKS"] = "true"
    # They hang for as long as the test lasts, however slow the machine.
    (site.folder / "patient.py").write_text(
        "from config.settings import *\nfrom core.webhooks import posting\nposting.ANSWER_SECONDS = 600"
    )
    patient = {"PYTHONPATH": str(site.folder), "DJANGO_SETTINGS_MODULE": "patient"}
    with socket.create_server(("127.0.0.1", 0), backlog=50) as silent:
        for number in range(20):
            url = f"http://127.0.0.1:{silent.getsockname()[1]}/{number}"
            actions.add_webhook(administrator, "Hangs", url, [])
        actions.add_webhook(administrator, "Healthy", receiver.url, [])
        over = grant(clerk, approver, starts="2013-03-04", through="2013-03")
        worker = site.widthdesk("worker", "-Q", "widthdesk", "--pool", pool, "--concurrency", 1, **patient)
        site.celery("beat")
        worker.wait_until(lambda: "relief.expired" in events_of(over))
        worker.wait_until(lambda: receiver.subjects.count(str(over.pk)) == 2)
        worker.wait_until(lambda: not Mail.objects.filter(sent_at=None).exists())
        assert not DeliveryAttempt.objects.filter(delivery__webhook__name="Hangs").exists()
        assert "Traceback" not in worker.output
