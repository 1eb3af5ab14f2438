"""The pages' fields. They only draw the form: widthdesk.parameters reads the values."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import QueryDict

from core.forms.base import Form
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.parameters import Parameters, read_parameters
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


def _text(label: str, placeholder: str = "", **attrs: str) -> forms.CharField:
    widget = forms.TextInput({"placeholder": placeholder, "autocomplete": "off", **attrs})
    return forms.CharField(label=label, required=False, widget=widget)


def _price(label: str) -> forms.CharField:
    return _text(label, inputmode="decimal")


def _choice(label: str, *choices: tuple[str, str]) -> forms.CharField:
    return forms.CharField(label=label, required=False, widget=forms.Select(choices=choices))


class WhenForm(Form):
    at = _text("Date", "Now")
    known_at = _text("As known at", "Now")

    def __init__(self, query: QueryDict) -> None:
        super().__init__(initial={name: _as_drawn(self.base_fields.get(name), query[name]) for name in query})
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
    q = _text("Symbol, bid and ask", "KYAK 1.50 2.50", autocapitalize="characters", spellcheck="false")
    expiration = _text("Expiration")
    leaps = _choice("LEAPS", ("", "By expiration"), ("true", "LEAPS"), ("false", "Near term"))
    breaker = _choice(
        "Short sale breaker", ("", "As recorded"), ("true", "In effect"), ("false", "Not in effect")
    )
    type = _choice("Type", ("", "Not given"), ("call", "Call"), ("put", "Put"))
    strike = _price("Strike")
    underlying_bid = _price("Underlying bid")
    underlying_ask = _price("Underlying ask")
    underlying_last = _price("Underlying last sale")
    price = _price("Opening price")
    halo = _choice("HAL-O", ("", "Not active"), ("true", "Active"))
    nbbo_bid = _price("NBBO bid")
    nbbo_ask = _price("NBBO ask")
    booth = _choice("Market orders route to", ("", "PAR"), ("true", "The firm's booth"))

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
    symbol = _text("Class", "All")
