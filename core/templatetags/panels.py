from collections.abc import Iterable

from django import template
from django.utils.html import format_html_join

from core import registry

register = template.Library()


@register.simple_tag(takes_context=True)
def record_panels(
    context: template.Context, record_type: str, record_id: int, among: Iterable[int] = ()
) -> str:
    """What other apps show of a record. In a list, give every id as `among`, so that one query serves all."""
    panels = registry.panels[record_type]
    return format_html_join("", "{}", ([panel(context, record_id, among)] for panel in panels))
