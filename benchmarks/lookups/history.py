"""Ten years of made-up history, and questions about it."""

import random
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import islice, product
from string import ascii_uppercase
from typing import Any

from circulars.models import ClassRecord
from core.actors import Machine
from core.changes import changing
from relief.models import Breaker, Grant, ReliefRequest, Withdrawal
from widthdesk.engine.width import WidthQuestion
from widthdesk.values.terms import PHASES

CLASSES, GRANTS, BREAKERS = 5_000, 20_000, 200_000
START, SECONDS = datetime(2013, 3, 1, tzinfo=UTC), 3652 * 86_400
TERMS = [
    [{"phases": ["opening"], "series": "all", "multiple": "2"}],
    [{"phases": list(PHASES), "series": "all", "width": "10"}],
    [{"phases": list(PHASES), "series": "near", "tiers": [{"below": "3", "width": "2"}, {"width": "7"}]}],
]


def some_moment(chance: random.Random) -> datetime:
    return START + timedelta(seconds=chance.randrange(SECONDS))


def record_history(bundled: list[str]) -> list[str]:
    """Records the classes, grants and breakers, and returns the classes' symbols.

    Each fact is recorded when it starts, so every `known_at` sees another record.
    """
    chance = random.Random(1)
    made_up = [
        "Z" + "".join(letters)
        for letters in islice(product(ascii_uppercase, repeat=3), CLASSES - len(bundled))
    ]
    symbols = bundled + made_up
    with changing(Machine.SYSTEM) as change:
        revision = change.stamp()["revision"]
        ClassRecord.objects.bulk_create(
            ClassRecord(symbol=s, name=s, recorded_at=START, revision=revision) for s in made_up
        )
        reliefs = [_relief(chance, symbols, index) for index in range(GRANTS)]
        requests = ReliefRequest.objects.bulk_create(
            ReliefRequest(**relief, status="expired", explanation="Made up", created_at=START)
            for relief in reliefs
        )
        grants = Grant.objects.bulk_create(
            Grant(request=request, **relief, recorded_at=relief["starts_at"], revision=revision)
            for request, relief in zip(requests, reliefs, strict=True)
        )
        ends = ((grant, grant.starts_at + timedelta(days=1)) for grant in grants[1::10])
        Withdrawal.objects.bulk_create(
            Withdrawal(grant=g, at=at, recorded_at=at, revision=revision) for g, at in ends
        )
        triggers = sorted(some_moment(chance) for _ in range(BREAKERS))
        Breaker.objects.bulk_create(
            (
                Breaker(symbol=chance.choice(symbols), triggered_at=at, recorded_at=at, revision=revision)
                for at in triggers
            ),
            batch_size=5_000,
        )
    return symbols


def _relief(chance: random.Random, symbols: list[str], index: int) -> dict[str, Any]:
    """The fields of one grant.

    One in a thousand is for all classes for two days, and one in a hundred for a hundred classes.
    """
    starts_at = some_moment(chance)
    for_all = index % 1000 == 0
    if for_all:
        classes = []
        through = f"{starts_at + timedelta(days=1):%Y-%m-%d}"
    else:
        classes = chance.sample(symbols, 100 if index % 100 == 2 else 1)
        through = f"{starts_at + timedelta(days=20):%Y-%m}"
    return {
        "classes": classes,
        "all_classes": for_all,
        "terms": chance.choice(TERMS),
        "starts_at": starts_at,
        "through": through,
    }


def questions(symbols: list[str], count: int) -> list[WidthQuestion]:
    """Random width questions, each at its own moment of the ten years."""
    chance, picker = random.Random(2), random.Random(3)
    return [
        WidthQuestion(
            picker.choice(symbols),
            Decimal(round(chance.expovariate(1 / 2500))) / 100,
            some_moment(chance),
            phase=chance.choice(PHASES),
            leaps=chance.random() < 0.1,
        )
        for _ in range(count)
    ]
