"""The inbox: its rows, approving many at once, moving through it, and the poll that keeps pages current."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe
from django_htmx.http import trigger_client_event

from core.actions.decisions import Approval, approve_together
from core.exchanges import rulebook_of
from core.guards import BACKDATED
from core.inbox import awaiting_decision, backlog_among, count_awaiting, decided_lately, last_change, rows_of
from core.inbox_gaps import inbox_gaps
from core.mailbox_status import mailbox_status
from core.models import Role
from core.permissions import role_required, signed_in_user
from core.serving import Lane, served
from core.workflow import MOST_TOGETHER
from widthdesk.values.text import listed, whole_number_or_none

ON_A_PAGE = 100
MOST_REASONS = 5


def inbox_context(request: HttpRequest) -> dict[str, Any]:
    """What core/inbox/inbox.html shows."""
    user = signed_in_user(request)
    now = timezone.now()
    # Read before the rows, so that a change between the two is not taken for seen.
    seen = last_change()
    items = awaiting_decision(user, now)
    page = Paginator(items, ON_A_PAGE).get_page(request.GET.get("page"))
    rows = rows_of(page, user)
    inbox: dict[str, Any] = {"page": page, "rows": rows, "decided": decided_lately(user, now)}
    if user.is_approver:
        inbox |= {"routine": sum(row.routine for row in rows), "backlog": len(backlog_among(items))}
    if user.is_clerk:
        book = rulebook_of(request)
        # As with decisions, no choice of exchange hides a gap.
        inbox["gaps"] = inbox_gaps(book.by_exchange.values(), now)
        inbox["mailbox"] = mailbox_status()
    return {"inbox": inbox, "seen": seen}


@role_required(Role.APPROVER)
@require_safe
def backlog_page(request: HttpRequest) -> HttpResponse:
    """Lists the pending drafts with their warnings, so that one step can acknowledge and approve them."""
    user = signed_in_user(request)
    items = backlog_among(awaiting_decision(user, timezone.now()))
    all_rows = rows_of(items[:MOST_TOGETHER], user)
    rows = [row for row in all_rows if row.in_bulk]
    context = {
        "rows": rows,
        "left_out": [row for row in all_rows if not row.in_bulk],
        "backdated": sum(row.assessment.backdated for row in rows),
        "with_warnings": sum(bool(row.other_warnings) for row in rows),
        "later": len(items) - len(all_rows),
    }
    return render(request, "core/inbox/backlog.html", context)


@role_required(Role.APPROVER)
def approve_ticked(request: HttpRequest) -> HttpResponse:
    """Approves the ticked rows of the inbox or the backlog, each at the version that it showed."""
    ticks = request.POST.getlist("item")
    if request.method == "POST" and not 0 < len(ticks) <= MOST_TOGETHER:
        messages.warning(request, f"Tick the rows to approve: at least one, and at most {MOST_TOGETHER}.")
        return redirect("desk")
    backdated = BACKDATED in request.POST.getlist("acknowledged")
    approvals = [_read_tick(tick, backdated) for tick in ticks]
    approved, refusals = approve_together(signed_in_user(request), approvals)
    if approved:
        messages.success(request, f"{len(approved)} {'is' if len(approved) == 1 else 'are'} approved.")
    for refusal in refusals[:MOST_REASONS]:
        messages.error(request, f"{refusal.title} is not approved. {refusal.reason}")
    others = [refusal.title for refusal in refusals[MOST_REASONS:]]
    if others:
        messages.error(request, f"{len(others)} more were not approved: {listed(others)}.")
    return redirect("desk")


def _read_tick(tick: str, backdated: bool) -> Approval:
    """Reads a `Row.tick`. It acknowledges the row's warnings, but `backdated` needs the page's one box."""
    kind, _, rest = tick.partition("-")
    id_text, _, rest = rest.partition("-")
    version_text, *codes = rest.split("-")
    return Approval(
        kind=kind,
        id=whole_number_or_none(id_text) or 0,
        version=whole_number_or_none(version_text) or 0,
        acknowledged=[code for code in codes if backdated or code != BACKDATED],
    )


@role_required(Role.APPROVER)
@require_safe
def next_decision(request: HttpRequest) -> HttpResponse:
    """Redirects to the proposal `after` or `before` one in the inbox, wrapping round at the end.

    From one that has left the inbox, it starts again.
    """
    user = signed_in_user(request)
    current = request.GET.get("after") or request.GET.get("before")
    items = awaiting_decision(user, timezone.now())
    if "before" in request.GET:
        items.reverse()
    keys = [item.key for item in items]
    if current in keys:
        place = keys.index(current)
        items = items[place + 1 :] + items[:place]
    for item in items:
        if not item.proposal.written_by(user):
            return redirect(item.proposal)
    messages.success(request, "Nothing else awaits your decision.")
    return redirect("desk")


@served(reads=Lane.PROBES)
@role_required(Role.REQUESTER)
@require_safe
def pulse(request: HttpRequest) -> HttpResponse:
    """Answers the poll of open pages.

    It gives 204 if nothing has changed since `seen`, and else the new count and an event for the page's
    parts.
    """
    seen = last_change()
    if request.GET.get("seen") == str(seen):
        return HttpResponse(status=204)
    context = {"pulse": {"seen": seen, "count": count_awaiting(signed_in_user(request))}}
    response = render(request, "core/inbox/pulse.html", context)
    return trigger_client_event(response, "desk-changed", {"target": "body"})
