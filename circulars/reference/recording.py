"""Writes the rows of classes and roots. Whoever calls this has had the change approved, or needs no one."""

from collections.abc import Mapping
from typing import Any

from circulars.models import ClassRecord, RootRecord
from circulars.reference.timelines import (
    Listing,
    Rooting,
    class_timelines,
    overlaid,
    root_timelines,
    rooting_rows,
    stacked,
)
from core.changes import Change


def record_classes(change: Change, rows: Mapping[str, list[Listing]], proposal: int | None = None) -> None:
    """One class gets an event of its own; several share one."""
    timelines = class_timelines(rows if len(rows) == 1 else None)
    ClassRecord.objects.bulk_create(
        (
            ClassRecord(symbol=symbol, **vars(row), **change.stamp())
            for symbol in rows
            for row in rows[symbol]
        ),
        batch_size=1000,
    )
    entries = []
    for symbol, added in rows.items():
        before = timelines.get(symbol, [])
        after = _described(stacked(before, added))
        action = "class.changed" if before else "class.listed"
        entries.append((action, symbol, _described(before), after | _cited(proposal)))
        if len(rows) == 1:
            change.announce("class.changed", symbol, after)
    change.audit_each(entries)
    if len(rows) > 1:
        change.announce("reference.changed", "directory", {"classes": len(rows)})


def record_root(change: Change, root: str, rooting: Rooting, proposal: int) -> None:
    before, rows = root_timelines().get(root, []), rooting_rows(rooting)
    for row in rows:
        fields = {name: value for name, value in vars(row).items() if name != "only"}
        RootRecord.objects.create(root=root, **fields, **change.stamp())
    after = {"is": in_words(overlaid(before, rows))}
    change.audit("root.changed", root, {"is": in_words(before)}, after | _cited(proposal))
    change.announce("root.changed", root, after)


def in_words(timeline: list[Listing] | list[Rooting]) -> str:
    return "; ".join(map(str, timeline)) or str(Rooting(""))


def _described(timeline: list[Listing]) -> dict[str, Any]:
    return {"name": timeline[-1].name, "dpm": timeline[-1].dpm, "is": in_words(timeline)} if timeline else {}


def _cited(proposal: int | None) -> dict[str, int]:
    return {"proposal": proposal} if proposal else {}
