"""Approving, rejecting, cancelling and withdrawing, from a request's page."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from circulars.directory import current_calendar
from core.access import role_required, signed_in_user
from core.action_forms import posted
from core.approval import APPROVED, CANCELLED, REJECTED
from core.models import Role
from core.refusals import Conflict, NotAllowed
from core.values import BadInput
from relief import actions
from relief.desk.forms import WithdrawalForm
from relief.desk.record import show_record
from relief.desk.rows import Row
from relief.visibility import request_for


@role_required(Role.APPROVER)
def approve(request: HttpRequest, pk: int) -> HttpResponse:
    return _decide(
        request, pk, APPROVED, lambda: actions.approve(signed_in_user(request), pk, _version(request))
    )


@role_required(Role.APPROVER)
def reject(request: HttpRequest, pk: int) -> HttpResponse:
    user, reason = signed_in_user(request), request.POST.get("reason")
    return _decide(request, pk, REJECTED, lambda: actions.reject(user, pk, reason, _version(request)))


@role_required(Role.REQUESTER)
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    return _decide(request, pk, CANCELLED, lambda: actions.cancel(signed_in_user(request), pk))


def _version(request: HttpRequest) -> int:
    text = request.POST.get("version", "")[:18]
    return int(text) if text.isdecimal() else 0


def _decide(request: HttpRequest, pk: int, outcome: str, act: Callable[[], object]) -> HttpResponse:
    if request.method != "POST":
        # As after signing in again, or reloading a refusal.
        return redirect("desk-relief", pk)
    try:
        act()
    except BadInput as refusal:
        return show_record(request, pk, " ".join(refusal.errors["reason"]), 400)
    except NotAllowed as refusal:
        return show_record(request, pk, str(refusal), 403)
    except Conflict as conflict:
        user = signed_in_user(request)
        relief = request_for(user, pk)
        clicked_twice = (relief.status, relief.decided_by) == (outcome, user)
        if not clicked_twice:
            return show_record(request, pk, str(conflict), 409)
    messages.success(request, f"Relief {pk} is {outcome}.")
    return redirect("desk-relief", pk)


@role_required(Role.APPROVER)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in_user(request)
    relief = request_for(user, pk)
    if not relief.granted:
        return show_record(
            request, pk, f"Relief {pk} is {relief.status}: only a grant can be withdrawn.", 409
        )
    form = WithdrawalForm(posted(request))
    if form.attempt(lambda: actions.withdraw(user, pk, **form.cleaned_data)):
        messages.success(request, f"The withdrawal of relief {pk} is recorded.")
        return redirect(relief)
    context = {"relief": relief, "row": Row(relief, current_calendar(), timezone.now()), "form": form}
    return render(request, "relief/withdraw.html", context, status=form.status)
