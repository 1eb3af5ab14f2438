"""The stored grants and breakers as the engine's facts."""

from functools import cache
from sys import intern

import orjson

from relief.models import Breaker, Grant, Rescission, Withdrawal
from widthdesk.engine import facts
from widthdesk.rulebook_format import read_terms_json
from widthdesk.values.trading_days import Through, parse_through


def load_facts(after: int, through: int) -> facts.Facts:
    """The grants, withdrawals, breakers and rescissions recorded in a range of revisions."""
    withdrawals = Withdrawal.objects.rows(after, through, "grant_id at classes")
    breakers = Breaker.objects.rows(after, through, "pk symbol triggered_at")
    rescissions = Rescission.objects.rows(after, through, "breaker_id at")
    return facts.Facts(
        grants=_load_grants(after, through),
        withdrawals=[
            facts.Withdrawal(grant_id, at, frozenset(classes), recorded_at)
            for grant_id, at, classes, recorded_at in withdrawals
        ],
        # Symbols are interned, so that a lookup compares them by identity.
        breakers=[
            facts.Breaker(pk, intern(symbol), triggered_at, recorded_at)
            for pk, symbol, triggered_at, recorded_at in breakers
        ],
        rescissions=[facts.Rescission(*row) for row in rescissions],
    )


def _load_grants(after: int, through: int) -> list[facts.Grant]:
    # Most grants share their end with many others.
    @cache
    def parse_end(text: str) -> Through:
        return parse_through(text) if text else None

    columns = (
        "pk request__part_of classes terms starts_at through circular exchanges except_classes "
        "circular_exchange"
    )
    grants = []
    for row in Grant.objects.rows(after, through, columns):
        pk, part_of, classes, terms, starts_at, end, circular, exchanges, excepted, issuer, recorded_at = row
        grant = facts.Grant(
            id=pk,
            classes=tuple(classes),
            terms=read_terms_json(orjson.dumps(terms)),
            starts_at=starts_at,
            through=parse_end(end),
            circular=circular,
            recorded_at=recorded_at,
            exchanges=tuple(map(intern, exchanges)),
            except_classes=frozenset(excepted),
            circular_exchange=intern(issuer),
            part_of=part_of or 0,
        )
        grants.append(grant)
    return grants
