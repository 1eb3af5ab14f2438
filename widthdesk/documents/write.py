"""A Document as plain data that JSON and YAML can hold, and that `read_document` reads back whole."""

from typing import Any

from widthdesk.documents.parts import (
    CHAIN_TABLES,
    DEFAULT_ROWS,
    WIDTHS,
    Cell,
    CircularTable,
    Column,
    Document,
    Member,
    PrintedRelief,
)
from widthdesk.values.exchanges import CBOE
from widthdesk.values.money import plain
from widthdesk.values.terms import terms_to_data

Data = dict[str, Any]


def _given(**fields: Any) -> Data:
    """The fields that have a value: the format leaves out what is empty or false."""
    return {name: value for name, value in fields.items() if value}


def _text(value: object) -> str:
    return "" if value is None else str(value)


def format_of(document: Document) -> int:
    """The earliest format that holds a document, so that programs which read only that one go on working."""
    if has_list_fields(document):
        return 3
    cells = [cell for table in document.tables.values() for cell in table.cells]
    for_amounts = max((cell.value.first_format for cell in cells), default=1)
    return max(for_amounts, 1 if _fits_format_1(document) else 2)


def has_list_fields(document: Document) -> bool:
    """Whether a document says anything of lists, or of figures that are not on file."""
    if document.list_action or document.exchanges or document.retracted:
        return True
    if not (document.tables or document.relief):
        return True
    return any(entry.unstated or entry.previous for entry in document.relief)


def _fits_format_1(document: Document) -> bool:
    """Whether the first format holds everything in a document but, perhaps, its cells."""
    if document.exchange != CBOE or not document.underlying_exception:
        return False
    if document.source or document.through or document.days:
        return False
    if not document.tables or len(document.tables) < len(CHAIN_TABLES[document.chain]):
        return False
    if any(table.phases not in ({}, DEFAULT_ROWS) for table in document.tables.values()):
        return False
    if any(entry.except_classes or entry.exchanges for entry in document.relief):
        return False
    return all(term.fits_format_1 for entry in document.relief for term in entry.terms)


def document_to_data(document: Document) -> Data:
    version = format_of(document)
    leaps = {"months": document.leaps_months, "index_months": document.index_leaps_months}
    entries = [relief_to_data(relief) for relief in document.relief]
    if document.follows_list:
        for entry in entries:
            if entry["starts"] == str(document.effective):
                del entry["starts"]
    data = _given(
        format=version,
        exchange=document.exchange if version > 1 else "",
        number=document.number,
        chain=document.chain,
        list=document.list_action,
        exchanges=list(document.exchanges),
        retracted=document.retracted,
        subject=document.subject,
        issuer=document.issuer,
        issued=str(document.issued),
        effective="" if document.follows_list else str(document.effective),
        through=_text(document.through),
        days=[str(day) for day in document.days],
        source=document.source,
        replaces=document.replaces,
        relief_requests_to=document.relief_requests_to,
        relief_rule=document.relief_rule,
        unlisted_relief_through=_text(document.unlisted_relief_through),
        leaps=leaps if document.chain == WIDTHS else None,
        underlying_exception=not document.underlying_exception,
        tables={kind: _table(table) for kind, table in document.tables.items()},
        relief=entries,
        removed=list(document.removed),
        keeps_wider=document.keeps_wider,
        relief_assumption=document.relief_assumption,
        notes=list(document.notes),
    )
    # This is the one field that is written only where it is false. Until here it has just kept its place.
    if not document.underlying_exception:
        data["underlying_exception"] = False
    return data


def _table(table: CircularTable) -> Data:
    own_rows = {} if table.phases == DEFAULT_ROWS else table.phases
    return _given(
        phases={row: list(phases) for row, phases in own_rows.items()},
        columns=[_column(column) for column in table.columns],
        caveats=list(table.caveats),
    )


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
    return cell.value.to_data() | _given(of=cell.of)


def relief_to_data(relief: PrintedRelief) -> Data:
    return _given(
        classes=[_given(symbol=c.symbol, name=c.name, dpm=c.dpm) for c in relief.classes],
        all_classes=relief.all_classes,
        except_classes=list(relief.except_classes),
        exchanges=list(relief.exchanges),
        starts=str(relief.starts),
        through=_text(relief.through),
        terms=terms_to_data(relief.terms),
        unstated=relief.unstated,
        previous=plain(relief.previous) if relief.previous else "",
        grant=relief.grant,
    )
