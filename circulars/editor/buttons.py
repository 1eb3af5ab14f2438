"""What the editor's buttons do to the data. A button's value is a verb and a path."""

from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from typing import Any

from circulars.editor.form_data import LOWER_EDGES, UPPER_EDGES, FormData
from circulars.review import desk_grants
from widthdesk.documents.parts import TABLE_ROWS
from widthdesk.documents.write import Data, relief_to_data
from widthdesk.exceptions import BadValue
from widthdesk.values.clock import ONE_DAY
from widthdesk.values.dates import parse_date
from widthdesk.values.series import parse_symbol
from widthdesk.values.terms import ALL, OPENING
from widthdesk.values.text import whole_number_or_none
from widthdesk.values.validation import Node

NEW_TERM = {"phases": [OPENING], "series": ALL, "multiple": "2"}


def press(button: str, data: Data, sent: FormData) -> None:
    """Raises BadInput. A button for a part that is no longer there does nothing."""
    # A move that is typed in counts whichever button is pressed, so that saving can't lose it.
    for kind, table in data["tables"].items():
        if sent.text(f"move.{kind}.symbol") or button == f"move:tables.{kind}":
            move_class(table["columns"], sent.under(f"move.{kind}"))
    verb, _, path = button.partition(":")
    with suppress(AttributeError, LookupError, TypeError):
        *steps, last = map(_index_or_key, path.split("."))
        parent: Any = data
        for step in steps:
            parent = parent[step]
        if verb == "remove" and isinstance(last, int):
            _REMOVERS.get(str(steps[-1]), list.pop)(parent, last)
        elif verb == "split" and steps[-1] == "tiers":
            _split_tier(parent, last)
        elif verb == "add":
            parent[last].append(_new(str(last), steps, parent[last], data))
        elif verb == "attach" and isinstance(last, int):
            data["relief"].append(relief_to_data(desk_grants([last])[last]))


def _new(part: str, steps: list[Any], entries: list[Data], data: Data) -> Data:
    if part == "columns":
        rows = {
            row: {"multiple": "2", "of": 1} if entries else {"tiers": [{"width": ""}]}
            for row in TABLE_ROWS[steps[-1]]
        }
        return {
            "number": max((c["number"] for c in entries), default=0) + 1,
            "default": not entries,
            "rows": rows,
        }
    relief = {"classes": [], "starts": data["effective"] or data["issued"], "terms": [NEW_TERM]}
    return deepcopy({"relief": relief, "terms": NEW_TERM | {"phases": []}}[part])


def _split_tier(tiers: list[Data], index: Any) -> None:
    """The new tier comes first, and waits for its upper edge."""
    tier = tiers[index]
    tiers.insert(
        index, {edge: tier.pop(edge) for edge in LOWER_EDGES if edge in tier} | {"width": tier["width"]}
    )


def _remove_tier(tiers: list[Data], index: int) -> None:
    """The next tier takes over its bids; the last one's go to the tier before."""
    del tiers[index]
    if tiers and index == len(tiers):
        tiers[-1] = {edge: price for edge, price in tiers[-1].items() if edge not in UPPER_EDGES}


def _remove_column(columns: list[Data], index: int) -> None:
    """The rest are numbered again. A multiple of the removed column is left to be corrected."""
    del columns[index]
    numbers = {column["number"]: at for at, column in enumerate(columns, 1)}
    for column in columns:
        column["number"] = numbers[column["number"]]
        for cell in column["rows"].values():
            if number := numbers.get(cell.pop("of", None)):
                cell["of"] = number


_REMOVERS: dict[str, Callable[[list[Data], int], object]] = {"tiers": _remove_tier, "columns": _remove_column}


def move_class(columns: list[Data], sent: FormData) -> None:
    """Moves a class to another column. With a date, the class stays where it is until then."""
    node = Node(sent.texts(["symbol", "to", "starts"]), sent.path.rstrip("."))
    symbol, starts = node["symbol"].required(parse_symbol), node["starts"].optional(parse_date)
    target = next((c for c in columns if str(c["number"]) == sent.text("to") and not c.get("breaker")), None)
    if target is None:
        node["to"].refuse("Choose a column that holds classes.")
    node.raise_errors()
    assert target is not None
    for column in columns:
        kept = []
        for member in column.get("classes", []):
            entry = member if isinstance(member, dict) else {"symbol": member}
            if not _is(entry["symbol"], symbol):
                kept.append(member)
            elif starts and _day(entry.get("starts"), "") < str(starts):
                kept.append(entry | {"through": min(_day(entry.get("through"), "9"), str(starts - ONE_DAY))})
        column["classes"] = kept
    if not target["default"]:
        target["classes"].append({"symbol": symbol, "starts": str(starts)} if starts else symbol)


def _is(typed: str, symbol: str | None) -> bool:
    try:
        return parse_symbol(typed) == symbol
    except BadValue:
        return False


def _day(typed: str | None, otherwise: str) -> str:
    """The typed date as ISO text, which sorts."""
    try:
        return str(parse_date(typed))
    except BadValue:
        return otherwise


def _index_or_key(step: str) -> int | str:
    index = whole_number_or_none(step, least=0)
    return step if index is None else index
