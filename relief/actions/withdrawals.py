"""Withdrawing a grant."""

from datetime import datetime

from core.actors import Actor, require_role
from core.changes import changing
from core.exceptions import Conflict
from core.models import Role
from core.rulebooks import current_rulebook
from relief.api.serializers.requests import ReliefWithdrawalSerializer, start_moment
from relief.backdating import WITHDRAWALS
from relief.models import ReliefRequest
from relief.standing import require_withdrawable
from relief.workflow import RELIEF
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.values.class_lists import why_not_classes
from widthdesk.values.text import some_of


def withdraw(
    actor: Actor, pk: int, reason: object, at: object = None, classes: object = None
) -> ReliefRequest:
    """Withdraws a grant: now unless `at` says otherwise, and for every class unless `classes` lists some."""
    require_role(actor, Role.APPROVER)
    with changing(actor) as change:
        request, book = RELIEF.get(actor, pk), current_rulebook()
        if not request.granted:
            raise Conflict(f"Relief {pk} is {request.status}, and only a grant can be withdrawn.")
        given = ReliefWithdrawalSerializer.read({"reason": reason, "at": at, "classes": classes})
        moment = start_moment(given["at"], request.clock, "at") or change.now
        symbols = _covered_classes(book, request, given["classes"] or [], moment)
        require_withdrawable(request, book, moment, symbols)
        about = {"relief": pk, "exchanges": request.exchanges, "scope": some_of(symbols) or request.scope}
        WITHDRAWALS.apply_or_hold(
            change, about | {"at": request.clock.iso(moment), "classes": symbols}, given["reason"]
        )
        return RELIEF.get(actor, pk)


def _covered_classes(book: Rulebook, request: ReliefRequest, typed: list[str], at: datetime) -> list[str]:
    covered = set(request.classes)
    if not covered and why_not_classes(typed, book.classes):
        raise BadInput({"classes": ["Name only the classes to withdraw, or none to withdraw them all."]})
    found = (
        each if each in covered else book.class_on(each, request.clock.day_of(at)).symbol for each in typed
    )
    symbols = list(dict.fromkeys(found))
    if strangers := [
        symbol
        for symbol in symbols
        if (covered and symbol not in covered) or symbol in request.except_classes
    ]:
        message = f"Relief {request.pk} doesn't cover {some_of(strangers)}. It covers {request.scope}."
        raise BadInput({"classes": [message]})
    return symbols
