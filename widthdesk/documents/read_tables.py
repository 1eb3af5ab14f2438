"""The tables of a circular, from plain data."""

from collections.abc import Callable
from functools import partial

from widthdesk.documents.parts import TABLE_ROWS, WIDTH, Cell, Column, Member, Table
from widthdesk.values.dates import long_date, parse_date
from widthdesk.values.money import plain
from widthdesk.values.series import parse_symbol
from widthdesk.values.text import parse_whole_number, parse_yes_no
from widthdesk.values.tiers import parse_multiple, parse_width, read_tiers
from widthdesk.values.validation import Node

MAX_COLUMNS = 30


def whole_number(most: int) -> Callable[[object], int]:
    return partial(parse_whole_number, most=most)


def read_table(node: Node, kind: str) -> Table:
    if not node.has_only(["columns", "caveats"]):
        return Table(())
    items = node["columns"].items(MAX_COLUMNS, required=True)
    columns = [(item, _read_column(item, kind, position)) for position, item in enumerate(items, 1)]
    _check_roles(node["columns"], columns)
    _check_references(columns)
    caveats = tuple(filter(None, (caveat.text(1000) for caveat in node["caveats"].items(10))))
    return Table(tuple(column for _, column in columns), caveats)


def _read_column(node: Node, kind: str, position: int) -> Column:
    flags = ["default", "leaps", "breaker"] if kind == WIDTH else ["default"]
    if not node.has_only(["number", *flags, "classes", "groups", "starts", "rows"]):
        return Column(position, {})
    default, leaps, breaker = (bool(node[f].optional(parse_yes_no)) for f in ("default", "leaps", "breaker"))
    rows = TABLE_ROWS[kind] if node["rows"].has_only(TABLE_ROWS[kind]) else ()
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
    if not node.has_only(["multiple"] if breaker else ["tiers", "width", "multiple", "of"]):
        return Cell()
    if breaker:
        multiple = node["multiple"].required(parse_multiple)
        if multiple is not None and multiple < 1:
            node["multiple"].refuse(
                f"A breaker never narrows a width. Give 1 or more, not {plain(multiple)}."
            )
        return Cell(multiple=multiple)
    if sum(node[form].given for form in ("tiers", "width", "multiple")) != 1:
        node.refuse("Give exactly one of tiers, width and multiple.")
    elif node["multiple"].given != node["of"].given:
        node["of"].refuse("A multiple needs the column that it multiplies; nothing else takes one.")
    return Cell(
        tiers=read_tiers(node["tiers"]) if node["tiers"].given else None,
        width=node["width"].optional(parse_width),
        multiple=node["multiple"].optional(parse_multiple),
        of=node["of"].optional(whole_number(99)),
    )


def _check_roles(node: Node, columns: list[tuple[Node, Column]]) -> None:
    if columns and sum(column.default for _, column in columns) != 1:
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
