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
from widthdesk.values.amounts import AMOUNT_FIELDS, read_amount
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
    return partial(parse_whole_number, most=most)


def read_table(node: Node, kind: str, needs_default: bool = True) -> CircularTable:
    if not node.has_only(["columns", "caveats", *["phases"] * (kind == WIDTH)]):
        return CircularTable(())
    phases = _read_rows(node["phases"]) if kind == WIDTH else {}
    if not node["phases"].is_valid:
        return CircularTable(())
    items, rows = node["columns"].items(MAX_COLUMNS, required=True), tuple(phases) or (ONLY_ROW,)
    columns = [(item, _read_column(item, kind, rows, position)) for position, item in enumerate(items, 1)]
    _check_roles(node["columns"], columns, needs_default)
    _check_references(columns)
    caveats = tuple(filter(None, (caveat.text(1000) for caveat in node["caveats"].items(10))))
    return CircularTable(tuple(column for _, column in columns), caveats, phases)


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
            if twice := [phase for phase in phases if phase in served]:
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
        rows={row: _read_cell(node["rows"][row], breaker) for row in rows},
        default=default,
        leaps=leaps,
        breaker=breaker,
        classes=tuple(filter(None, map(_read_member, node["classes"].items(10_000)))),
        groups=tuple(filter(None, (group.text(40) for group in node["groups"].items(50)))),
        starts=node["starts"].optional(parse_date),
    )
    names_something = default or leaps or bool(column.classes or column.groups)
    if breaker and names_something:
        node.refuse("A breaker column applies to every stock and ETF. Remove its classes and other marks.")
    if not breaker and not names_something and node["classes"].is_valid:
        node["classes"].refuse(f"Column {column.number} applies to nothing. Name a class, or remove it.")
    return column


def _read_member(node: Node) -> Member | None:
    is_mapping = isinstance(node.value, dict) and node.has_only(["symbol", "starts", "through"])
    symbol = (node["symbol"] if is_mapping else node).required(parse_symbol)
    starts, through = node["starts"].optional(parse_date), node["through"].optional(parse_date)
    if starts and through and through < starts:
        node["through"].refuse(f"{long_date(through)} is before the start. Give a later day.")
    return Member(symbol, starts, through) if symbol else None


def _read_cell(node: Node, breaker: bool) -> Cell:
    if not node.has_only(["multiple"] if breaker else [*AMOUNT_FIELDS, "of"]):
        return Cell()
    if breaker:
        multiple = node["multiple"].required(parse_multiple)
        if multiple is not None and multiple < 1:
            node["multiple"].refuse(
                f"A breaker never narrows a width. Give 1 or more, not {plain(multiple)}."
            )
        return Cell(multiple=multiple)
    amount = read_amount(node)
    if node.path not in node.errors and node["multiple"].given != node["of"].given:
        node["of"].refuse("A multiple needs the column that it multiplies; nothing else takes one.")
    return Cell(**amount, of=node["of"].optional(whole_number(99)))


def _check_roles(node: Node, columns: list[tuple[Node, Column]], needs_default: bool) -> None:
    if columns and not needs_default <= sum(column.default for _, column in columns) <= 1:
        node.refuse("Mark exactly one column as the default, for the classes that no other names.")
    if sum(column.breaker for _, column in columns) > 1:
        node.refuse("There is more than one breaker column. Keep one.")
    seen: set[int] = set()
    for item, column in columns:
        if column.number in seen:
            item["number"].refuse(f"There is already a column {column.number}. Give this one another number.")
        seen.add(column.number)


def _check_references(columns: list[tuple[Node, Column]]) -> None:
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
