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
from core.exchanges import rulebook_of
from core.inbox import Item, awaiting_decision, count_awaiting, decided_lately, last_change
from core.inbox_gaps import inbox_gaps
from core.mailbox_status import mailbox_status
from core.models import Role, User
from core.models.proposals import APPROVED
from core.permissions import role_required, signed_in_user
from core.rulebooks import pinned_rulebook
from core.serving import Lane, served
from core.workflow import workflow_named
from widthdesk.exceptions import BadInput
from widthdesk.values.text import whole_number_or_none

ON_A_PAGE = 100
MOST_REFUSALS = 5


def inbox_context(request: HttpRequest) -> dict[str, Any]:
    """What core/inbox/inbox.html shows."""
    user = signed_in_user(request)
    now = timezone.now()
    # Read before the rows, so that a change between the two is not taken for seen.
    seen = last_change()
    page = Paginator(awaiting_decision(user, now), ON_A_PAGE).get_page(request.GET.get("page"))
    with pinned_rulebook():
        rows = [_row(item, user) for item in page]
    routine = sum(row["routine"] for row in rows)
    inbox = {"page": page, "rows": rows, "routine": routine, "decided": decided_lately(user, now)}
    if user.is_clerk:
        book = rulebook_of(request)
        # As with decisions, no choice of exchange hides a gap.
        inbox["gaps"] = inbox_gaps(book.by_exchange.values(), now)
        inbox["mailbox"] = mailbox_status()
    return {"inbox": inbox, "seen": seen}


def _row(item: Item, user: User) -> dict[str, Any]:
    obstacle, assessment = item.assessment()
    # The first line mostly repeats the title.
    lines = item.outline.lines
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
    user = signed_in_user(request)
    ticked = list(dict.fromkeys(request.POST.getlist("item")))
    if request.method == "POST" and not 0 < len(ticked) <= ON_A_PAGE:
        messages.warning(request, f"Tick the rows to approve: at least one, and at most {ON_A_PAGE}.")
        return redirect("desk")
    refusals = []
    for row in ticked:
        refusal = _approve(user, row)
        if refusal:
            refusals.append(refusal)
    approved = len(ticked) - len(refusals)
    if approved:
        messages.success(request, f"{approved} {'is' if approved == 1 else 'are'} approved.")
    for refusal in refusals[:MOST_REFUSALS]:
        messages.error(request, refusal)
    if len(refusals) > MOST_REFUSALS:
        messages.error(request, f"{len(refusals) - MOST_REFUSALS} more were not approved.")
    return redirect("desk")


def _approve(user: User, row: str) -> str:
    """Approves a row that reads KIND-ID-VERSION. Gives the reason if it can't, and else an empty string."""
    kind, _, id_and_version = row.partition("-")
    id_text, _, version_text = id_and_version.partition("-")
    pk = whole_number_or_none(id_text) or 0
    version = whole_number_or_none(version_text) or 0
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
            return f"{workflow.outline(proposal).title} is not approved. {in_a_sentence(error)}"
    return ""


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
