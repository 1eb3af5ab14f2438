"""Two tables of one kind, compared column by column."""

from collections.abc import Iterator

from widthdesk.documents.compare.cells import compare_cells, describe_cell
from widthdesk.documents.compare.changes import HEADING, Change, Place
from widthdesk.documents.parts import ONLY_ROW, WIDTH, Column, Member, Table
from widthdesk.values.dates import long_date
from widthdesk.values.text import listed


def compare_tables(kind: str, old: Table, new: Table) -> list[Change]:
    successor = _pair(old, new)
    changes = [*_columns(kind, old, new, successor), *_moves(kind, old, new, successor)]
    for number, next_number in successor.items():
        before, after = old.column(number), new.column(next_number)
        if before.starts != after.starts:
            start = f"on {long_date(after.starts)}" if after.starts else "with the circular"
            changes.append(
                Change(f"Column {next_number} starts {start}.", new=(Place(kind, next_number, HEADING),))
            )
        for row in after.rows:
            where = f"Column {next_number}" + ("" if row == ONLY_ROW else f", row {row}")
            changes += (
                Change(
                    f"{where}: {words}.",
                    (Place(kind, number, row, bids),),
                    (Place(kind, next_number, row, bids),),
                )
                for words, bids in compare_cells(old, before, new, after, row, successor)
            )
    changes += (Change(f"A caveat is added: {text}") for text in new.caveats if text not in old.caveats)
    changes += (Change(f"A caveat is removed: {text}") for text in old.caveats if text not in new.caveats)
    return changes if kind == WIDTH else [Change(f"{kind.upper()}: {c.text}", c.old, c.new) for c in changes]


def _names(column: Column) -> list[str]:
    symbols = dict.fromkeys(member.symbol for member in column.classes)
    return [*["LEAPS"] * column.leaps, *symbols, *(f"{group} funds" for group in column.groups)]


def _pair(old: Table, new: Table) -> dict[int, int]:
    """Which new column carries on each old one. Numbers count least, since a removal shifts them."""
    candidates = []
    for before in old.columns:
        for after in new.columns:
            if (before.default, before.breaker) == (after.default, after.breaker):
                shared = len(set(_names(before)) & set(_names(after)))
                same_figures, same_number = before.rows == after.rows, before.number == after.number
                if before.default or before.breaker or shared or (same_figures and same_number):
                    rank = (same_figures and same_number, shared, same_figures, same_number)
                    candidates.append((rank, before.number, after.number))
    successor: dict[int, int] = {}
    for _, number, next_number in sorted(candidates, reverse=True):
        if number not in successor and next_number not in successor.values():
            successor[number] = next_number
    return dict(sorted(successor.items()))


def _whole(kind: str, column: Column) -> tuple[Place, ...]:
    return tuple(Place(kind, column.number, part) for part in (HEADING, *column.rows))


def _columns(kind: str, old: Table, new: Table, successor: dict[int, int]) -> Iterator[Change]:
    for column in old.columns:
        name = "breaker" if column.breaker else listed(_names(column))
        if column.number not in successor:
            yield Change(f"The {name} column is removed.", old=_whole(kind, column))
        elif successor[column.number] != column.number:
            yield Change(f"Column {column.number} is now column {successor[column.number]}.")
    for column in new.columns:
        if column.number not in successor.values():
            what = (
                "A breaker column is added" if column.breaker else f"A column is added for {column.heading}"
            )
            cells = {row: describe_cell(cell) for row, cell in column.rows.items()}
            figures = "; ".join(f"row {row}, {words}" for row, words in cells.items())
            figures = next(iter(cells.values())) if len(set(cells.values())) == 1 else figures
            start = f", from {long_date(column.starts)}" if column.starts else ""
            yield Change(f"{what} (column {column.number}{start}): {figures}.", new=_whole(kind, column))


def _homes(table: Table) -> dict[str, dict[int, list[Member]]]:
    """The columns that name each class, group or LEAPS, with the class's entries there."""
    homes: dict[str, dict[int, list[Member]]] = {}
    for column in table.columns:
        for name in _names(column):
            homes.setdefault(name, {})[column.number] = []
        for member in column.classes:
            homes[member.symbol][column.number].append(member)
    return homes


def _moves(kind: str, old: Table, new: Table, successor: dict[int, int]) -> Iterator[Change]:
    old_homes, new_homes = _homes(old), _homes(new)
    old_default, new_default = (next(c.number for c in table.columns if c.default) for table in (old, new))
    for name in {**old_homes, **new_homes}:
        before, after = old_homes.get(name, {old_default: []}), new_homes.get(name, {new_default: []})
        places = (
            tuple(Place(kind, number, HEADING) for number in old_homes.get(name, ())),
            tuple(Place(kind, number, HEADING) for number in new_homes.get(name, ())),
        )
        plural = name == "LEAPS" or " " in name
        if {successor.get(number) for number in before} != set(after):
            origin = listed([f"{'' if n in successor else 'the old '}column {n}" for n in before])
            yield Change(
                f"{name} {'move' if plural else 'moves'} from {origin} to {_placed(after)}.", *places
            )
        elif {successor[n]: _dates(members) for n, members in before.items()} != {
            n: _dates(members) for n, members in after.items()
        }:
            dated = any(map(_dates, after.values()))
            yield Change(
                f"{name} is in {_placed(after)}{'' if dated else ', with no date of its own'}.", *places
            )


def _dates(members: list[Member]) -> str:
    return "".join(str(member).removeprefix(member.symbol) for member in members)


def _placed(homes: dict[int, list[Member]]) -> str:
    return listed([f"column {number}{_dates(members)}" for number, members in homes.items()])
