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
from relief.models.change_log import change_log
from widthdesk.bundle import bundled_documents, bundled_reference_data
from widthdesk.replay.proposals import circular_facts
from widthdesk.values.clock import ALWAYS
from widthdesk.values.exchanges import BUNDLED_EXCHANGE, CBOE


def load_bundle() -> None:
    """Adds whatever part of the bundle the database lacks, as one change."""
    with changing(Machine.SYSTEM) as change:
        is_new = change.revision == 0
        with change.backdated(ALWAYS if is_new else None):
            added = _load_reference_data(change)
        if any(added.values()):
            change.audit("bundle.loaded", "reference data", after=added)
            if not is_new:
                change.announce("reference.changed", "bundle", added)
        _load_circulars(change, is_new)


def _load_circulars(change: Change, is_new: bool) -> None:
    """Publishes the missing circulars. In a new database, each counts as recorded on its issue date."""
    on_file = list(Circular.objects.filter(exchange=CBOE).values_list("number", "replaces"))
    numbers = {number for number, _ in on_file}
    replaced = {old for _, old in on_file if old}
    for document in bundled_documents():
        # Staff may have given the same predecessor a successor of their own.
        if document.number in numbers or document.replaces in replaced:
            continue
        issued_at = BUNDLED_EXCHANGE.clock.start_of(document.issued)
        with change.backdated(issued_at if is_new else None):
            recorded_at = change.stamp()["recorded_at"]
            book = current_rulebook(CBOE)
            record_circular(change, book, circular_facts(book, change_log(book), document, recorded_at))


def _load_reference_data(change: Change) -> dict[str, int]:
    """Stores the missing classes, roots and closures, and returns how many of each."""
    bundled = bundled_reference_data()
    known_classes = set(ClassRecord.objects.values_list("symbol", flat=True))
    known_roots = set(RootRecord.objects.values_list("root", flat=True))
    known_days = set(Closure.objects.values_list("day", flat=True))
    classes = ClassRecord.objects.bulk_create(
        ClassRecord(symbol=each.symbol, **vars(listing_of(each)), **change.stamp())
        for each in bundled.classes
        if each.symbol not in known_classes
    )
    roots = RootRecord.objects.bulk_create(
        root_record(change, each.root, assignment_of(each))
        for each in bundled.roots
        if each.root not in known_roots
    )
    closures = Closure.objects.bulk_create(
        Closure(day=each.day, reason=each.reason, **change.stamp())
        for each in bundled.closures
        if each.day not in known_days
    )
    return {"classes": len(classes), "roots": len(roots), "closures": len(closures)}
