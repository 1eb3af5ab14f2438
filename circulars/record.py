"""Stores a circular as published. Whoever calls this has had it approved."""

from dataclasses import asdict

from django.dispatch import Signal

from circulars import models
from circulars.document.parts import Column, Document
from circulars.document.write import document_to_data, relief_to_data
from circulars.stored import PLAIN_FIELDS, as_document, with_tables
from core.changes import Change

# Sent inside the transaction, with `change`, `document` and `previous` (the version before, or None).
circular_recorded = Signal()


def record_circular(change: Change, document: Document) -> models.Circular:
    """A number that is already on file gets a new version: a correction."""
    last = with_tables().filter(number=document.number).order_by("version").last()
    previous = as_document(last) if last else None
    circular = models.Circular.objects.create(
        **{name: getattr(document, name) for name in PLAIN_FIELDS},
        **change.stamp(),
        version=last.version + 1 if last else 1,
        unlisted_relief_through=str(document.unlisted_relief_through or ""),
        relief=[relief_to_data(relief) for relief in document.relief],
        notes=list(document.notes),
    )
    for kind, table in document.tables.items():
        stored = models.Table.objects.create(circular=circular, kind=kind, caveats=list(table.caveats))
        for column in table.columns:
            _record_column(stored, column)
    before = document_to_data(previous) if previous else None
    change.audit("circular.published", document.number, before, document_to_data(document))
    summary = {"version": circular.version, "chain": document.chain, "effective": str(document.effective)}
    change.announce("circular.published", document.number, summary | {"replaces": document.replaces or None})
    circular_recorded.send(models.Circular, change=change, document=document, previous=previous)
    return circular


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
        stored_cell = models.Cell.objects.create(
            column=stored, row=row, width=cell.width, multiple=cell.multiple, of=cell.of
        )
        if cell.tiers:
            models.Tier.objects.bulk_create(
                models.Tier(cell=stored_cell, **asdict(t)) for t in cell.tiers.tiers
            )
