"""A delivery's body and headers, as the Standard Webhooks convention has them."""

import base64
import secrets
from datetime import datetime

import orjson
from django.utils import timezone
from standardwebhooks import Webhook as Signer

from core.models import Delivery

TEST_KIND = "webhook.test"


def new_secret() -> str:
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


def body_of(delivery: Delivery) -> bytes:
    """A delivery's body. `data` is the event as `GET events/` shows it."""
    event = delivery.event
    at = timezone.localtime(event.recorded_at if event else delivery.queued_at).isoformat()
    if event is None:
        return orjson.dumps({"type": TEST_KIND, "timestamp": at, "data": {}})
    shown = {"id": event.pk, "kind": event.kind, "subject": event.subject, "recorded_at": at}
    shown |= {"revision": event.revision, "data": event.data}
    return orjson.dumps({"type": event.kind, "timestamp": at, "data": shown})


def headers_of(delivery: Delivery, body: bytes, now: datetime) -> dict[str, str]:
    """The id is the same at every retry and replay, so that a receiver can tell a repeat."""
    webhook = delivery.webhook
    message_id = f"msg_{webhook.nonce}_{delivery.event_id or f'test{delivery.pk}'}"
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
