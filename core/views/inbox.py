"""The inbox: its rows, approving many at once, moving through it, and the poll that keeps pages current."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe
from django_htmx.http import trigger_client_event

from core.exceptions import Conflict, NotAllowed, in_a_sentence
from core.inbox import Item, awaiting_decision, count_awaiting, decided_lately, last_change
from core.models import Role, User
from core.models.proposals import APPROVED
from core.permissions import role_required, signed_in_user
from core.rulebooks import pinned_rulebook
from core.workflow import workflow_named
from widthdesk.exceptions import BadInput
from widthdesk.values.text import whole_number_or_none

ON_A_PAGE, MOST_REFUSALS = 100, 5


def inbox_context(request: HttpRequest) -> dict[str, Any]:
    """What core/inbox/inbox.html shows."""
    user, now = signed_in_user(request), timezone.now()
    # Read before the rows, so that a change between the two is not taken for seen.
    seen = last_change()
    page = Paginator(awaiting_decision(user, now), ON_A_PAGE).get_page(request.GET.get("page"))
    with pinned_rulebook():
        rows = [_row(item, user) for item in page]
    routine = sum(row["routine"] for row in rows)
    inbox = {"page": page, "rows": rows, "routine": routine, "decided": decided_lately(user, now)}
    return {"inbox": inbox, "seen": seen}


def _row(item: Item, user: User) -> dict[str, Any]:
    obstacle, assessment = item.assessment()
    # The first line mostly repeats the title.
    lines = item.workflow.describe(item.proposal)
    own = user.is_approver and item.proposal.written_by(user)
    routine = user.is_approver and item.workflow.in_bulk and not (own or obstacle or assessment.serious)
    return {
        "item": item,
        "details": lines[1:] or lines,
        "obstacle": obstacle,
        "assessment": assessment,
        "own": own,
        "routine": routine,
    }


@role_required(Role.APPROVER)
def approve_ticked(request: HttpRequest) -> HttpResponse:
    """Approves each at the version that its row showed. One that is refused doesn't hold up the others."""
    user, ticked = signed_in_user(request), list(dict.fromkeys(request.POST.getlist("item")))
    if request.method == "POST" and not 0 < len(ticked) <= ON_A_PAGE:
        messages.warning(request, f"Tick the rows to approve: at least one, and at most {ON_A_PAGE}.")
        return redirect("desk")
    refusals = list(filter(None, (_approve(user, *each.partition("-")[::2]) for each in ticked)))
    if approved := len(ticked) - len(refusals):
        messages.success(request, f"{approved} {'is' if approved == 1 else 'are'} approved.")
    for refusal in refusals[:MOST_REFUSALS]:
        messages.error(request, refusal)
    if more := len(refusals[MOST_REFUSALS:]):
        messages.error(request, f"{more} more were not approved.")
    return redirect("desk")


def _approve(user: User, kind: str, id_and_version: str) -> str:
    """Why it was not approved, or an empty string."""
    pk, version = (whole_number_or_none(each) or 0 for each in id_and_version.partition("-")[::2])
    try:
        workflow = workflow_named(kind)
        proposal = workflow.get(user, pk)
    except Http404 as error:
        return str(error)
    try:
        if not workflow.in_bulk:
            raise NotAllowed("Open it to decide it.")
        workflow.approve(user, pk, version, acknowledged=())
    except (BadInput, Conflict, NotAllowed) as error:
        proposal = workflow.get(user, pk)
        # The second half of a double click.
        if (proposal.status, proposal.decided_by, proposal.version) != (APPROVED, user, version):
            return f"{workflow.title(proposal)} is not approved. {in_a_sentence(error)}"
    return ""


@role_required(Role.APPROVER)
@require_safe
def next_decision(request: HttpRequest) -> HttpResponse:
    """Leads to the row `after` or `before` one, round the inbox; from one that has left it, to the first."""
    user, current = signed_in_user(request), request.GET.get("after") or request.GET.get("before")
    items = awaiting_decision(user, timezone.now())
    if "before" in request.GET:
        items.reverse()
    place = next((index for index, item in enumerate(items) if item.key == current), None)
    for item in items if place is None else items[place + 1 :] + items[:place]:
        if not item.proposal.written_by(user):
            return redirect(item.proposal)
    messages.success(request, "Nothing else awaits your decision.")
    return redirect("desk")


@role_required(Role.REQUESTER)
@require_safe
def pulse(request: HttpRequest) -> HttpResponse:
    """204 if nothing has changed since `seen`. Otherwise the new count, and an event for the page's parts."""
    seen = last_change()
    if request.GET.get("seen") == str(seen):
        return HttpResponse(status=204)
    context = {"pulse": {"seen": seen, "count": count_awaiting(signed_in_user(request))}}
    return trigger_client_event(
        render(request, "core/inbox/pulse.html", context), "desk-changed", {"target": "body"}
    )
