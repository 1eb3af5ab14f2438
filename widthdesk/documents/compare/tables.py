"""Two tables of one kind, compared column by column."""

from collections.abc import Iterable, Iterator

from widthdesk.documents.compare.cells import compare_cells
from widthdesk.documents.compare.changes import HEADING, DocumentChange, Place
from widthdesk.documents.parts import ONLY_ROW, WIDTH, CircularTable, Column, Member
from widthdesk.values.dates import long_date
from widthdesk.values.terms import PHASE_WORDS
from widthdesk.values.text import listed


def compare_tables(kind: str, old: CircularTable | None, new: CircularTable | None) -> list[DocumentChange]:
    changes = _changes(kind, old, new) if old and new else list(_whole_table(kind, old, new))
    if kind == WIDTH:
        return changes
    return [DocumentChange(f"{kind.upper()}: {change.text}", change.old, change.new) for change in changes]


def _whole_table(kind: str, old: CircularTable | None, new: CircularTable | None) -> Iterator[DocumentChange]:
    if old:
        places = tuple(place for column in old.columns for place in _whole(kind, column))
        yield DocumentChange("The table is removed, so the circular no longer sets this limit.", old=places)
    if new:
        yield DocumentChange("The table is added.")
        yield from _columns(kind, CircularTable(()), new, {})


def _changes(kind: str, old: CircularTable, new: CircularTable) -> list[DocumentChange]:
    successor = _pair_columns(old, new)
    changes = [*_rows(old, new), *_columns(kind, old, new, successor), *_moves(kind, old, new, successor)]
    for number, next_number in successor.items():
        before, after = old.column(number), new.column(next_number)
        if before.starts != after.starts:
            start = f"on {long_date(after.starts)}" if after.starts else "with the circular"
            changes.append(
                DocumentChange(
                    f"Column {next_number} starts {start}.", new=(Place(kind, next_number, HEADING),)
                )
            )
        for rows, where in _row_pairs(old, new):
            changes += (
                DocumentChange(
                    f"Column {next_number}{where}: {words}.",
                    (Place(kind, number, rows[0], bids),),
                    (Place(kind, next_number, rows[1], bids),),
                )
                for words, bids in compare_cells(old, before, new, after, rows=rows, successor=successor)
            )
    changes += (
        DocumentChange(f"A caveat is added: {text}") for text in new.caveats if text not in old.caveats
    )
    changes += (
        DocumentChange(f"A caveat is removed: {text}") for text in old.caveats if text not in new.caveats
    )
    return changes


def _row_pairs(old: CircularTable, new: CircularTable) -> Iterator[tuple[tuple[str, str], str]]:
    """Each old and new row that share a phase, with words for the place: the row, or else those phases."""
    if not new.phases:
        yield (ONLY_ROW, ONLY_ROW), ""
    for row, phases in new.phases.items():
        for old_row, old_phases in old.phases.items():
            shared = [phase for phase in phases if phase in old_phases]
            if shared:
                yield (old_row, row), f", row {row}" if phases == old_phases else f", {_in_words(shared)}"


def _in_words(phases: Iterable[str]) -> str:
    return listed([PHASE_WORDS[phase] for phase in phases])


def _rows(old: CircularTable, new: CircularTable) -> Iterator[DocumentChange]:
    """Phases that lose or gain cover, and those that go to another row."""
    for row, phases in old.phases.items():
        lost = [phase for phase in phases if not new.row_for(phase)]
        if lost:
            yield DocumentChange(f"No width is set {_in_words(lost)} any more.", old=_across(old, row))
    for row, phases in new.phases.items():
        gained = [phase for phase in phases if not old.row_for(phase)]
        if gained:
            cells = "; ".join(f"column {c.number}, {c.rows[row].description}" for c in new.columns)
            yield DocumentChange(f"Widths are now set {_in_words(gained)}: {cells}.", new=_across(new, row))
        moved = [phase for phase in phases if old.row_for(phase) not in (row, None)]
        if moved:
            yield DocumentChange(f"Row {row} now sets the widths {_in_words(moved)}.")


def _across(table: CircularTable, row: str) -> tuple[Place, ...]:
    """The places of a whole row."""
    return tuple(Place(WIDTH, column.number, row) for column in table.columns)


