import json

import pytest

from core.actions.webhooks import add_webhook
from core.delivering import deliver
from core.exceptions import NotAllowed
from core.models import AuditEntry, Event, Webhook


def test_an_administrator_adds_tests_replays_and_removes_a_webhook(client, administrator, receiver):
    client.force_login(administrator)
    form = {"name": "Quoting", "url": receiver.url, "topics": ["circulars"]}
    secret = client.post("/desk/webhooks/", form).context["secret"]
    assert "has this URL already" in client.post("/desk/webhooks/", form).text
    webhook = Webhook.objects.get()
    page = webhook.get_absolute_url()
    client.post(page, {"do": "test"})
    client.post(page, {"do": "replay", "first": Event.objects.earliest("id").pk})
    deliver(webhook.pk)
    assert [json.loads(body)["type"] for _, _, body in receiver.received] == [
        "webhook.test",
        *["circular.published"] * 5,
    ]
    shown = client.get(page).text
    assert shown.count("HTTP 204") == 6 and secret not in shown
    new_secret = client.post(page, {"do": "rotate"}).context["secret"]
    client.post(page, {"do": "remove"})
    assert not Webhook.objects.exists()
    entries = AuditEntry.objects.filter(record_type="webhook").order_by("id")
    assert [entry.action[8:] for entry in entries] == [
        "added",
        "tested",
        "replayed",
        "secret_replaced",
        "removed",
    ]
    assert not any(private in str(list(entries.values())) for private in (secret, new_secret, "private-path"))


def test_the_log_makes_a_fixed_number_of_queries(client, administrator, webhook, django_assert_num_queries):
    client.force_login(administrator)
    client.post(webhook.get_absolute_url(), {"do": "replay", "first": Event.objects.earliest("id").pk})
    deliver(webhook.pk)
    with django_assert_num_queries(11):
        client.get(webhook.get_absolute_url())


def test_an_approver_is_not_an_administrator(approver, receiver):
    with pytest.raises(NotAllowed):
        add_webhook(approver, "Mine", receiver.url, [])
