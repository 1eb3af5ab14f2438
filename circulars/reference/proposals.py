"""The second person's part in changes to classes and roots."""

from circulars.models import ReferenceProposal
from circulars.reference.recording import record_classes, record_root
from circulars.reference.root_checks import check_root
from circulars.reference.timelines import Listing, Rooting, as_data, class_timeline, relisted, with_dates
from core.actors import Actor, require_role, user_of
from core.approval import PENDING
from core.changes import Change, changing
from core.models import Role
from core.refusals import Conflict
from core.values import BadInput


def proposed(proposal: ReferenceProposal) -> Listing | Rooting:
    return (Listing if proposal.subject == proposal.CLASS else Rooting)(**with_dates(proposal.values))


def propose(change: Change, symbol: str, value: Listing | Rooting, explanation: str) -> ReferenceProposal:
    """The same proposal made twice is one."""
    if not explanation.strip():
        raise BadInput({"explanation": ["This can change widths. Tell the approver why it is right."]})
    subject = ReferenceProposal.CLASS if isinstance(value, Listing) else ReferenceProposal.ROOT
    about = {"subject": subject, "symbol": symbol}
    if pending := ReferenceProposal.objects.filter(**about, status=PENDING).first():
        if proposed(pending) != value:
            raise Conflict(
                f"Proposal {pending.pk} on {symbol} awaits a decision. Have it decided, or cancel it."
            )
        return pending
    proposal = ReferenceProposal.objects.create(
        **about,
        values=as_data(value),
        explanation=explanation,
        created_at=change.now,
        created_by=user_of(change.actor),
    )
    change.audit(
        "proposal.made", proposal.pk, after={subject: symbol, "to be": str(value), "why": explanation}
    )
    return proposal


def approve_proposal(actor: Actor, proposal_id: int, version: int) -> None:
    with changing(actor) as change:
        proposal = ReferenceProposal.objects.get(pk=proposal_id)
        proposal.mark_approved(change, version)
        _audit_decision(change, proposal)
        symbol, value = proposal.symbol, proposed(proposal)
        if isinstance(value, Listing):
            record_classes(change, {symbol: [relisted(class_timeline(symbol), value)]}, proposal.pk)
        else:
            check_root(symbol, value)
            record_root(change, symbol, value, proposal.pk)


def reject_proposal(actor: Actor, proposal_id: int, reason: str) -> None:
    require_role(actor, Role.APPROVER)
    if not reason.strip():
        raise BadInput({"reason": ["Say why it is rejected."]})
    with changing(actor) as change:
        proposal = ReferenceProposal.objects.get(pk=proposal_id)
        proposal.mark_rejected(change, reason)
        _audit_decision(change, proposal)


def cancel_proposal(actor: Actor, proposal_id: int) -> None:
    require_role(actor, Role.CLERK)
    with changing(actor) as change:
        proposal = ReferenceProposal.objects.get(pk=proposal_id)
        proposal.mark_cancelled(change)
        _audit_decision(change, proposal)


def _audit_decision(change: Change, proposal: ReferenceProposal) -> None:
    after = {"status": proposal.status, "reason": proposal.reason}
    change.audit(f"proposal.{proposal.status}", proposal.pk, {"status": PENDING}, after)
