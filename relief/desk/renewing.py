"""Renews the grants ticked in the queue, after showing what that will ask for."""

from datetime import datetime
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from circulars.directory import current_calendar
from circulars.trading_days import TradingCalendar
from core.access import role_required, signed_in_user
from core.action_forms import posted
from core.models import Role
from relief import actions
from relief.actions.renew import MAX_RENEWALS
from relief.desk.forms import RenewalForm
from relief.models import ReliefRequest
from relief.standing import remaining_scope
from relief.succession import renewal_period, why_not_renew
from relief.visibility import requests_for


@role_required(Role.REQUESTER)
def renew(request: HttpRequest) -> HttpResponse:
    user, form = signed_in_user(request), RenewalForm(posted(request))
    ticked = (request.POST if form.is_bound else request.GET).getlist("id")
    pks = [int(text) for text in ticked if text.isdecimal() and len(text) < 19]
    if not 0 < len(pks) <= MAX_RENEWALS:
        messages.warning(request, f"Tick the grants to renew: at least one, and at most {MAX_RENEWALS}.")
        return redirect("desk")
    if renewals := form.attempt(lambda: actions.renew(user, pks, **form.cleaned_data)):
        count = "The renewal awaits" if len(renewals) == 1 else f"{len(renewals)} renewals await"
        messages.success(request, f"{count} a second person's approval.")
        return redirect(renewals[0] if len(renewals) == 1 else "desk")
    grants = requests_for(user).filter(pk__in=pks).select_related("grant").order_by("pk")
    calendar, now = current_calendar(), timezone.now()
    plans = [_plan(old, calendar, now) for old in grants.prefetch_related("renewals", "grant__withdrawals")]
    context = {
        "form": form,
        "plans": plans,
        "ids": [plan["old"].pk for plan in plans if "obstacle" not in plan],
    }
    return render(request, "relief/renew.html", context, status=form.status)


def _plan(old: ReliefRequest, calendar: TradingCalendar, now: datetime) -> dict[str, Any]:
    if obstacle := why_not_renew(old):
        return {"old": old, "obstacle": obstacle}
    starts_at, through = renewal_period(old, calendar, now)
    classes = remaining_scope(old, most=30)
    return {"old": old, "classes": classes, "starts_at": starts_at, "end": calendar.describe(through)}
