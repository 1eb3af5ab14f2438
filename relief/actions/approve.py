from circulars.directory import current_calendar
from core.actors import Actor, require_role
from core.changes import changing
from core.models import Role
from core.refusals import Conflict
from relief.granting import record_grant, record_withdrawal, take_over
from relief.models import ReliefRequest
from relief.notices import tell_of_decision
from relief.standing import end_of_grant, withdrawal_in_words
from relief.succession import handover, kept_withdrawals, why_not_approve
from relief.visibility import request_for


def approve(actor: Actor, pk: int, version: int) -> ReliefRequest:
    """The grant, any withdrawals that it takes over and the end of the one it amends are one revision."""
    require_role(actor, Role.APPROVER)
    with changing(actor) as change:
        request, calendar = request_for(actor, pk), current_calendar()
        obstacle = why_not_approve(request, calendar, change.now)
        # First, because who may approve, and what is already decided, matter more than any obstacle.
        request.mark_approved(change, version)
        if obstacle:
            raise Conflict(obstacle)
        record_grant(change, request)
        kept = []
        if old := request.amends or request.renews:
            kept = kept_withdrawals(old, request.classes, request.created_at, amending=bool(request.amends))
            take_over(change, request, calendar, kept)
        if old := request.amends:
            at = handover(old, request.starts_at, change.now)
            if at < end_of_grant(old, calendar):
                record_withdrawal(change, old, calendar, at, [], f"Replaced by relief {pk}.", replaced_by=pk)
            if old.created_by != request.created_by:
                tell_of_decision(change, old, f"replaced by relief {pk}")
        details = (f"It stays withdrawn {withdrawal_in_words(each)}." for each in kept)
        tell_of_decision(change, request, "approved", *details)
        return request
