"""Stores a circular as published. Whoever calls this has had it approved."""

from dataclasses import asdict

from circulars import models
from circulars.published import PLAIN_FIELDS, as_document, find_circular
from core.changes import Change
from core.exchanges import qualified_number
from relief.grants import record_relief
from widthdesk.documents.parts import Cell, Column
from widthdesk.documents.write import document_to_data, relief_to_data
from widthdesk.engine.facts import Facts
from widthdesk.engine.rulebook import Rulebook


def record_circular(change: Change, book: Rulebook, facts: Facts) -> None:
    """Stores what `circular_facts` gave. A number that is on file gets a new version: a correction."""
    document = facts.circulars[0].document
    last = find_circular(document.exchange, document.number)
    previous = as_document(last) if last else None
    circular = models.Circular.objects.create(
        **{name: getattr(document, name) for name in PLAIN_FIELDS},
        **change.stamp(),
        version=last.version + 1 if last else 1,
        unlisted_relief_through=str(document.unlisted_relief_through or ""),
        relief=[relief_to_data(relief) for relief in document.relief],
        notes=list(document.notes),
        exchanges=list(document.exchanges),
        removed=list(document.removed),
        days=[str(day) for day in document.days],
    )
    for kind, table in document.tables.items():
        stored = models.Table.objects.create(
            circular=circular, kind=kind, caveats=list(table.caveats), phases=table.phases
        )
        for column in table.columns:
            _record_column(stored, column)
    before = document_to_data(previous) if previous else None
    key = qualified_number(document.exchange, document.number)
    change.audit("circular.published", key, before, document_to_data(document))
    summary = {"version": circular.version, "chain": document.chain, "effective": str(document.effective)}
    summary["replaces"] = document.replaces or None
    summary |= {"list": document.list_action or None, "retracted": document.retracted}
    change.announce("circular.published", document.number, summary, [document.exchange])
    for grant_id in sorted(document.announced_grants - (previous.announced_grants if previous else set())):
        change.audit("relief.announced", grant_id, after={"circular": document.number})
    record_relief(change, book, facts)


def _record_column(table: models.Table, column: Column) -> None:
    stored = models.Column.objects.create(
        table=table,
        number=column.number,
        default=column.default,
        leaps=column.leaps,
        breaker=column.breaker,
        groups=list(column.groups),
        starts=column.starts,
    )
    models.Membership.objects.bulk_create(
        models.Membership(column=stored, **asdict(m)) for m in column.classes
    )
    for row, cell in column.rows.items():
        _record_cell(stored, row, cell)


def _record_cell(column: models.Column, row: str, cell: Cell) -> None:
    stored = models.Cell(column=column, row=row, width=cell.width, multiple=cell.multiple, of=cell.of)
    if not (cell.tiers or cell.width or cell.multiple):
        stored.other_amount = cell.value.to_data()
    stored.save(force_insert=True)
    if cell.tiers:
        models.Tier.objects.bulk_create(models.Tier(cell=stored, **asdict(tier)) for tier in cell.tiers.tiers)
