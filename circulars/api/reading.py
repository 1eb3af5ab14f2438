"""Who makes an API call, and the draft that it names."""

from django.http import Http404
from rest_framework.request import Request

from circulars.drafts.save import pending_draft, published_version
from circulars.models import Draft
from circulars.versions import tidy_number
from core.actors import require_role
from core.models import Role, User
from core.refusals import Conflict

BODY_REFUSALS = (400, 401, 413, 415)


def is_staff(request: Request) -> bool:
    return isinstance(request.user, User) and request.user.is_clerk


def staff(request: Request, role: Role) -> User:
    """Before anything is looked up, so that the wrong role learns nothing of drafts."""
    assert isinstance(request.user, User)
    require_role(request.user, role)
    return request.user


def draft_named(number: str) -> Draft:
    number = tidy_number(number)
    if draft := pending_draft(number):
        return draft
    if published_version(number):
        raise Conflict(
            f"{number} is already published, and has no pending draft. To change it, write a correction."
        )
    if number and Draft.objects.filter(number=number).exists():
        raise Conflict(f"The draft of {number} is already decided. Write a new one.")
    raise Http404("There is no draft of that number. Check it.")
