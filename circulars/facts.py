"""The stored circulars, classes, roots and closures as the engine's facts."""

from datetime import date
from sys import intern

from django.db import connection
from django.db.models import Exists, OuterRef, Q

from circulars.models import Circular, ClassRecord, Closure, RootRecord
from circulars.published import as_document, with_tables
from core.changes import ROWS_AT_ONCE
from core.models.history import FactQuerySet
from core.registry import Subject
from relief.models.requests import contains_any
from widthdesk.documents.parts import NOTICES
from widthdesk.engine import facts
from widthdesk.values.listings import Listing, RootAssignment


def load_facts(after: int, through: int, subject: Subject | None = None) -> facts.Facts:
    """The classes, roots, closures and circulars recorded in a range of revisions."""
    classes = ClassRecord.objects.all()
    circulars = Circular.objects.all()
    if subject:
        classes = classes.filter(symbol__in=subject.classes)
        circulars = _bearing_on(subject.exchange)
    class_rows = classes.rows(after, through, "symbol name kind group dpm starts")
    closure_rows = Closure.objects.rows(after, through, "day reason closed")
    return facts.Facts(
        # Symbols are interned, so that a lookup compares them by identity.
        classes=[
            facts.OptionClass(
                symbol=intern(symbol),
                recorded_at=recorded_at,
                name=name,
                kind=intern(kind),
                group=intern(group),
                dpm=dpm,
                starts=starts or date.min,
            )
            for symbol, name, kind, group, dpm, starts, recorded_at in class_rows
        ],
        roots=load_roots(after, through),
        closures=[facts.Closure(*row) for row in closure_rows],
        circulars=_versions(circulars.between(after, through)),
    )


def load_roots(after: int, through: int) -> list[facts.Root]:
    rows = RootRecord.objects.rows(after, through, "root symbol starts through assumed")
    return [
        facts.Root(
            root=root,
            symbol=symbol,
            recorded_at=recorded_at,
            starts=starts or date.min,
            through=last_day or date.max,
            assumed=assumed,
        )
        for root, symbol, starts, last_day, assumed, recorded_at in rows
    ]


def _bearing_on(exchange: str) -> FactQuerySet:
    """An exchange's own documents, and every version of any other that may bear on its relief.

    That is one which has ever named the exchange, or announced a grant of the desk's.
    """
    if connection.features.supports_json_field_contains:
        # PostgreSQL would take twenty times as long to search its JSON as text.
        in_an_entry = Q(relief__contains=[{"exchanges": [exchange]}])
    else:
        in_an_entry = contains_any("relief", ["exchanges"]) & contains_any("relief", [exchange])
    announces = Q(list_action="") & contains_any("relief", ["grant"])
    bearing = contains_any("exchanges", [exchange]) | in_an_entry | announces
    versions = Circular.objects.filter(exchange=OuterRef("exchange"), number=OuterRef("number"))
    return Circular.objects.filter(Q(exchange=exchange) | Exists(versions.filter(bearing)))


def _versions(circulars: FactQuerySet) -> list[facts.CircularVersion]:
    """Reads the rows one at a time, since a list takes far more memory as JSON than as a Document."""
    with_their_tables = with_tables().filter(pk__in=circulars.exclude(chain=NOTICES)).in_bulk()
    versions = []
    for row in circulars.iterator(ROWS_AT_ONCE):
        document = as_document(with_their_tables.get(row.pk, row))
        versions.append(facts.CircularVersion(document, row.recorded_at))
    return versions


def listing_of(fact: facts.OptionClass) -> Listing:
    """The engine's record of a class, as the directory holds it."""
    return Listing(
        name=fact.name, kind=fact.kind, group=fact.group, dpm=fact.dpm, starts=_day_or_none(fact.starts)
    )


def assignment_of(fact: facts.Root) -> RootAssignment:
    """The engine's record of a root, as the directory holds it."""
    return RootAssignment(
        fact.symbol,
        starts=_day_or_none(fact.starts),
        through=_day_or_none(fact.through),
        assumed=fact.assumed,
    )


def _day_or_none(day: date) -> date | None:
    """The day, or None for the extreme dates by which the engine means no start or no end."""
    return None if day in (date.min, date.max) else day
