"""The stored directory of classes and roots: reading their timelines, and adding rows."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from circulars.models import ClassRecord, RootRecord
from core.changes import ROWS_AT_ONCE, Change
from widthdesk.exceptions import BadInput
from widthdesk.values.listings import Listing, RootAssignment, overlaid, overlap, stacked


def class_timelines(symbols: Iterable[str] | None = None) -> dict[str, list[Listing]]:
    """The listings of these classes, or of all, each class's in the order of their first days."""
    records = ClassRecord.objects.order_by("id")
    if symbols is not None:
        records = records.filter(symbol__in=list(symbols))
    timelines: dict[str, list[Listing]] = {}
    for symbol, *fields in records.values_list("symbol", "name", "kind", "group", "dpm", "starts"):
        timelines[symbol] = stacked(timelines.get(symbol, []), [Listing(*fields)])
    return timelines


def class_timeline(symbol: str) -> list[Listing]:
    """One class's listings. A class that is not listed has none."""
    return class_timelines([symbol]).get(symbol, [])


def root_timelines() -> dict[str, list[RootAssignment]]:
    """Each root's periods, with the class that it belongs to in each."""
    timelines: dict[str, list[RootAssignment]] = {}
    for row in RootRecord.objects.order_by("id"):
        assignment = RootAssignment(row.symbol, starts=row.starts, through=row.through, assumed=row.assumed)
        timelines[row.root] = overlaid(timelines.get(row.root, []), [assignment])
    return timelines


def latest_rows(model: Any, key: str) -> QuerySet[Any]:
    """The row that was recorded last for each value of the column `key`."""
    later = model.objects.filter(**{key: OuterRef(key)}, id__gt=OuterRef("id"))
    return model.objects.filter(~Exists(later)).order_by(key)


def check_root(root: str, assignment: RootAssignment) -> None:
    """Raises BadInput unless the root can be so assigned.

    A lookup goes from a root to its class in one step, so roots can't form a chain.
    """
    if assignment.starts and assignment.through and assignment.through < assignment.starts:
        raise BadInput({"through": [f"{assignment.through} is before the first day. Swap the two."]})
    symbol = assignment.symbol
    if not symbol:
        return
    if symbol == root:
        raise BadInput({"symbol": [f"{root} can't be its own root. Leave the class empty for that."]})
    if not ClassRecord.objects.filter(symbol=symbol).exists():
        raise BadInput({"symbol": [f"{symbol} is not a listed class. Check it, or add the class first."]})
    for other, timeline in root_timelines().items():
        for period in timeline:
            if not overlap(period, assignment):
                continue
            if other == symbol:
                raise BadInput({"symbol": [f"{symbol} is itself {period}. Name that class, or other days."]})
            if period.symbol == root:
                raise BadInput({"root": [f"{other} is {period}. Move {other} first, or name other days."]})


def record_classes(change: Change, rows: Mapping[str, list[Listing]], proposal: int | None = None) -> None:
    """Stores and audits new listings, by class. One class gets an event of its own; several share one."""
    # A whole directory has more symbols than a query should name.
    timelines = class_timelines(rows) if len(rows) == 1 else class_timelines()
    records = []
    for symbol, added in rows.items():
        records += [ClassRecord(symbol=symbol, **vars(listing), **change.stamp()) for listing in added]
    ClassRecord.objects.bulk_create(records, ROWS_AT_ONCE)
    entries = []
    for symbol, added in rows.items():
        before = timelines.get(symbol, [])
        after = _audit_fields(stacked(before, added))
        action = "class.changed" if before else "class.listed"
        entries.append((action, symbol, _audit_fields(before), after | _proposal_field(proposal)))
        if len(rows) == 1:
            change.announce("class.changed", symbol, after)
    change.audit_each(entries)
    if len(rows) > 1:
        change.announce("reference.changed", "directory", {"classes": len(rows)})


def root_record(change: Change, root: str, row: RootAssignment) -> RootRecord:
    """An unsaved row that assigns a root for a period."""
    fields = {name: value for name, value in vars(row).items() if name != "only"}
    return RootRecord(root=root, **fields, **change.stamp())


def record_root(change: Change, root: str, rows: list[RootAssignment], proposal: int) -> None:
    """Stores, audits and announces the rows that an approved proposal gives a root."""
    before = root_timelines().get(root, [])
    for row in rows:
        root_record(change, root, row).save()
    after = {"is": in_words(overlaid(before, rows))}
    change.audit("root.changed", root, {"is": in_words(before)}, after | _proposal_field(proposal))
    change.announce("root.changed", root, after)


def in_words(timeline: list[Listing] | list[RootAssignment]) -> str:
    """A class's or a root's timeline in words. An empty one reads as a root of no class."""
    return "; ".join(map(str, timeline)) or str(RootAssignment(""))


def _audit_fields(timeline: list[Listing]) -> dict[str, Any]:
    """What audit entries and events say of a class."""
    if not timeline:
        return {}
    return {"name": timeline[-1].name, "dpm": timeline[-1].dpm, "is": in_words(timeline)}


def _proposal_field(proposal: int | None) -> dict[str, int]:
    return {"proposal": proposal} if proposal else {}
