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
from relief.standing import family_periods, require_withdrawable
from relief.workflow import RELIEF
from widthdesk.engine.grant_periods import GrantPeriod
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.values.class_lists import doubt_about_all, why_not_classes
from widthdesk.values.text import some_of


def withdraw(
    actor: Actor,
    pk: int,
    reason: object,
    at: object = None,
    classes: object = None,
    with_renewals: object = False,
) -> ReliefRequest:
    """Withdraws relief, with its amendments: by default now, and for every class.

    Its approved renewals go on, unless it is withdrawn `with_renewals`.
    """
    require_role(actor, Role.APPROVER)
    with changing(actor) as change:
        named = RELIEF.get(actor, pk)
        if not named.granted:
            raise Conflict(f"Relief {pk} is {named.status}, and only a grant can be withdrawn.")
        request = named.whole
        book = current_rulebook()
        typed = {"reason": reason, "at": at, "classes": classes, "with_renewals": with_renewals}
        given = ReliefWithdrawalSerializer.read(typed)
        moment = start_moment(given["at"], request.clock, "at") or change.now
        renewals_too = bool(given["with_renewals"])
        # A part stands for its own classes alone.
        asked = given["classes"] or (named.classes if named.part_of else [])
        periods = family_periods(request, book, renewals_too)
        symbols = _classes_to_withdraw(book, request, periods, asked, moment)
        require_withdrawable(request, book, moment, symbols, renewals_too)
        data = {
            "relief": request.pk,
            "exchanges": list(dict.fromkeys(code for each in periods for code in each.grant.exchanges)),
            "scope": some_of(symbols) or request.scope,
            "at": request.clock.iso(moment),
            "classes": symbols,
            "with_renewals": renewals_too,
        }
        WITHDRAWALS.apply_or_hold(change, data, given["reason"])
        return RELIEF.get(actor, pk)


def _classes_to_withdraw(
    book: Rulebook, request: ReliefRequest, periods: list[GrantPeriod], typed: list[str], at: datetime
) -> list[str]:
    """The classes of the typed symbols, each once. Raises BadInput unless the relief has covered them all."""
    named = {symbol for period in periods for symbol in period.classes}
    if request.all_classes:
        # Such relief covers any symbol, so nothing else would catch a word.
        remedy = "Name only the classes to withdraw, or none to withdraw them all."
        if why_not_classes(typed, book.classes):
            raise BadInput({"classes": [remedy]})
        doubt = doubt_about_all(typed, book)
        if doubt:
            raise BadInput({"classes": [f"{doubt} {remedy} Withdraw the stock ALL by itself."]})
    day = request.clock.day_of(at)
    classes = (each if each in named else book.class_on(each, day).symbol for each in typed)
    symbols = list(dict.fromkeys(classes))
    uncovered = [symbol for symbol in symbols if not any(period.was_granted(symbol) for period in periods)]
    if uncovered:
        message = f"Relief {request.pk} doesn't cover {some_of(uncovered)}. It covers {request.scope}."
        raise BadInput({"classes": [message]})
    return symbols
