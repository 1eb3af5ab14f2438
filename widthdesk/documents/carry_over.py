"""What a new draft starts from."""

from dataclasses import replace
from datetime import date

from widthdesk.documents.chain import Published
from widthdesk.documents.parts import (
    BANDS,
    CHAIN_TABLES,
    NOTICES,
    ONLY_ROW,
    WIDTHS,
    Column,
    Document,
)
from widthdesk.documents.write import Data, document_to_data
from widthdesk.values.terms import ALL, ELECTRONIC, OEPW, OPENING, WIDTH

# Every exchange has these two phases. Not all have a floor, or a rule for reopenings.
FIRST_ROWS: dict[str, tuple[str, ...]] = {"A": (OPENING,), "B": (ELECTRONIC,)}


def last_standing(published: Published, chain: str) -> Document | None:
    """The chain's standing circular: the one in force, unless a later one is already published."""
    replaced = {document.replaces for document in published.values()}
    standing = (each for each in reversed(published.values()) if each.chain == chain and each.is_standing)
    return next((each for each in standing if each.number not in replaced), None)


def next_circular(published: Published, chain: str, today: date, listed_days: bool = False) -> Data:
    """A new draft's data: the last standing circular again, if there is one.

    A notice, and a circular for listed days, start blank.
    """
    start: Data = {"chain": chain, "issued": str(today)}
    if chain == NOTICES:
        widths = last_standing(published, WIDTHS)
        rule = widths.relief_rule if widths else ""
        return start | {"relief": [blank_relief(chain, str(today))], "relief_rule": rule}
    last = last_standing(published, chain)
    if last and not listed_days:
        return _carried_on(last, today) | start | {"replaces": last.number}

    rows = {}
    if chain == WIDTHS:
        rows = last.tables[WIDTH].phases if last else FIRST_ROWS
    start["tables"] = {kind: blank_table(rows, default=not listed_days) for kind in CHAIN_TABLES[chain]}
    if chain == WIDTHS:
        usual = last or Document
        start["leaps"] = {"months": usual.leaps_months, "index_months": usual.index_leaps_months}
    if listed_days:
        start["days"] = []
    elif chain == WIDTHS:
        # An exception that nobody chose would pass quotes that are too wide.
        start["underlying_exception"] = False
    return start


def blank_table(phases: dict[str, tuple[str, ...]], default: bool) -> Data:
    """A table of one column with no figures. A band has no `phases`."""
    column = {"number": 1, "default": default, "rows": {row: blank_cell() for row in phases or [ONLY_ROW]}}
    table: Data = {"columns": [column]}
    if phases:
        table["phases"] = phases
    return table


def blank_cell() -> Data:
    return {"tiers": [{"width": ""}]}


def blank_relief(chain: str, starts: str) -> Data:
    terms = {
        WIDTHS: {"phases": [OPENING], "series": ALL, "multiple": "2"},
        BANDS: {"table": OEPW, "multiple": "2"},
        NOTICES: {"phases": [], "width": ""},
    }
    # A notice's relief starts when the notice takes effect.
    return {"classes": [], "starts": "" if chain == NOTICES else starts, "terms": [terms[chain]]}


def without_repeated_dates(data: Data) -> Data:
    """A notice's data without the entries' dates that only repeat its own, so that they move with those."""
    if data.get("chain") != NOTICES:
        return data
    own = {"starts": data.get("effective")}
    if data.get("list"):
        own["through"] = data.get("through")
    entries = []
    for entry in data.get("relief", []):
        # An announcement has its grant's dates, whatever the notice's are.
        if not entry.get("grant"):
            entry = {name: value for name, value in entry.items() if name not in own or value != own[name]}
        entries.append(entry)
    return data | {"relief": entries}


def missing_link(published: Published, number: str) -> Data | None:
    """A draft for a gap in a chain. It starts from the circular before the gap, or else the one after."""
    after = next((each for each in published.values() if each.replaces == number), None)
    if not number or after is None or number in published:
        return None
    of_its_chain = [each for each in published.values() if each.chain == after.chain]
    of_its_kind = [each for each in of_its_chain if bool(each.days) == bool(after.days)]
    before = [each for each in of_its_kind if each.effective < after.effective]
    start = _carried_on(before[-1] if before else after, date.max)
    if after.days:
        start["days"] = []
    return start | {"number": number, "issued": "", "replaces": before[-1].number if before else ""}


def _carried_on(document: Document, today: date) -> Data:
    """A circular's data without its relief, its notes, and dates that have passed."""
    data = document_to_data(without_past_dates(document, today))
    own = (
        "number",
        "effective",
        "relief",
        "relief_assumption",
        "unlisted_relief_through",
        "notes",
        "source",
        "through",
        "days",
    )
    return {name: value for name, value in data.items() if name not in own}


def without_past_dates(document: Document, today: date) -> Document:
    """A circular whose tables have no start that has come, and no class whose time in a column is over."""
    tables = {}
    for kind, table in document.tables.items():
        tables[kind] = replace(table, columns=tuple(_column_on(column, today) for column in table.columns))
    return replace(document, tables=tables)


def _column_on(column: Column, today: date) -> Column:
    def ahead(day: date | None) -> date | None:
        return day if day and day > today else None

    members = [member for member in column.classes if not member.through or member.through >= today]
    return replace(
        column,
        starts=ahead(column.starts),
        classes=tuple(replace(member, starts=ahead(member.starts)) for member in members),
    )
