from typing import Any

from django import template
from django.forms import BoundField

register = template.Library()

DATE_FIELDS = ("at", "known_at", "expiration")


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
    picker = field.name in DATE_FIELDS
    return {"field": field, "widget": field.as_widget(attrs=attrs), "mistakes": mistakes, "picker": picker}
