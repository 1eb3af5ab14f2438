"""The review page of any proposal, and its Approve, Reject and Cancel buttons."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import URLPattern, path
from django.views.decorators.http import require_safe
from django_htmx.http import reselect, reswap, retarget

from core.exceptions import Conflict, NotAllowed, in_a_sentence
from core.exchanges import choose_exchange
from core.forms.base import form_data
from core.inbox import last_change
from core.models import Role
from core.models.proposals import APPROVED, CANCELLED, REJECTED
from core.permissions import role_required, signed_in_user
from core.rulebooks import present
from core.workflow import NOT_ASSESSED, Workflow
from widthdesk.exceptions import BadInput
from widthdesk.values.text import whole_number_or_none

OUTCOMES = {"approve": APPROVED, "reject": REJECTED, "cancel": CANCELLED}


def decision_pages(route: str, workflow: Workflow[Any], page: Any = None) -> list[URLPattern]:
    """The review page at `route`, named `desk-<record type>`, and a route below it for each button."""
    name = f"desk-{workflow.record_type}"
    view = role_required(workflow.role)(page or require_safe(review))
    routes = [path(route, view, {"workflow": workflow}, name=name)]
    roles = {"approve": Role.APPROVER, "reject": Role.APPROVER, "cancel": workflow.role}
    for verb, role in roles.items():
        view = role_required(role)(decide)
        routes.append(
            path(f"{route}{verb}/", view, {"workflow": workflow, "verb": verb}, name=f"{name}-{verb}")
        )
    return routes


def review(
    request: HttpRequest, workflow: Workflow[Any], pk: int, error: str = "", status: int = 200
) -> HttpResponse:
    """A proposal's review page."""
    user = signed_in_user(request)
    seen = last_change()
    proposal = workflow.get(user, pk)
    from_htmx = "HX-Request" in request.headers
    if from_htmx and proposal.pending:
        # The page asks at each change. It never moves to another version while the approver reads.
        if request.GET.get("version") == str(proposal.version):
            return HttpResponse(status=204)
        return render(request, "core/decisions/edited.html", {"proposal": proposal})
    book = workflow.rulebook(proposal)
    now = present(book)
    choose_exchange(request, book)
    obstacle, assessment = workflow.assessment(proposal, book, now, user)
    own = proposal.pending and proposal.written_by(user)
    context = {
        "workflow": workflow,
        "proposal": proposal,
        "seen": seen,
        "error": error,
        "sent": form_data(request),
        "obstacle": obstacle,
        "assessment": assessment if proposal.pending else None,
        "own": own,
        "can_approve": proposal.pending and user.is_approver and not (own or obstacle),
    }
    response = None
    if obstacle != NOT_ASSESSED:
        with workflow.containing_faults(proposal):
            details = workflow.review(proposal, user, book, now)
            response = render(request, workflow.template, context | details, status=status)
    if response is None:
        context |= {"outline": workflow.outline(proposal), "obstacle": NOT_ASSESSED, "can_approve": False}
        response = render(request, "core/decisions/not_assessed.html", context, status=status)
    if from_htmx:
        reselect(response, "#main")
        retarget(response, "#main")
        reswap(response, "outerHTML")
    return response


def decide(
    request: HttpRequest, workflow: Workflow[Any], pk: int, verb: str, scripted: bool = False
) -> HttpResponse:
    """Approves, rejects or cancels a proposal. Any error shows the review page again.

    A double click is answered like its first half. A `scripted` decision gets 409 for a repeat, may leave the
    version out of a rejection, and like the API acknowledges no warnings.
    """
    user = signed_in_user(request)
    reason = request.POST.get("reason")
    if request.method != "POST":
        # As after signing in again, or reloading an error.
        return redirect(workflow.get(user, pk))
    # No proposal is at version 0, so a version that can't be read is a stale one.
    version = whole_number_or_none(request.POST.get("version")) or 0
    try:
        if verb == "approve":
            acknowledged = None if scripted else request.POST.getlist("acknowledged")
            workflow.approve(user, pk, version, acknowledged)
        elif verb == "reject":
            any_version = scripted and "version" not in request.POST
            workflow.reject(user, pk, reason, None if any_version else version)
        else:
            workflow.cancel(user, pk, reason)
    except (BadInput, NotAllowed) as error:
        status = 400 if isinstance(error, BadInput) else 403
        return review(request, workflow, pk, error=in_a_sentence(error), status=status)
    except Conflict as conflict:
        proposal = workflow.get(user, pk)
        repeated = proposal.status == OUTCOMES[verb] and proposal.decided_by == user
        if scripted or not repeated:
            return review(request, workflow, pk, error=str(conflict), status=409)
    message, url = workflow.outcome(workflow.get(user, pk))
    messages.success(request, message)
    return redirect(url)
