"""The pages on which a request is written: new, edit and amend."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from circulars.directory import current_calendar
from core.access import role_required, signed_in_user
from core.action_forms import posted
from core.approval import PENDING
from core.models import Role
from relief import actions
from relief.actions.amend import amendment_data
from relief.content import content_data
from relief.desk.record import show_record
from relief.desk.request_form import RequestForm
from relief.models import ReliefRequest
from relief.succession import why_not_amend
from relief.visibility import request_for


@role_required(Role.REQUESTER)
def new_request(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    form = RequestForm(posted(request), classes=request.GET.get("classes", ""), firm=user.firm)
    context = {"title": "New relief request", "verb": "Send for approval"}
    return _write(request, form, context, lambda: actions.submit(user, form.asked, form.cleaned_data["key"]))


@role_required(Role.REQUESTER)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in_user(request)
    relief = request_for(user, pk)
    if relief.status != PENDING and request.method != "POST":
        return show_record(request, pk, f"Relief {pk} is {relief.status}, so it can't be edited.", 409)
    form = RequestForm(posted(request), content_data(relief), version=relief.version)
    context = {"title": f"Edit relief {pk}", "verb": "Save", "editing": relief, "back": relief}
    context |= {"amends": relief.amends, "renews": relief.renews}
    return _write(
        request, form, context, lambda: actions.edit(user, pk, form.asked, form.cleaned_data["version"])
    )


@role_required(Role.REQUESTER)
def amend(request: HttpRequest, pk: int) -> HttpResponse:
    user, now = signed_in_user(request), timezone.now()
    old = request_for(user, pk)
    obstacle = why_not_amend(old, current_calendar(), now)
    if obstacle and not (request.method == "POST" and old.granted):
        return show_record(request, pk, obstacle, 409)
    form = RequestForm(posted(request), amendment_data(old, now))
    context = {"title": f"Amend relief {pk}", "verb": "Send for approval", "amends": old, "back": old}
    return _write(
        request, form, context, lambda: actions.amend(user, pk, form.asked, form.cleaned_data["key"])
    )


def _write(
    request: HttpRequest, form: RequestForm, context: dict[str, Any], act: Callable[[], ReliefRequest]
) -> HttpResponse:
    if "preview" in request.POST:
        # Without JavaScript, the preview is a button. The explanation can wait.
        form.errors.pop("explanation", None)
    elif relief := form.attempt(act):
        if relief.status == PENDING:
            messages.success(request, f"Relief {relief.pk} is saved, and awaits a second person's approval.")
        return redirect(relief)
    return render(request, "relief/form.html", context | {"form": form}, status=form.status)
