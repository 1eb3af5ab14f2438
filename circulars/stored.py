"""Reads published circulars back as Documents."""

from django.db.models import Exists, OuterRef, QuerySet

from circulars import models
from circulars.document.parts import Cell, Column, Document, Member, Table
from circulars.document.read import read_relief
from circulars.tiers import Tier, TierTable
from circulars.trading_days import parse_through

PLAIN_FIELDS = (
    "number chain subject issuer issued effective replaces relief_requests_to relief_rule "
    "leaps_months index_leaps_months relief_assumption"
).split()


def with_tables() -> QuerySet[models.Circular]:
    """Every version of every circular, ready for `as_document` in a fixed number of queries."""
    return models.Circular.objects.prefetch_related(
        "tables__columns__members", "tables__columns__cells__tiers"
    )


def latest_versions() -> QuerySet[models.Circular]:
    later = models.Circular.objects.filter(number=OuterRef("number"), version__gt=OuterRef("version"))
    return with_tables().filter(~Exists(later)).order_by("effective", "issued", "id")


def as_document(circular: models.Circular) -> Document:
    unlisted = circular.unlisted_relief_through
    return Document(
        **{name: getattr(circular, name) for name in PLAIN_FIELDS},
        tables={
            table.kind: Table(tuple(map(_column, table.columns.all())), tuple(table.caveats))
            for table in circular.tables.all()
        },
        unlisted_relief_through=parse_through(unlisted) if unlisted else None,
        relief=read_relief(circular.relief),
        notes=tuple(circular.notes),
    )


def _column(column: models.Column) -> Column:
    return Column(
        number=column.number,
        rows={cell.row: _cell(cell) for cell in column.cells.all()},
        default=column.default,
        leaps=column.leaps,
        breaker=column.breaker,
        classes=tuple(Member(m.symbol, m.starts, m.through) for m in column.members.all()),
        groups=tuple(column.groups),
        starts=column.starts,
    )


def _cell(cell: models.Cell) -> Cell:
    tiers = tuple(Tier(t.width, t.low, t.low_included, t.high, t.high_included) for t in cell.tiers.all())
    return Cell(TierTable(tiers) if tiers else None, cell.width, cell.multiple, cell.of)
