"""An administrator's changes to webhooks. The audit log gets neither a secret nor a URL's path."""

import secrets
from collections.abc import Sequence
from datetime import timedelta

from django.conf import settings

from core.actors import Actor, require_administrator
from core.changes import changing
from core.exceptions import Conflict
from core.models import Delivery, Event, Webhook
from core.webhooks.messages import new_secret
from core.webhooks.queueing import queue, send_now
from core.webhooks.targets import parse_target, vetted_addresses
from widthdesk.exceptions import BadInput, BadValue

MOST_WEBHOOKS = 100
MOST_REPLAYED = 10_000
OLD_SECRET_LASTS = timedelta(days=1)


def add_webhook(
    actor: Actor, name: str, url: str, topics: list[str], exchanges: Sequence[str] = ()
) -> Webhook:
    """Adds a webhook. With no `exchanges`, it gets the default exchange's events."""
    require_administrator(actor)
    _check_target(url)
    with changing(actor) as change:
        _check_unique(url, None)
        if Webhook.objects.count() >= MOST_WEBHOOKS:
            raise BadInput({"url": [f"There are {MOST_WEBHOOKS} webhooks, the limit. Remove one first."]})
        webhook = Webhook.objects.create(
            name=name,
            url=url,
            topics=topics,
            exchanges=list(exchanges or [settings.WIDTHDESK_EXCHANGE]),
            secret=new_secret(),
            nonce=secrets.token_hex(8),
        )
        change.audit("webhook.added", webhook.pk, after=_described(webhook))
    return webhook


def edit_webhook(
    actor: Actor, webhook_id: int, name: str, url: str, topics: list[str], exchanges: Sequence[str] = ()
) -> None:
    """Changes a webhook. With no `exchanges`, it keeps those that it has."""
    require_administrator(actor)
    _check_target(url)
    with changing(actor) as change:
        _check_unique(url, webhook_id)
        webhook = _get_webhook(webhook_id)
        before = _described(webhook)
        moved = url != webhook.url
        webhook.name = name
        webhook.url = url
        webhook.topics = topics
        webhook.exchanges = list(exchanges or webhook.exchanges)
        if moved or _described(webhook) != before:
            webhook.save(update_fields=["name", "url", "topics", "exchanges"])
            change.audit("webhook.edited", webhook_id, before, _described(webhook) | {"url_changed": moved})
        if moved:
            send_now(webhook)


def set_paused(actor: Actor, webhook_id: int, paused: bool) -> None:
    """Pauses or resumes a webhook. While it is paused, its events wait."""
    require_administrator(actor)
    with changing(actor) as change:
        if Webhook.objects.filter(pk=webhook_id, paused=not paused).update(paused=paused):
            change.audit("webhook.paused" if paused else "webhook.resumed", webhook_id)
            send_now(_get_webhook(webhook_id))


def rotate_secret(actor: Actor, webhook_id: int) -> str:
    """Gives a webhook a new secret. For a day, messages are signed with the old one too."""
    require_administrator(actor)
    with changing(actor) as change:
        webhook = _get_webhook(webhook_id)
        webhook.old_secret = webhook.secret
        webhook.old_secret_until = change.now + OLD_SECRET_LASTS
        webhook.secret = new_secret()
        webhook.save(update_fields=["secret", "old_secret", "old_secret_until"])
        change.audit("webhook.secret_replaced", webhook_id)
    return webhook.secret


def remove_webhook(actor: Actor, webhook_id: int) -> None:
    require_administrator(actor)
    with changing(actor) as change:
        webhook = _get_webhook(webhook_id)
        change.audit("webhook.removed", webhook_id, before=_described(webhook))
        webhook.delete()


def send_test(actor: Actor, webhook_id: int) -> None:
    require_administrator(actor)
    with changing(actor) as change:
        webhook = _get_webhook(webhook_id)
        queue(webhook, [None])
        send_now(webhook)
        change.audit("webhook.tested", webhook_id)


def replay(actor: Actor, webhook_id: int, first: int | None = None, last: int | None = None) -> int:
    """Sends the events from `first` through `last` again, or with neither, all that are undelivered."""
    require_administrator(actor)
    with changing(actor) as change:
        webhook = _get_webhook(webhook_id)
        if first is None:
            undelivered = webhook.deliveries.exclude(status=Delivery.DELIVERED).values("event")
            events = Event.objects.filter(id__in=undelivered)
        else:
            events = Event.objects.filter(id__gte=first, id__lte=last or first + MOST_REPLAYED)
            if events.count() > MOST_REPLAYED:
                raise BadInput({"last": [f"That is over {MOST_REPLAYED:,} events. Give a nearer last one."]})
        rows = events.order_by("id").values_list("id", "kind", "exchange")
        wanted = [pk for pk, kind, exchange in rows if webhook.wants(kind, exchange)]
        count = queue(webhook, wanted)
        if count:
            send_now(webhook)
            change.audit(
                "webhook.replayed",
                webhook_id,
                after={"first": wanted[0], "last": wanted[-1], "events": count},
            )
    return count


def _get_webhook(webhook_id: int) -> Webhook:
    webhook = Webhook.objects.filter(pk=webhook_id).first()
    if webhook is None:
        raise Conflict("This webhook has just been removed.")
    return webhook


def _check_target(url: str) -> None:
    """Refuses a URL that webhooks may not call.

    Call it before the lock is taken, since looking a name up can be slow. Each delivery checks again.
    """
    try:
        vetted_addresses(parse_target(url))
    except BadValue as error:
        raise BadInput({"url": [str(error)]}) from None


def _check_unique(url: str, webhook_id: int | None) -> None:
    other = Webhook.objects.filter(url=url).exclude(pk=webhook_id or 0).first()
    if other:
        raise BadInput({"url": [f"The webhook “{other}” has this URL already. Edit that one."]})


def _described(webhook: Webhook) -> dict[str, object]:
    return {
        "name": webhook.name,
        "to": webhook.origin,
        "events": webhook.topics or "all",
        "exchanges": webhook.exchanges,
    }
