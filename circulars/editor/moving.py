"""Moves a class to another column of the table being edited."""

from circulars.clock import ONE_DAY
from circulars.document.write import Data
from circulars.editor.reading import Sent
from circulars.series import parse_symbol
from core.dates import parse_date
from core.shapes import Node
from core.values import BadValue


def move_class(columns: list[Data], sent: Sent) -> None:
    """With a date, the class stays where it is until then."""
    node = Node(sent.texts(["symbol", "to", "starts"]), sent.path.rstrip("."))
    symbol, starts = node["symbol"].required(parse_symbol), node["starts"].optional(parse_date)
    target = next((c for c in columns if str(c["number"]) == sent.text("to") and not c.get("breaker")), None)
    if target is None:
        node["to"].refuse("Choose a column that holds classes.")
    node.raise_mistakes()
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
    """In a form that sorts."""
    try:
        return str(parse_date(typed))
    except BadValue:
        return otherwise