def _names(column: Column) -> list[str]:
    """What a column names: LEAPS, classes and groups of funds."""
    names = ["LEAPS"] if column.leaps else []
    names += dict.fromkeys(member.symbol for member in column.classes)
    names += [f"{group} funds" for group in column.groups]
    return names


def _pair_columns(old: CircularTable, new: CircularTable) -> dict[int, int]:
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
    """The places of a whole column."""
    return tuple(Place(kind, column.number, part) for part in (HEADING, *column.rows))


def _columns(
    kind: str, old: CircularTable, new: CircularTable, successor: dict[int, int]
) -> Iterator[DocumentChange]:
    """Columns that are removed, numbered again or added."""
    for column in old.columns:
        if column.number not in successor:
            yield DocumentChange(f"The {_column_name(column)} column is removed.", old=_whole(kind, column))
        elif successor[column.number] != column.number:
            yield DocumentChange(f"Column {column.number} is now column {successor[column.number]}.")
    for column in new.columns:
        if column.number not in successor.values():
            yield DocumentChange(_added_column(column), new=_whole(kind, column))


def _column_name(column: Column) -> str:
    if column.breaker:
        return "breaker"
    return "default" if column.default else listed(_names(column)) or "unused"


def _added_column(column: Column) -> str:
    what = "A breaker column is added" if column.breaker else f"A column is added for {column.heading}"
    start = f", from {long_date(column.starts)}" if column.starts else ""
    cells = {row: cell.description for row, cell in column.rows.items()}
    if len(set(cells.values())) == 1:
        figures = next(iter(cells.values()))
    else:
        figures = "; ".join(f"row {row}, {words}" for row, words in cells.items())
    return f"{what} (column {column.number}{start}): {figures}."


def _columns_naming(table: CircularTable) -> dict[str, dict[int, list[Member]]]:
    """The columns that name each class, group or LEAPS, with the class's entries there."""
    naming: dict[str, dict[int, list[Member]]] = {}
    for column in table.columns:
        for name in _names(column):
            naming.setdefault(name, {})[column.number] = []
        for member in column.classes:
            naming[member.symbol][column.number].append(member)
    return naming


def _moves(
    kind: str, old: CircularTable, new: CircularTable, successor: dict[int, int]
) -> Iterator[DocumentChange]:
    """Classes, groups and LEAPS that go to another column, or get other dates."""
    old_naming, new_naming = _columns_naming(old), _columns_naming(new)
    for name in {**old_naming, **new_naming}:
        before = old_naming.get(name, _default_column(old))
        after = new_naming.get(name, _default_column(new))
        is_plural = name == "LEAPS" or " " in name
        verb = "are" if is_plural else "is"
        old_dates = {successor.get(number): _dates(members) for number, members in before.items()}
        new_dates = {number: _dates(members) for number, members in after.items()}
        if not after:
            text = f"{name} {verb} no longer named, so the standing circular applies."
        elif not before:
            text = f"{name} {verb} now named in {_columns_in_words(after)}."
        elif old_dates.keys() != new_dates.keys():
            origin = listed([f"column {n}" if n in successor else f"the old column {n}" for n in before])
            text = f"{name} {'move' if is_plural else 'moves'} from {origin} to {_columns_in_words(after)}."
        elif old_dates != new_dates:
            undated = "" if any(new_dates.values()) else ", with no date of its own"
            text = f"{name} is in {_columns_in_words(after)}{undated}."
        elif (name in old_naming) != (name in new_naming):
            # It matters to a class that another column takes too, by its group or as LEAPS.
            named = "now" if name in new_naming else "no longer"
            text = f"{name} {verb} {named} named in {_columns_in_words(after)}."
        else:
            continue
        yield DocumentChange(
            text,
            old=tuple(Place(kind, number, HEADING) for number in old_naming.get(name, ())),
            new=tuple(Place(kind, number, HEADING) for number in new_naming.get(name, ())),
        )


def _default_column(table: CircularTable) -> dict[int, list[Member]]:
    return {column.number: [] for column in table.columns if column.default}


def _dates(members: list[Member]) -> str:
    return "".join(str(member).removeprefix(member.symbol) for member in members)


def _columns_in_words(naming: dict[int, list[Member]]) -> str:
    return listed([f"column {number}{_dates(members)}" for number, members in naming.items()])
