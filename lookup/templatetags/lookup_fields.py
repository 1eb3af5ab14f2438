from decimal import Decimal
from typing import Any

from django import template
from django.forms import BoundField
from django.utils.html import format_html

from core.exchanges import exchange_query, exchange_url
from core.templatetags.figures import zone_label
from widthdesk.documents.parts import Document
from widthdesk.values.exchanges import EVERY_EXCHANGE
from widthdesk.values.money import width_words

register = template.Library()
register.filter("zone", zone_label)


@register.inclusion_tag("lookup/field.html")
def lookup_field(field: BoundField) -> dict[str, Any]:
    """A field with a place for its message, which live updates fill and empty."""
    mistakes = getattr(field.form, "mistakes", {}).get(field.name, [])
    attrs: dict[str, Any] = {
        "aria-describedby": f"{field.name}-error",
        "aria-invalid": str(bool(mistakes)).lower(),
    }
    if field.name == "q" and not field.value():
        attrs["autofocus"] = True
    return {"field": field, "widget": field.as_widget(attrs=attrs), "mistakes": mistakes}


@register.simple_tag(takes_context=True)
def keep_exchange(context: template.Context) -> str:
    """The hidden field that keeps a form on the page's exchange, or on all."""
    code = EVERY_EXCHANGE if context.get("showing_all") else context["exchange"].code
    if not exchange_query(code):
        return ""
    return format_html('<input type="hidden" name="exchange" value="{}">', code)


@register.simple_tag(takes_context=True)
def document_link(context: template.Context, document: Document | None, text: str) -> str:
    """The text, as a link to the circular or notice if there is one. A draft on trial has no public page."""
    if not document:
        return text
    url = exchange_url("circular", document.exchange, document.number)
    trial = context.get("trial")
    if trial and (trial.document.exchange, trial.document.number) == (document.exchange, document.number):
        url = trial.draft.get_absolute_url()
    return format_html('<a href="{}">{}</a>', url, text)


@register.filter
def figure(width: Decimal) -> str:
    """A width in a table of dollars: 2.80, or No limit."""
    return width_words(width).removeprefix("$").capitalize()
