from django import template
from django.urls import reverse
from django.utils.html import format_html

register = template.Library()


@register.simple_tag(takes_context=True)
def nav_link(context: template.Context, url_name: str, label: str, exact: bool = False) -> str:
    """A link that is marked as current on its own page and, unless `exact`, on those below it."""
    url = reverse(url_name)
    path = getattr(context.get("request"), "path", "")
    if path == url or (not exact and path.startswith(url)):
        return format_html('<a href="{}" aria-current="page">{}</a>', url, label)
    return format_html('<a href="{}">{}</a>', url, label)
