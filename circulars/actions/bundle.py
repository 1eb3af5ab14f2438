"""Loads the circulars, classes and closures that ship with the program.

Only what is missing is added, so staff's entries stand. A new database takes the bundle as known from
its own dates; what a later release adds is recorded when it is loaded, so that past answers hold.
"""

from circulars.directory import root_record
from circulars.facts import assignment_of, listing_of
from circulars.models import Circular, ClassRecord, Closure, RootRecord
from circulars.publishing import record_circular
from core.actors import Machine
from core.changes import Change, changing
from core.rulebooks import current_rulebook
from widthdesk.bundle import (
    bundled_documents,
    bundled_reference_data,
)
from widthdesk.engine.proposals import circular_facts
from widthdesk.values.clock import ALWAYS
from widthdesk.values.exchanges import BUNDLED_EXCHANGE, CBOE


def load_bundle() -> None:
    with changing(Machine.SYSTEM) as change:
        is_new = change.revision == 0
        with change.backdated(ALWAYS if is_new else None):
            added = _load_reference_data(change)
        if any(added.values()):
            change.audit("bundle.loaded", "reference data", after=added)
            if not is_new:
                change.announce("reference.changed", "bundle", added)
        on_file = list(Circular.objects.filter(exchange=CBOE).values_list("number", "replaces"))
        numbers, replaced = {number for number, _ in on_file}, {old for _, old in on_file if old}
        for document in bundled_documents():
            # Staff may have given the same predecessor a successor of their own.
            if document.number not in numbers and document.replaces not in replaced:
                with change.backdated(BUNDLED_EXCHANGE.clock.start_of(document.issued) if is_new else None):
                    recorded_at, book = change.stamp()["recorded_at"], current_rulebook(CBOE)
                    record_circular(change, book, circular_facts(book, document, recorded_at))


def _load_reference_data(change: Change) -> dict[str, int]:
    bundled = bundled_reference_data()
    listed = set(ClassRecord.objects.values_list("symbol", flat=True))
    rooted = set(RootRecord.objects.values_list("root", flat=True))
    closed = set(Closure.objects.values_list("day", flat=True))
    classes = ClassRecord.objects.bulk_create(
        ClassRecord(symbol=each.symbol, **vars(listing_of(each)), **change.stamp())
        for each in bundled.classes
        if each.symbol not in listed
    )
    roots = RootRecord.objects.bulk_create(
        root_record(change, each.root, assignment_of(each))
        for each in bundled.roots
        if each.root not in rooted
    )
    closures = Closure.objects.bulk_create(
        Closure(day=each.day, reason=each.reason, **change.stamp())
        for each in bundled.closures
        if each.day not in closed
    )
    return {"classes": len(classes), "roots": len(roots), "closures": len(closures)}
