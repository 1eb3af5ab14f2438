from django.conf import settings

from circulars.models import ReferenceProposal
from core.changes import Change
from core.mail import queue_mail
from core.models import Role, User


def tell_approvers(change: Change, proposals: list[ReferenceProposal]) -> None:
    if not proposals:
        return
    approvers = User.objects.filter(role=Role.APPROVER, is_active=True)
    addresses = [user.email for user in approvers if user != change.actor]
    subject = (
        f"A change to the {proposals[0].subject} {proposals[0].symbol} awaits a decision"
        if len(proposals) == 1
        else f"{len(proposals):,} changes to classes await a decision"
    )
    lines = (
        f"{p.symbol}: {p.explanation}\n{settings.WIDTHDESK_URL}{p.get_absolute_url()}" for p in proposals
    )
    queue_mail([*addresses, settings.WIDTHDESK_DESK_EMAIL], subject, "\n\n".join(lines))
