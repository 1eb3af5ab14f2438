"""Previews for the desk's pages, which can't import the engine."""

from typing import Any

from django import template

from core.models import User
from lookup.previews.live import form_preview
from lookup.previews.preview import preview_request
from relief.desk.request_form import RequestForm
from relief.models import ReliefRequest
from relief.models.requests import some_of

register = template.Library()
register.filter(some_of)


@register.inclusion_tag("relief/preview/effect.html")
def request_preview(user: User, request: ReliefRequest) -> dict[str, Any]:
    return {"preview": preview_request(user, request), "granted": request.granted, "user": user}


@register.inclusion_tag("relief/preview/of_form.html", takes_context=True)
def preview_of_form(context: template.Context, form: RequestForm) -> dict[str, Any]:
    """It takes `amends`, `renews` and `editing` from the page."""
    editing = context.get("editing")
    return form_preview(
        context["user"], form, context.get("amends"), context.get("renews"), editing and editing.pk
    )
