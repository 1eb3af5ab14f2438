"""The page of one request or grant."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from circulars.directory import current_calendar
from core.access import role_required, signed_in_user
from core.approval import PENDING
from core.models import Role
from relief.desk.rows import Row
from relief.succession import why_not_amend, why_not_approve
from relief.visibility import request_for, requests_for


@role_required(Role.REQUESTER)
def record(request: HttpRequest, pk: int) -> HttpResponse:
    return show_record(request, pk)


def show_record(request: HttpRequest, pk: int, refusal: str = "", status: int = 200) -> HttpResponse:
    user, calendar, now = signed_in_user(request), current_calendar(), timezone.now()
    relief = request_for(user, pk)
    row = Row(relief, calendar, now)
    context: dict[str, Any] = {"relief": relief, "row": row, "refusal": refusal}
    if relief.status == PENDING:
        context |= {"obstacle": why_not_approve(relief, calendar, now), "own": relief.written_by(user)}
    if relief.granted:
        context |= {
            "amendable": not why_not_amend(relief, calendar, now),
            "withdrawals": relief.grant.withdrawals.order_by("at", "pk"),
            "amendments": requests_for(user).filter(amends=relief, status=PENDING),
        }
    return render(request, "relief/record.html", context, status=status)
