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
        request = RELIEF.get(actor, pk)
        if not request.granted:
            raise Conflict(f"Relief {pk} is {request.status}, and only a grant can be withdrawn.")
        book = current_rulebook()
        given = ReliefWithdrawalSerializer.read({"reason": reason, "at": at, "classes": classes})
        moment = start_moment(given["at"], request.clock, "at") or change.now
        symbols = _classes_to_withdraw(book, request, given["classes"] or [], moment)
        require_withdrawable(request, book, moment, symbols)
        data = {
            "relief": pk,
            "exchanges": request.exchanges,
            "scope": some_of(symbols) or request.scope,
            "at": request.clock.iso(moment),
            "classes": symbols,
        }
        WITHDRAWALS.apply_or_hold(change, data, given["reason"])
        return RELIEF.get(actor, pk)


def _classes_to_withdraw(book: Rulebook, request: ReliefRequest, typed: list[str], at: datetime) -> list[str]:
    """The classes of the typed symbols, each once. Raises BadInput unless the grant covers them all."""
    named = set(request.classes)
    if not named and why_not_classes(typed, book.classes):
        raise BadInput({"classes": ["Name only the classes to withdraw, or none to withdraw them all."]})
    day = request.clock.day_of(at)
    classes = (each if each in named else book.class_on(each, day).symbol for each in typed)
    symbols = list(dict.fromkeys(classes))
    if named:
        uncovered = [symbol for symbol in symbols if symbol not in named]
    else:
        uncovered = [symbol for symbol in symbols if symbol in request.except_classes]
    if uncovered:
        message = f"Relief {request.pk} doesn't cover {some_of(uncovered)}. It covers {request.scope}."
        raise BadInput({"classes": [message]})
    return symbols
