from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from core.actions.webhooks import remove_webhook, rotate_secret, send_test, set_paused
from core.exceptions import Conflict
from core.forms.base import posted
from core.forms.webhooks import ReplayForm, WebhookForm
from core.models import Delivery, Webhook
from core.permissions import administrator_required, signed_in_user


@administrator_required
def webhook_list(request: HttpRequest) -> HttpResponse:
    form = WebhookForm(posted(request))
    if form.submit(request):
        return _show_secret(request, form.made, form.made.secret)
    webhooks = Webhook.objects.order_by("name", "id").annotate(
        waiting=Count("deliveries", Q(deliveries__status=Delivery.WAITING)),
        failed=Count("deliveries", Q(deliveries__status=Delivery.FAILED)),
    )
    return render(request, "core/webhooks/list.html", {"form": form, "webhooks": webhooks})


@administrator_required
def webhook_detail(request: HttpRequest, pk: int) -> HttpResponse:
    webhook = get_object_or_404(Webhook, pk=pk)
    initial = {name: getattr(webhook, name) for name in ("id", "name", "url", "topics", "exchanges")}
    form = WebhookForm(posted(request, "save"), initial=initial)
    replay = ReplayForm(posted(request, "replay"), initial=initial)
    if form.submit(request) or replay.submit(request):
        return redirect(webhook)
    if request.method == "POST" and not (form.is_bound or replay.is_bound):
        try:
            return _handle_button(request, webhook, request.POST.get("do"))
        except Conflict as refusal:
            messages.error(request, str(refusal))
            return redirect("desk-webhooks")
    deliveries = webhook.deliveries.select_related("event").prefetch_related("attempts").order_by("-id")
    only_undelivered = "undelivered" in request.GET
    if only_undelivered:
        deliveries = deliveries.exclude(status=Delivery.DELIVERED)
    page = Paginator(deliveries, 25).get_page(request.GET.get("page"))
    context = {
        "webhook": webhook,
        "form": form,
        "replay": replay,
        "page": page,
        "only_undelivered": only_undelivered,
    }
    return render(request, "core/webhooks/webhook.html", context)


def _handle_button(request: HttpRequest, webhook: Webhook, button: str | None) -> HttpResponse:
    user = signed_in_user(request)
    match button:
        case "rotate":
            return _show_secret(request, webhook, rotate_secret(user, webhook.pk), rotated=True)
        case "remove":
            remove_webhook(user, webhook.pk)
            messages.success(request, f"The webhook “{webhook}” is removed.")
            return redirect("desk-webhooks")
        case "pause" | "resume":
            set_paused(user, webhook.pk, paused=button == "pause")
        case "test":
            send_test(user, webhook.pk)
            messages.success(request, "A test message is queued. Reload the page to see how it went.")
    return redirect(webhook)


def _show_secret(request: HttpRequest, webhook: Webhook, secret: str, rotated: bool = False) -> HttpResponse:
    return render(
        request, "core/webhooks/secret.html", {"webhook": webhook, "secret": secret, "rotated": rotated}
    )
