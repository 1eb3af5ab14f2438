"""What the editor's buttons do to the data. A button's value is a verb and a path."""

from collections.abc import Callable
from contextlib import suppress
from string import ascii_uppercase
from typing import Any

from circulars.editor.form_data import LOWER_EDGES, UPPER_EDGES, FormData, rows_of
from circulars.editor.typed import Mistakes, move_class, new_row_names, paste_tiers, rename_rows
from circulars.review import desk_grants
from widthdesk.documents.carry_over import blank_cell, blank_relief, blank_table
from widthdesk.documents.parts import BANDS, WIDTH
from widthdesk.documents.write import Data, relief_to_data
from widthdesk.exceptions import BadInput
from widthdesk.values.terms import ALL_PHASES, BAND_TABLES


def press(button: str, data: Data, sent: FormData) -> None:
    """Acts on what is typed beside the data, and then on the button.

    Raises BadInput if some of the former is refused. Rows then keep their names, and the button does nothing.
    """
    mistakes: Mistakes = {}
    paste_tiers(data, sent, mistakes)
    for kind, table in data["tables"].items():
        if sent.text(f"move.{kind}.symbol") or button == f"move:tables.{kind}":
            move_class(table["columns"], sent.under(f"move.{kind}"), mistakes)
    names = new_row_names(data["tables"].get(WIDTH, {}), sent.under(f"tables.{WIDTH}.phases"), mistakes)
    if mistakes:
        raise BadInput(mistakes)
    verb, _, path = button.partition(":")
    # A button for a part that is no longer there does nothing. Nor is a tier there, once it is pasted over.
    if not sent.text(f"{path.rpartition('.tiers.')[0]}.paste"):
        with suppress(AttributeError, LookupError, TypeError, ValueError):
            _act(verb, path.split("."), data, names)
    if names:
        rename_rows(data["tables"][WIDTH], names)


def _act(verb: str, steps: list[str], data: Data, row_names: dict[str, str]) -> None:
    tables = data["tables"]
    match verb, *steps:
        case "add", "tables", kind if data["chain"] == BANDS and kind in BAND_TABLES:
            tables.setdefault(kind, blank_table({}, default="days" not in data))
        case "remove", "tables", kind if len(tables) > 1:
            del tables[kind]
        case "add", "tables", kind, "phases":
            _add_row(tables[kind], taken={*row_names, *row_names.values()})
        case "remove", "tables", kind, "phases", row if len(tables[kind]["phases"]) > 1:
            del tables[kind]["phases"][row]
            for column in tables[kind]["columns"]:
                del column["rows"][row]
        case "add", "tables", kind, "columns":
            _add_column(tables[kind], kind, needs_default="days" not in data)
        case "add", "relief":
            data["relief"].append(blank_relief(data["chain"], data["effective"] or data["issued"]))
        case "add", "relief", at, "terms":
            term = blank_relief(data["chain"], "")["terms"][0]
            data["relief"][int(at)]["terms"].append(term | {"phases": []})
        case "attach", grant:
            data["relief"].append(relief_to_data(desk_grants([int(grant)])[int(grant)]))
        case "split", *_, "tiers", at if at.isdigit():
            _split_tier(_part(data, steps[:-1]), int(at))
        case "remove", *_, part, at if at.isdigit():
            _REMOVERS.get(part, list.pop)(_part(data, steps[:-1]), int(at))


def _part(part: Any, steps: list[str]) -> Any:
    """The part of the data at a path."""
    for step in steps:
        part = part[int(step) if isinstance(part, list) else step]
    return part


def _add_row(table: Data, taken: set[str]) -> None:
    if len(table["phases"]) < len(ALL_PHASES):
        row = next(letter for letter in ascii_uppercase if letter not in taken)
        table["phases"][row] = []
        for column in table["columns"]:
            column["rows"][row] = {"multiple": ""} if column.get("breaker") else blank_cell()


def _add_column(table: Data, kind: str, needs_default: bool) -> None:
    columns = table["columns"]
    rows = {row: {"multiple": "2", "of": 1} if columns else blank_cell() for row in rows_of(table, kind)}
    number = max((column["number"] for column in columns), default=0) + 1
    columns.append({"number": number, "default": needs_default and not columns, "rows": rows})


def _split_tier(tiers: list[Data], index: int) -> None:
    """Splits a tier in two. The new one comes first, and waits for its upper edge."""
    tier = tiers[index]
    tiers.insert(
        index, {edge: tier.pop(edge) for edge in LOWER_EDGES if edge in tier} | {"width": tier["width"]}
    )


def _remove_tier(tiers: list[Data], index: int) -> None:
    """Removes a tier. The next one takes over its bids; the last one's go to the tier before."""
    tiers.pop(index)
    if tiers and index == len(tiers):
        tiers[-1] = {edge: price for edge, price in tiers[-1].items() if edge not in UPPER_EDGES}


def _remove_column(columns: list[Data], index: int) -> None:
    """Removes a column, and numbers the rest again. A multiple of it is left to be corrected."""
    columns.pop(index)
    numbers = {column["number"]: at for at, column in enumerate(columns, 1)}
    for column in columns:
        column["number"] = numbers[column["number"]]
        for cell in column["rows"].values():
            number = numbers.get(cell.pop("of", None))
            if number:
                cell["of"] = number


_REMOVERS: dict[str, Callable[[list[Data], int], object]] = {"tiers": _remove_tier, "columns": _remove_column}
