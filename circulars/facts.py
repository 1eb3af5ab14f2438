"""The stored circulars, classes, roots and closures as the engine's facts."""

from datetime import date
from sys import intern

from circulars.models import ClassRecord, Closure, RootRecord
from circulars.published import as_document, with_tables
from widthdesk.engine import facts
from widthdesk.values.listings import Listing, RootAssignment


def load_facts(after: int, through: int) -> facts.Facts:
    """The classes, roots, closures and circulars recorded in a range of revisions."""
    class_rows = ClassRecord.objects.rows(after, through, "symbol name kind group dpm starts")
    root_rows = RootRecord.objects.rows(after, through, "root symbol starts through assumed")
    closure_rows = Closure.objects.rows(after, through, "day reason closed")
    circulars = with_tables().between(after, through)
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
        roots=[
            facts.Root(
                root=root,
                symbol=symbol,
                recorded_at=recorded_at,
                starts=starts or date.min,
                through=last_day or date.max,
                assumed=assumed,
            )
            for root, symbol, starts, last_day, assumed, recorded_at in root_rows
        ],
        closures=[facts.Closure(*row) for row in closure_rows],
        circulars=[facts.CircularVersion(as_document(row), row.recorded_at) for row in circulars],
    )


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
