"""A Document as plain data that JSON and YAML can hold, and that `read_document` reads back whole."""

from typing import Any

from widthdesk.documents.parts import WIDTHS, Cell, Column, Document, Member, PrintedRelief, Table
from widthdesk.documents.read import FORMAT_VERSION
from widthdesk.values.money import money, plain
from widthdesk.values.terms import terms_to_data

Data = dict[str, Any]


def _given(**fields: Any) -> Data:
    return {name: value for name, value in fields.items() if value}


def _text(value: object) -> str:
    return "" if value is None else str(value)


def document_to_data(document: Document) -> Data:
    leaps = {"months": document.leaps_months, "index_months": document.index_leaps_months}
    return _given(
        format=FORMAT_VERSION,
        number=document.number,
        chain=document.chain,
        subject=document.subject,
        issuer=document.issuer,
        issued=str(document.issued),
        effective=str(document.effective),
        replaces=document.replaces,
        relief_requests_to=document.relief_requests_to,
        relief_rule=document.relief_rule,
        unlisted_relief_through=_text(document.unlisted_relief_through),
        leaps=leaps if document.chain == WIDTHS else None,
        tables={kind: _table(table) for kind, table in document.tables.items()},
        relief=[relief_to_data(relief) for relief in document.relief],
        relief_assumption=document.relief_assumption,
        notes=list(document.notes),
    )


def _table(table: Table) -> Data:
    return _given(columns=[_column(column) for column in table.columns], caveats=list(table.caveats))


def _column(column: Column) -> Data:
    return _given(
        number=column.number,
        default=column.default,
        leaps=column.leaps,
        breaker=column.breaker,
        classes=[_member(member) for member in column.classes],
        groups=list(column.groups),
        starts=_text(column.starts),
        rows={row: _cell(cell) for row, cell in column.rows.items()},
    )


def _member(member: Member) -> str | Data:
    period = _given(starts=_text(member.starts), through=_text(member.through))
    return {"symbol": member.symbol, **period} if period else member.symbol


def _cell(cell: Cell) -> Data:
    return _given(
        tiers=cell.tiers and cell.tiers.to_data(),
        width=cell.width and money(cell.width),
        multiple=cell.multiple and plain(cell.multiple),
        of=cell.of,
    )


def relief_to_data(relief: PrintedRelief) -> Data:
    return _given(
        classes=[_given(symbol=c.symbol, name=c.name, dpm=c.dpm) for c in relief.classes],
        all_classes=relief.all_classes,
        starts=str(relief.starts),
        through=_text(relief.through),
        terms=terms_to_data(relief.terms),
        grant=relief.grant,
    )
