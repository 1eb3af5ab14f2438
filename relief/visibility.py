"""Who may see and change which requests."""

from django.db.models import QuerySet
from django.http import Http404

from core.actors import Actor, require_role
from core.models import Role, User
from relief.models import ReliefRequest
from relief.models.requests import GRANTED


def requests_for(actor: Actor) -> QuerySet[ReliefRequest]:
    """Those that the actor may see in full, and work on."""
    require_role(actor, Role.REQUESTER)
    if isinstance(actor, User) and not actor.is_clerk:
        return ReliefRequest.objects.filter(created_by=actor)
    return ReliefRequest.objects.all()


def public_requests() -> QuerySet[ReliefRequest]:
    return ReliefRequest.objects.filter(status__in=GRANTED)


def request_for(actor: Actor, pk: int) -> ReliefRequest:
    """Someone else's request and one that doesn't exist look the same."""
    request = requests_for(actor).filter(pk=pk).first()
    if request is None:
        raise Http404(f"You have no relief request {pk}. Check the id.")
    return request
