"""The tables of a circular, from plain data."""

import re
from collections.abc import Callable
from functools import partial

from widthdesk.documents.parts import (
    DEFAULT_ROWS,
    ONLY_ROW,
    WIDTH,
    Cell,
    CircularTable,
    Column,
    Member,
    in_row_order,
)
from widthdesk.values.amounts.kinds import amount_fields, kinds_for, read_amount, refuse_other_kinds
from widthdesk.values.dates import long_date, parse_date
from widthdesk.values.money import plain
from widthdesk.values.series import parse_symbol
from widthdesk.values.terms import ALL_PHASES, read_phases
from widthdesk.values.text import listed, parse_whole_number, parse_yes_no, quoted
from widthdesk.values.tiers import parse_multiple
from widthdesk.values.validation import Node

MAX_COLUMNS = 30
_ROW = re.compile(r"\w(?:[\w -]{0,18}\w)?", re.ASCII)


def whole_number(most: int) -> Callable[[object], int]:
    """A parser of whole numbers from 1 to `most`."""
    return partial(parse_whole_number, most=most)


def read_table(node: Node, kind: str, needs_default: bool = True) -> CircularTable:
    """Reads one table. `kind` is WIDTH, APR or OEPW. Errors are left on the node."""
    fields = ["columns", "caveats"]
    if kind == WIDTH:
        fields.append("phases")
    if not node.has_only(fields):
        return CircularTable(())
    phases = _read_rows(node["phases"]) if kind == WIDTH else {}
    if not node["phases"].is_valid:
        return CircularTable(())
    items = node["columns"].items(MAX_COLUMNS, required=True)
    rows = tuple(phases) or (ONLY_ROW,)
    columns = [(item, _read_column(item, kind, rows, position)) for position, item in enumerate(items, 1)]
    _check_roles(node["columns"], columns, needs_default)
    _check_references(columns)
    caveats = read_texts(node["caveats"], most=10, longest=1000)
    return CircularTable(tuple(column for _, column in columns), caveats, phases)


def read_texts(node: Node, most: int, longest: int) -> tuple[str, ...]:
    """Reads a list of texts, and leaves out the empty ones."""
    texts = [item.text(longest) for item in node.items(most)]
    return tuple(text for text in texts if text)


def _read_rows(node: Node) -> dict[str, tuple[str, ...]]:
    """Each row of a width table, with its phases."""
    if not node.given:
        return DEFAULT_ROWS
    if not isinstance(node.value, dict) or not 0 < len(node.value) <= len(ALL_PHASES):
        node.refuse(
            f"Give 1 to {len(ALL_PHASES)} rows, each with its phases, like {{A: [opening, electronic]}}."
        )
        return {}
    rows: dict[str, tuple[str, ...]] = {}
    for row in node.value:
        if not (isinstance(row, str) and _ROW.fullmatch(row)):
            node.refuse(
                f"{quoted(row)} is not a row's name. Use up to 20 letters, digits, spaces and hyphens."
            )
            continue
        phases = read_phases(node[row])
        for other, served in rows.items():
            twice = [phase for phase in phases if phase in served]
            if twice:
                node[row].refuse(f"Row {other} already serves {listed(twice)}. Give each phase one row.")
        rows[row] = phases
    return in_row_order(rows)


def _read_column(node: Node, kind: str, rows: tuple[str, ...], position: int) -> Column:
    flags = ["default", "leaps", "breaker"] if kind == WIDTH else ["default"]
    if not node.has_only(["number", *flags, "classes", "groups", "starts", "rows"]):
        return Column(position, {})
    default, leaps, breaker = (bool(node[f].optional(parse_yes_no)) for f in ("default", "leaps", "breaker"))
    rows = rows if node["rows"].has_only(rows) else ()
    column = Column(
        number=node["number"].optional(whole_number(99)) or position,
        rows={row: _read_cell(node["rows"][row], kind, breaker) for row in rows},
        default=default,
        leaps=leaps,
        breaker=breaker,
        classes=_read_members(node["classes"]),
        groups=read_texts(node["groups"], most=50, longest=40),
        starts=node["starts"].optional(parse_date),
    )
    names_something = default or leaps or bool(column.classes or column.groups)
    if breaker and names_something:
        node.refuse("A breaker column applies to every stock and ETF. Remove its classes and other marks.")
    if not breaker and not names_something and node["classes"].is_valid:
        node["classes"].refuse(f"Column {column.number} applies to nothing. Name a class, or remove it.")
    return column


def _read_members(node: Node) -> tuple[Member, ...]:
    members = [_read_member(item) for item in node.items(10_000)]
    return tuple(member for member in members if member)


def _read_member(node: Node) -> Member | None:
    is_mapping = isinstance(node.value, dict) and node.has_only(["symbol", "starts", "through"])
    symbol = (node["symbol"] if is_mapping else node).required(parse_symbol)
    starts = node["starts"].optional(parse_date)
    through = node["through"].optional(parse_date)
    if starts and through and through < starts:
        node["through"].refuse(f"{long_date(through)} is before the start. Give a later day.")
    return Member(symbol, starts, through) if symbol else None


def _read_cell(node: Node, table: str, breaker: bool) -> Cell:
    if breaker:
        return _read_breaker_cell(node)
    kinds = kinds_for(table)
    if refuse_other_kinds(node, kinds) or not node.has_only([*amount_fields(kinds), "of"]):
        return Cell()
    amount = read_amount(node, kinds)
    if node.path not in node.errors and node["multiple"].given != node["of"].given:
        node["of"].refuse("A multiple needs the column that it multiplies; nothing else takes one.")
    return Cell(value=amount, of=node["of"].optional(whole_number(99)))


def _read_breaker_cell(node: Node) -> Cell:
    if not node.has_only(["multiple"]):
        return Cell()
    multiple = node["multiple"].required(parse_multiple)
    if multiple is not None and multiple < 1:
        node["multiple"].refuse(f"A breaker never narrows a width. Give 1 or more, not {plain(multiple)}.")
    return Cell(multiple=multiple)


def _check_roles(node: Node, columns: list[tuple[Node, Column]], needs_default: bool) -> None:
    """Checks the number of default and breaker columns, and that no two columns share a number."""
    defaults = sum(column.default for _, column in columns)
    if defaults > 1 or (columns and needs_default and not defaults):
        node.refuse("Mark exactly one column as the default, for the classes that no other names.")
    if sum(column.breaker for _, column in columns) > 1:
        node.refuse("There is more than one breaker column. Keep one.")
    seen: set[int] = set()
    for item, column in columns:
        if column.number in seen:
            item["number"].refuse(f"There is already a column {column.number}. Give this one another number.")
        seen.add(column.number)


def _check_references(columns: list[tuple[Node, Column]]) -> None:
    """Checks that each multiple leads to a column with figures of its own."""
    by_number = {column.number: column for _, column in columns if not column.breaker}
    for item, column in columns:
        for row, cell in column.rows.items():
            place = item["rows"][row]["of"]
            if cell.of is not None and cell.of not in by_number:
                place.refuse(f"There is no column {cell.of} with figures to multiply. Name another.")
            target, visited = cell.of, set()
            while target in by_number and target not in visited and target != column.number:
                visited.add(target)
                target = by_number[target].rows.get(row, Cell()).of
            if target == column.number:
                place.refuse(
                    f"Column {column.number} refers to itself. Name a column with figures of its own."
                )
