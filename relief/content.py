"""What a request asks for, read from the fields that the API and the form share."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from circulars.clock import as_moment, day_of, iso, long_moment, parse_day_or_moment
from circulars.directory import class_symbols, current_calendar
from circulars.series import parse_symbol
from circulars.terms import Term, read_terms, terms_to_data
from circulars.trading_days import Through, parse_through
from core.shapes import Node, parse_text
from core.values import BadValue, parse_yes_no, quoted
from relief.models import ReliefRequest

FIELDS = ("classes", "all_classes", "terms", "starts", "through", "explanation", "firm")
MAX_CLASSES = 10_000
MAX_PROSE = 5_000


@dataclass(frozen=True)
class Relief:
    """No classes means all of them, and no start the moment of approval."""

    classes: tuple[str, ...]
    terms: tuple[Term, ...]
    starts_at: datetime | None
    through: Through

    @classmethod
    def of(cls, request: ReliefRequest) -> "Relief":
        return cls(tuple(request.classes), request.parsed_terms, request.starts_at, request.parsed_through)

    def columns(self) -> dict[str, Any]:
        """As a request and a grant both store it."""
        return {
            "classes": list(self.classes),
            "all_classes": not self.classes,
            "terms": terms_to_data(self.terms),
            "starts_at": self.starts_at,
            "through": str(self.through or ""),
        }


def read_content(data: Any, now: datetime) -> dict[str, Any]:
    """A request's columns. Raises BadInput with every mistake."""
    node = Node(data)
    if not isinstance(data, dict):
        node = Node(data, "body")
    if not node.has_only(FIELDS):
        node.raise_mistakes()
    relief = read_relief(node, now)
    explanation = read_prose(node["explanation"], "Say why the relief is needed: the circulars demand it.")
    firm = node["firm"].optional(lambda value: " ".join(_parse_prose(value, 200).split())) or ""
    node.raise_mistakes()
    return relief.columns() | {"explanation": explanation, "firm": firm}


def read_relief(node: Node, now: datetime) -> Relief:
    """Usable only if `node` is sound afterwards."""
    starts_at = node["starts"].optional(parse_moment)
    through = node["through"].optional(parse_through)
    if through and node["starts"].sound:
        calendar = current_calendar()
        if calendar.period_end(through) <= (starts_at or now):
            start = f"the start, {long_moment(starts_at)}" if starts_at else "today"
            node["through"].refuse(
                f"Relief {calendar.describe(through)} would end before {start}. "
                "Give a later end or an earlier start."
            )
    if node["all_classes"].optional(parse_yes_no):
        classes: tuple[str, ...] = ()
        if node["classes"].value:
            node["classes"].refuse("Give a list of classes or all classes, not both.")
    else:
        classes = resolve_classes(read_symbols(node["classes"], required=True), day_of(starts_at or now))
    return Relief(classes, read_terms(node["terms"]), starts_at, through)


def read_symbols(node: Node, required: bool = False) -> list[str]:
    symbols = (item.required(parse_symbol) for item in node.items(MAX_CLASSES, required))
    return [symbol for symbol in symbols if symbol]


def resolve_classes(symbols: list[str], day: date) -> tuple[str, ...]:
    return tuple(dict.fromkeys(class_symbols(symbols, day).values()))


def read_prose(node: Node, if_missing: str = "") -> str:
    """Required, if there is something to say when it is missing."""
    text = node.optional(_parse_prose) or ""
    if if_missing and not text and node.sound:
        node.refuse(if_missing)
    return text


def _parse_prose(value: object, longest: int = MAX_PROSE) -> str:
    if not isinstance(value, str):
        raise BadValue(f"{quoted(value)} is not text. Put it in quotes.")
    return parse_text(value.replace("\r\n", "\n"), longest)


def parse_moment(value: object) -> datetime:
    """A date alone means its start."""
    return as_moment(parse_day_or_moment(value))


def content_data(request: ReliefRequest) -> dict[str, Any]:
    """What `read_content` would read back into the same request."""
    return {
        "classes": request.classes,
        "all_classes": request.all_classes,
        "terms": request.terms,
        "starts": iso(request.starts_at) if request.starts_at else None,
        "through": request.through or None,
        "explanation": request.explanation,
        "firm": request.firm,
    }


def with_changes(data: dict[str, Any], changes: Any) -> Any:
    """Naming classes takes the place of all classes, and the other way round."""
    if not isinstance(changes, dict):
        return changes
    if changes.get("classes"):
        data = data | {"all_classes": False}
    if changes.get("all_classes"):
        data = data | {"classes": []}
    return data | changes
