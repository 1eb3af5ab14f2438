"""The parts of an API call: who makes it, its body and query, and the draft that it names."""

from collections.abc import Collection

from django.http import Http404
from rest_framework.request import Request

from circulars.document.read_tables import whole_number
from circulars.drafts.save import pending_draft, published_version
from circulars.models import Draft
from circulars.versions import tidy_number
from core.actors import require_role
from core.models import Role, User
from core.refusals import Conflict
from core.shapes import Node
from core.values import quoted

BODY_REFUSALS = (400, 401, 413, 415)
parse_version = whole_number(2**31 - 1)


def is_staff(request: Request) -> bool:
    return isinstance(request.user, User) and request.user.is_clerk


def staff(request: Request, role: Role) -> User:
    """Before anything is looked up, so that the wrong role learns nothing of drafts."""
    assert isinstance(request.user, User)
    require_role(request.user, role)
    return request.user


def body_of(request: Request, fields: Collection[str]) -> Node:
    whole = Node(request.data, "body")
    whole.has_only(fields)
    whole.raise_mistakes()
    return Node(request.data)


def query_of(request: Request, names: Collection[str]) -> Node:
    query = Node(request.query_params.dict())
    for name in list(query.value)[:20]:
        if name not in names:
            query[name].refuse(f"{quoted(name)} is not a parameter. Use: {', '.join(names)}.")
    return query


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
