"""Approves several proposals in one step, for the inbox and the API alike."""

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from django.http import Http404

from core.actors import require_role
from core.exceptions import Conflict, NotAllowed, in_a_sentence
from core.models import Role, User
from core.models.proposals import APPROVED, Proposal
from core.workflow import Workflow, workflow_named
from widthdesk.exceptions import BadInput


class Approval(NamedTuple):
    """A proposal at the version that the approver saw, with the serious warnings that they acknowledge."""

    kind: str
    id: int
    version: int
    acknowledged: Collection[str] = ()


class Refusal(NamedTuple):
    """A proposal that was not approved, and why."""

    kind: str
    id: int
    title: str
    reason: str


def approve_together(user: User, approvals: Iterable[Approval]) -> tuple[list[Approval], list[Refusal]]:
    """Approves each in its turn, against the rules as the earlier ones leave them.

    One that is refused stays pending, and doesn't hold up the others. Doing it again changes nothing.
    """
    require_role(user, Role.APPROVER)
    found = []
    refusals = []
    for approval in {(each.kind, each.id): each for each in approvals}.values():
        try:
            workflow = workflow_named(approval.kind)
            found.append((workflow, workflow.get(user, approval.id), approval))
        except Http404 as error:
            refusals.append(Refusal(approval.kind, approval.id, "A proposal", str(error)))
    found.sort(key=lambda each: each[0].turn(each[1]))
    approved = []
    for workflow, proposal, approval in found:
        reason = _approve(user, workflow, approval)
        if reason:
            refusals.append(Refusal(approval.kind, approval.id, workflow.outline(proposal).title, reason))
        else:
            approved.append(approval)
    return approved, refusals


def _approve(user: User, workflow: Workflow[Any], approval: Approval) -> str:
    """Approves one. Gives the reason if it can't, and else an empty string."""
    if not workflow.in_bulk:
        return "Open it to decide it."
    acknowledged = [code for code in approval.acknowledged if code in workflow.acknowledged_in_bulk]
    try:
        workflow.approve(user, approval.id, approval.version, acknowledged)
    except (BadInput, Conflict, NotAllowed) as error:
        proposal: Proposal = workflow.get(user, approval.id)
        # The second half of a double click.
        if (proposal.status, proposal.decided_by, proposal.version) != (APPROVED, user, approval.version):
            return in_a_sentence(error)
    return ""
