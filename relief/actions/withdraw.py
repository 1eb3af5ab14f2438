from datetime import datetime

from circulars.clock import NEVER, day_of, long_moment
from circulars.directory import class_symbols, current_calendar
from circulars.trading_days import TradingCalendar
from core.actors import Actor, require_role
from core.changes import changing
from core.models import Role
from core.refusals import Conflict
from core.shapes import Node
from relief.content import parse_moment, read_prose, read_symbols
from relief.granting import record_withdrawal
from relief.models import ReliefRequest
from relief.models.requests import some_of
from relief.notices import tell_of_decision
from relief.standing import end_of_grant, withdrawn_classes
from relief.visibility import request_for


def withdraw(
    actor: Actor, pk: int, reason: object, at: object = None, classes: object = None
) -> ReliefRequest:
    """Now unless `at` says otherwise, and for every class unless `classes` lists some."""
    require_role(actor, Role.APPROVER)
    with changing(actor) as change:
        request, calendar = request_for(actor, pk), current_calendar()
        if not request.granted:
            raise Conflict(f"Relief {pk} is {request.status}, and only a grant can be withdrawn.")
        node = Node({"reason": reason, "at": at, "classes": classes})
        reason = read_prose(node["reason"], "Say why the relief is withdrawn.")
        moment = node["at"].optional(parse_moment) or change.now
        symbols = [] if classes is None else _read_classes(node["classes"], request, moment)
        node.raise_mistakes()
        _require_effect(request, calendar, moment, symbols)
        record_withdrawal(change, request, calendar, moment, symbols, reason)
        outcome = f"withdrawn for {some_of(symbols)}" if symbols else "withdrawn"
        tell_of_decision(change, request, outcome, f"Withdrawn from {long_moment(moment)}. Reason: {reason}")
        return request


def _read_classes(node: Node, request: ReliefRequest, at: datetime) -> list[str]:
    """An empty list is refused: it must not come to mean every class."""
    covered = set(request.classes)
    found = class_symbols(read_symbols(node, required=True), day_of(at))
    symbols = list(dict.fromkeys(typed if typed in covered else symbol for typed, symbol in found.items()))
    if strangers := [symbol for symbol in symbols if covered and symbol not in covered]:
        node.refuse(f"Relief {request.pk} doesn't cover {some_of(strangers)}. It covers {request.scope}.")
    return symbols


def _require_effect(
    request: ReliefRequest, calendar: TradingCalendar, at: datetime, symbols: list[str]
) -> None:
    first_moment = max(at, request.grant.starts_at)
    end = end_of_grant(request, calendar)
    if end <= request.grant.starts_at:
        raise Conflict(f"Relief {request.pk} is already withdrawn for the whole of its period.")
    if end <= first_moment:
        raise Conflict(
            f"Relief {request.pk} already has its end on {long_moment(end)}. "
            "To withdraw it sooner, give an earlier time."
        )
    withdrawn = withdrawn_classes(request)
    if gone := [symbol for symbol in symbols if withdrawn.get(symbol, NEVER) <= first_moment]:
        raise Conflict(f"By then, relief {request.pk} is already withdrawn for {some_of(gone)}.")
