"""The stored grants and breakers as the engine's facts."""

from functools import lru_cache
from sys import intern

import orjson

from core.models.history import FactQuerySet
from core.registry import Subject
from relief.models import Breaker, Grant, Rescission, Withdrawal
from relief.models.requests import contains_any
from widthdesk.engine import facts
from widthdesk.rulebook_format import read_terms_json
from widthdesk.values.trading_days import Through, parse_through


def load_facts(after: int, through: int, subject: Subject | None = None) -> facts.Facts:
    """The grants, withdrawals, breakers and rescissions recorded in a range of revisions."""
    grants = Grant.objects.all()
    withdrawals = Withdrawal.objects.all()
    breakers = Breaker.objects.all()
    rescissions = Rescission.objects.all()
    if subject:
        # The grants of every class count, since a list may end when most of them do.
        grants = grants.filter(contains_any("exchanges", [subject.exchange]))
        withdrawals = withdrawals.filter(grant__in=grants)
        breakers = breakers.filter(symbol__in=subject.classes)
        rescissions = rescissions.filter(breaker__in=breakers)
    withdrawal_rows = withdrawals.rows(after, through, "grant_id at classes")
    breaker_rows = breakers.rows(after, through, "pk symbol triggered_at")
    # Symbols are interned, so that each is in memory once, and a lookup compares them by identity.
    return facts.Facts(
        grants=_load_grants(grants, after, through),
        withdrawals=[
            facts.Withdrawal(grant_id, at, frozenset(map(intern, classes)), recorded_at)
            for grant_id, at, classes, recorded_at in withdrawal_rows
        ],
        breakers=[
            facts.Breaker(pk, intern(symbol), triggered_at, recorded_at)
            for pk, symbol, triggered_at, recorded_at in breaker_rows
        ],
        rescissions=[facts.Rescission(*row) for row in rescissions.rows(after, through, "breaker_id at")],
    )


@lru_cache(maxsize=4096)
def stored_through(text: str) -> Through:
    """The end of a period, as a column holds it. Most relief shares its end with much other."""
    return parse_through(text) if text else None


def _load_grants(stored: FactQuerySet, after: int, through: int) -> list[facts.Grant]:
    columns = (
        "pk request__part_of classes terms starts_at through circular exchanges except_classes "
        "circular_exchange"
    )
    grants = []
    for row in stored.rows(after, through, columns):
        pk, part_of, classes, terms, starts_at, end, circular, exchanges, excepted, issuer, recorded_at = row
        grant = facts.Grant(
            id=pk,
            classes=tuple(map(intern, classes)),
            terms=read_terms_json(orjson.dumps(terms)),
            starts_at=starts_at,
            through=stored_through(end),
            circular=circular,
            recorded_at=recorded_at,
            exchanges=tuple(map(intern, exchanges)),
            except_classes=frozenset(excepted),
            circular_exchange=intern(issuer),
            part_of=part_of or 0,
        )
        grants.append(grant)
    return grants
