"""Takes the place of Django's `{% csrf_token %}`, so that no form lacks its key or its author."""

import secrets

from django import template
from django.template import Context
from django.utils.html import format_html

from core.forms.author import AUTHOR_FIELD, KEY_FIELD, author_mark

register = template.Library()
HIDDEN = '<input type="hidden" name="{}" value="{}">'


@register.simple_tag(takes_context=True)
def csrf_token(context: Context) -> str:
    """The CSRF token's field, the key by which the form counts once, and who is signed in, if anyone."""
    fields = format_html(HIDDEN, "csrfmiddlewaretoken", context.get("csrf_token", ""))
    fields += format_html(HIDDEN, KEY_FIELD, secrets.token_hex(16))
    user = context.get("user")
    if user and user.is_authenticated:
        fields += format_html(HIDDEN, AUTHOR_FIELD, author_mark(user))
    return fields
