"""The stored circulars, classes, roots and closures as the engine's facts."""

from datetime import date
from sys import intern

from circulars.models import ClassRecord, Closure, RootRecord
from circulars.published import as_document, with_tables
from widthdesk.engine import facts
from widthdesk.values.listings import Listing, RootAssignment


def load_facts(after: int, through: int) -> facts.Facts:
    classes = ClassRecord.objects.rows(after, through, "symbol name kind group dpm starts")
    roots = RootRecord.objects.rows(after, through, "root symbol starts through assumed")
    circulars = with_tables().between(after, through)
    return facts.Facts(
        # Symbols are interned, so that a lookup compares them by identity.
        classes=[
            facts.OptionClass(intern(symbol), at, name, intern(kind), intern(group), dpm, starts or date.min)
            for symbol, name, kind, group, dpm, starts, at in classes
        ],
        roots=[
            facts.Root(root, symbol, at, starts or date.min, last or date.max, assumed)
            for root, symbol, starts, last, assumed, at in roots
        ],
        closures=[facts.Closure(*row) for row in Closure.objects.rows(after, through, "day reason closed")],
        circulars=[facts.CircularVersion(as_document(row), row.recorded_at) for row in circulars],
    )


def listing_of(fact: facts.OptionClass) -> Listing:
    return Listing(fact.name, fact.kind, fact.group, fact.dpm, _unless_open(fact.starts))


def assignment_of(fact: facts.Root) -> RootAssignment:
    return RootAssignment(fact.symbol, _unless_open(fact.starts), _unless_open(fact.through), fact.assumed)


def _unless_open(day: date) -> date | None:
    return None if day in (date.min, date.max) else day
