"""Reads the parts of an API call that are not a request's content."""

from datetime import datetime

from django.db.models import Q
from rest_framework.request import Request

from circulars.clock import day_of
from circulars.series import parse_symbol
from circulars.trading_days import TradingCalendar
from core.api.reading import body_of as body_of
from core.approval import APPROVED
from core.models import User
from core.shapes import Node
from core.values import parse_choice
from relief.models.requests import STATUSES, WITHDRAWN
from relief.search import matching, naming
from relief.standing import STANDINGS, ending_soon, with_standing

ENDING_SOON = "ending_soon"
LIST_PARAMETERS = ("status", "standing", "symbol", "q", "public", "page")


def viewer_of(request: Request) -> User | None:
    return request.user if isinstance(request.user, User) else None


def actor_of(request: Request) -> User:
    assert isinstance(request.user, User)
    return request.user


def key_of(request: Request) -> str:
    return request.headers.get("Idempotency-Key", "")


def read_filters(node: Node, viewer: User | None, calendar: TradingCalendar, now: datetime) -> Q:
    """With no viewer, nothing private is searched."""
    found = Q()
    if status := node["status"].optional(lambda value: parse_choice(value, {s: s for s in STATUSES})):
        due = Q(status=APPROVED, withdrawn_at__isnull=False, withdrawn_at__lte=now)
        found &= Q(status=status) | due if status == WITHDRAWN else Q(status=status) & ~due
    standings = {each: each for each in (*STANDINGS, ENDING_SOON)}
    if standing := node["standing"].optional(lambda value: parse_choice(value, standings)):
        found &= (
            ending_soon(calendar, now) if standing == ENDING_SOON else with_standing(standing, calendar, now)
        )
    if symbol := node["symbol"].optional(parse_symbol):
        found &= naming(symbol, day_of(now))
    if text := node["q"].text():
        if viewer is None:
            node["q"].refuse("The public list has no search. Use symbol, or send a token.")
        else:
            found &= matching(text, day_of(now), viewer.is_clerk)
    return found
