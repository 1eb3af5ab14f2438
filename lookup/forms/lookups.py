"""The forms of the lookup pages. They only draw the fields: widthdesk.parameters reads the values."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import QueryDict

from core.forms.base import Form
from lookup.forms.fields import fields_of, text_field
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.parameters import APR, OEPW, WHEN, WIDTH, Parameters, read_parameters
from widthdesk.values.series import OPTION_TYPES
from widthdesk.values.text import parse_choice, parse_yes_no

FOLDED = [
    ("LEAPS and breaker", ["expiration", "leaps", "breaker"], ""),
    (
        "Underlying",
        ["type", "strike", "underlying_bid", "underlying_ask", "underlying_last"],
        "Give the underlying's quote on its primary market; for an index, the exchange's calculated one.",
    ),
    ("Opening price, HAL-O and routing", ["price", "halo", "nbbo_bid", "nbbo_ask", "booth"], ""),
    ("As known at", ["known_at"], "Answers from what was on record by then."),
]


class WhenForm(Form):
    parameters: Parameters = WHEN

    def __init__(self, query: QueryDict) -> None:
        super().__init__()
        self.fields |= fields_of(self.parameters, autocomplete="off")
        # The address to share has them in this order.
        self.order_fields([*WHEN, *self.base_fields])
        self.initial = {name: _as_drawn(self.fields.get(name), query[name]) for name in query}
        self.given = {name: str(query[name]) for name in self.fields if str(query.get(name, "")).strip()}
        self.mistakes: dict[str, list[str]] = {}

    def read(self, parameters: Parameters, extra: Mapping[str, str] | None = None) -> dict[str, Any] | None:
        """The values, or None if there are errors, which are then kept for the page."""
        given = {name: value for name, value in {**self.given, **(extra or {})}.items() if name in parameters}
        try:
            return read_parameters(parameters, given)
        except BadInput as bad:
            self.mistakes |= bad.errors
            return None


def _as_drawn(field: forms.Field | None, value: Any) -> Any:
    """A shared URL may spell a choice otherwise than the list does."""
    if field is None or not isinstance(field.widget, forms.Select):
        return value
    try:
        return str(parse_yes_no(value)).lower()
    except BadValue:
        try:
            return parse_choice(value, OPTION_TYPES)
        except BadValue:
            return value


class LookupForm(WhenForm):
    parameters = WIDTH | OEPW | APR
    q = text_field(
        "Symbol, bid and ask",
        "KYAK 1.50 2.50",
        autocomplete="off",
        autocapitalize="characters",
        spellcheck="false",
    )

    def groups(self) -> list[dict[str, Any]]:
        """The fields that stay folded away until they are used."""
        return [
            {
                "title": title,
                "hint": hint,
                "fields": [self[name] for name in names],
                "in_use": self.given.keys() & names,
            }
            for title, names, hint in FOLDED
        ]


class ReliefListForm(WhenForm):
    symbol = text_field("Class", "All", autocomplete="off")
