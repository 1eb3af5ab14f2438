"""Takes the place of Django's `{% csrf_token %}` in every template, so that no form lacks its author."""

from django import template
from django.template import Context
from django.utils.html import format_html

from core.forms.author import AUTHOR_FIELD, author_mark

register = template.Library()
HIDDEN = '<input type="hidden" name="{}" value="{}">'


@register.simple_tag(takes_context=True)
def csrf_token(context: Context) -> str:
    """The CSRF token's field and, for someone who is signed in, a field that says who."""
    fields = format_html(HIDDEN, "csrfmiddlewaretoken", context.get("csrf_token", ""))
    user = context.get("user")
    if user and user.is_authenticated:
        fields += format_html(HIDDEN, AUTHOR_FIELD, author_mark(user))
    return fields
