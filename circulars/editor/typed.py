"""What is typed beside the data: pasted tiers, a class to move, and rows' new names.

Each counts whichever button is pressed, so that saving can't lose it.
"""

from datetime import date

from circulars.editor.form_data import FormData, amounts_in
from core.typed_classes import parse_class
from widthdesk.documents.write import Data
from widthdesk.exceptions import BadValue
from widthdesk.values.amounts.kinds import amount_fields
from widthdesk.values.clock import ONE_DAY
from widthdesk.values.dates import parse_date
from widthdesk.values.pasted_tiers import parse_tiers
from widthdesk.values.series import parse_symbol
from widthdesk.values.text import quoted
from widthdesk.values.validation import Node

Mistakes = dict[str, list[str]]


def paste_tiers(data: Data, sent: FormData, mistakes: Mistakes) -> None:
    """Puts the tiers that are pasted beside a cell or a term in place of its amount."""
    for path, amount in amounts_in(data):
        tiers = Node(sent.text(f"{path}.paste"), f"{path}.paste", mistakes).optional(parse_tiers)
        if tiers:
            for name in (*amount_fields(), "of"):
                amount.pop(name, None)
            amount["tiers"] = tiers.to_data()


def new_row_names(table: Data, sent: FormData, mistakes: Mistakes) -> dict[str, str]:
    """Each row's name as typed, by the name that its fields have."""
    names: dict[str, str] = {}
    for row in table.get("phases", ()):
        name = sent.text(f"{row}.name") or row
        if name in names.values():
            mistakes[f"{sent.path}{row}.name"] = [f"Two rows are named {quoted(name)}. Rename one."]
        names[row] = name
    return names


def rename_rows(table: Data, names: dict[str, str]) -> None:
    def renamed(by_row: Data) -> Data:
        return {names.get(row, row): value for row, value in by_row.items()}

    table["phases"] = renamed(table["phases"])
    for column in table["columns"]:
        column["rows"] = renamed(column["rows"])


def move_class(columns: list[Data], sent: FormData, mistakes: Mistakes) -> None:
    """Moves a class to another column. With a date, the class stays where it is until then."""
    typed = sent.texts(["symbol", "to"]) | {"starts": sent.date("starts", sent.effective)}
    node = Node(typed, sent.path.rstrip("."), mistakes)
    symbol = node["symbol"].required(parse_class)
    starts = node["starts"].optional(parse_date)
    target = next((c for c in columns if str(c["number"]) == sent.text("to") and not c.get("breaker")), None)
    if target is None:
        node["to"].refuse("Choose a column that holds classes.")
    if target is None or not node.is_valid:
        return
    for column in columns:
        kept = []
        for member in column.get("classes", []):
            entry = member if isinstance(member, dict) else {"symbol": member}
            if not _is_symbol(entry["symbol"], symbol):
                kept.append(member)
            elif starts and _day(entry.get("starts"), date.min) < starts:
                last_day = min(_day(entry.get("through"), date.max), starts - ONE_DAY)
                kept.append(entry | {"through": str(last_day)})
        column["classes"] = kept
    if not target["default"]:
        target["classes"].append({"symbol": symbol, "starts": str(starts)} if starts else symbol)


def _is_symbol(typed: str, symbol: str | None) -> bool:
    try:
        return parse_symbol(typed) == symbol
    except BadValue:
        return False


def _day(typed: str | None, otherwise: date) -> date:
    try:
        return parse_date(typed)
    except BadValue:
        return otherwise
