from django import template
from django.urls import reverse
from django.utils.html import format_html

from core.exchanges import exchange_url
from core.inbox import count_awaiting, last_change
from core.models import User

register = template.Library()


register.simple_tag(exchange_url)


@register.simple_tag(takes_context=True)
def nav_link(
    context: template.Context, url_name: str, label: str, exact: bool = False, keep_exchange: bool = False
) -> str:
    """A link that is marked as current on its own page and, unless `exact`, on those below it."""
    url = reverse(url_name)
    exchange = context.get("exchange")
    path = getattr(context.get("request"), "path", "")
    current = path == url or (not exact and path.startswith(url))
    if keep_exchange and exchange:
        url = exchange_url(url_name, exchange.code)
    if current:
        return format_html('<a href="{}" aria-current="page">{}</a>', url, label)
    return format_html('<a href="{}">{}</a>', url, label)


@register.simple_tag(takes_context=True)
def inbox_pulse(context: template.Context) -> dict[str, int] | None:
    """What core/inbox/pulse.html needs. A live update swaps only a part of a page, and needs none."""
    request = context.get("request")
    user = getattr(request, "user", None)
    if not request or not isinstance(user, User) or "HX-Request" in request.headers:
        return None
    return {"seen": context.get("seen") or last_change(), "count": count_awaiting(user)}
