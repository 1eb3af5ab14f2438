"""Loads the circulars, classes and closures that ship with the program.

Only what is missing is added, so staff's entries stand. A new database takes the bundle as known from
its own dates; what a later release adds is recorded when it is loaded, so that past answers hold.
"""

from pathlib import Path
from typing import Any

from circulars.clock import ALWAYS, start_of
from circulars.document.parts import Document
from circulars.document.read import read_document
from circulars.models import Circular, ClassRecord, Closure, RootRecord
from circulars.record import record_circular
from core.actors import Machine
from core.changes import Change, changing
from core.dates import parse_date

BUNDLE_FOLDER = Path(__file__).parent / "bundled"
DIRECTORY_FILE = "classes.yaml"
CALENDAR_YEARS = range(2000, 2061)


def _read(path: Path) -> Any:
    from circulars.document.yaml_text import load_yaml

    return load_yaml(path.read_text(encoding="utf-8"))


def bundled_documents() -> list[Document]:
    paths = (path for path in BUNDLE_FOLDER.glob("*.yaml") if path.name != DIRECTORY_FILE)
    return sorted((read_document(_read(path)) for path in paths), key=lambda document: document.issued)


def load_bundle() -> None:
    with changing(Machine.SYSTEM) as change:
        is_new = change.revision == 0
        with change.backdated(ALWAYS if is_new else None):
            added = {**_load_directory(change), "closures": _load_closures(change)}
        if any(added.values()):
            change.audit("bundle.loaded", "reference data", after=added)
            if not is_new:
                change.announce("reference.changed", "bundle", added)
        on_file = list(Circular.objects.values_list("number", "replaces"))
        numbers, replaced = {number for number, _ in on_file}, {old for _, old in on_file if old}
        for document in bundled_documents():
            # Staff may have given the same predecessor a successor of their own.
            if document.number not in numbers and document.replaces not in replaced:
                with change.backdated(start_of(document.issued) if is_new else None):
                    record_circular(change, document)


def _load_directory(change: Change) -> dict[str, int]:
    directory = _read(BUNDLE_FOLDER / DIRECTORY_FILE)
    listed = set(ClassRecord.objects.values_list("symbol", flat=True))
    classes = ClassRecord.objects.bulk_create(
        ClassRecord(
            symbol=symbol,
            name=name,
            kind=section["kind"],
            group=section.get("group", ""),
            dpm=directory["dpms"].get(symbol, ""),
            **change.stamp(),
        )
        for section in directory["classes"]
        for symbol, name in section["names"].items()
        if symbol not in listed
    )
    rooted = set(RootRecord.objects.values_list("root", flat=True))
    roots = RootRecord.objects.bulk_create(
        RootRecord(
            root=entry["root"],
            symbol=entry["class"],
            through=parse_date(entry["through"]) if "through" in entry else None,
            assumed="assumed" in entry,
            **change.stamp(),
        )
        for entry in directory["roots"]
        if entry["root"] not in rooted
    )
    return {"classes": len(classes), "roots": len(roots)}


def _load_closures(change: Change) -> int:
    import holidays

    on_file = set(Closure.objects.values_list("day", flat=True))
    closed = holidays.financial_holidays("NYSE", years=CALENDAR_YEARS, language="en_US")
    closures = Closure.objects.bulk_create(
        Closure(day=day, reason=reason, **change.stamp())
        for day, reason in sorted(closed.items())
        if day not in on_file
    )
    return len(closures)
