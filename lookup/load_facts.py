"""Stored rows as the engine's facts."""

import json
from collections.abc import Iterable
from datetime import date
from functools import cache
from sys import intern
from typing import Any

from django.db.models import QuerySet

from circulars.models import ClassRecord, Closure, RootRecord
from circulars.stored import as_document, with_tables
from circulars.terms import Term, parse_terms
from circulars.trading_days import Through, parse_through
from lookup.engine import facts
from relief.models import Breaker, Grant, Rescission, Withdrawal


def load_facts(after: int, through: int) -> facts.Facts:
    """The facts of the revisions after one, through another. They never change, so no lock is needed."""

    def new(rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows.filter(revision__gt=after, revision__lte=through).order_by("revision", "pk")

    def read(model: Any, fields: str) -> Iterable[tuple[Any, ...]]:
        return new(model.objects).values_list(*fields.split(), "recorded_at")

    # Most grants share their terms and their end with many others.
    @cache
    def terms_of(text: str) -> tuple[Term, ...]:
        return parse_terms(json.loads(text))

    @cache
    def through_of(text: str) -> Through:
        return parse_through(text) if text else None

    # Symbols are interned, so that a lookup compares them by identity.
    return facts.Facts(
        classes=[
            facts.OptionClass(
                intern(symbol), recorded_at, name, intern(kind), intern(group), dpm, starts or date.min
            )
            for symbol, name, kind, group, dpm, starts, recorded_at in read(
                ClassRecord, "symbol name kind group dpm starts"
            )
        ],
        roots=[
            facts.Root(root, symbol, recorded_at, starts or date.min, last or date.max, assumed)
            for root, symbol, starts, last, assumed, recorded_at in read(
                RootRecord, "root symbol starts through assumed"
            )
        ],
        closures=[facts.Closure(*row) for row in read(Closure, "day reason closed")],
        circulars=[facts.CircularVersion(as_document(row), row.recorded_at) for row in new(with_tables())],
        grants=[
            facts.Grant(
                pk,
                tuple(classes),
                terms_of(json.dumps(terms)),
                starts_at,
                through_of(last),
                circular,
                recorded_at,
            )
            for pk, classes, terms, starts_at, last, circular, recorded_at in read(
                Grant, "pk classes terms starts_at through circular"
            )
        ],
        withdrawals=[
            facts.Withdrawal(grant_id, at, frozenset(classes), recorded_at)
            for grant_id, at, classes, recorded_at in read(Withdrawal, "grant_id at classes")
        ],
        breakers=[
            facts.Breaker(pk, intern(symbol), *times)
            for pk, symbol, *times in read(Breaker, "pk symbol triggered_at")
        ],
        rescissions=[facts.Rescission(*row) for row in read(Rescission, "breaker_id at")],
    )
