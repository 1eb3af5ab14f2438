"""A delivery's body and headers, as the Standard Webhooks convention has them."""

import base64
import secrets
from datetime import datetime
from typing import Any

import orjson
from standardwebhooks import Webhook as Signer

from core.models import Delivery, Event
from widthdesk.engine.rulebook import Rulebook

TEST_KIND = "webhook.test"


def new_secret() -> str:
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


def event_data(event: Event, book: Rulebook) -> dict[str, Any]:
    """An event as the API and webhooks show it."""
    return {
        "id": event.pk,
        "kind": event.kind,
        "subject": event.subject,
        "exchange": event.exchange or None,
        "recorded_at": book.on(event.exchange).clock.iso(event.recorded_at),
        "revision": event.revision,
        "data": event.data,
    }


def body_of(delivery: Delivery, book: Rulebook) -> bytes:
    """A delivery's body. `data` is the event as `GET events/` shows it."""
    event = delivery.event
    if event is None:
        at = book.clock.iso(delivery.queued_at)
        return orjson.dumps({"type": TEST_KIND, "timestamp": at, "data": {}})
    shown = event_data(event, book)
    return orjson.dumps({"type": event.kind, "timestamp": shown["recorded_at"], "data": shown})


def headers_of(delivery: Delivery, body: bytes, now: datetime) -> dict[str, str]:
    """A delivery's signed headers. Its id never changes, so that a receiver can tell a repeat."""
    webhook = delivery.webhook
    number = delivery.event_id or f"test{delivery.pk}"
    message_id = f"msg_{webhook.nonce}_{number}"
    keys = [webhook.secret]
    if webhook.old_secret_until and now < webhook.old_secret_until:
        keys.append(webhook.old_secret)
    return {
        "Content-Type": "application/json",
        "User-Agent": "widthdesk",
        "webhook-id": message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": " ".join(Signer(key).sign(message_id, now, body.decode()) for key in keys),
    }
