"""The forms of the lookup pages. They only draw the fields: widthdesk.parameters reads the values."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone

from core.exchanges import exchange_query, offered_exchanges
from core.forms.base import Form, ParsedField
from lookup.forms.fields import choice_field, fields_of, text_field
from lookup.pages.suggestions import ANY_CLASS, examples
from relief.forms.pasted_classes import parse_symbols
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.parameters import (
    APR,
    OEPW,
    WHEN,
    WIDTH,
    Parameters,
    Values,
    at_of,
    known_at_of,
    read_parameters,
)
from widthdesk.values.clock import NEVER
from widthdesk.values.relative_dates import spelled_out
from widthdesk.values.series import OPTION_TYPES
from widthdesk.values.terms import PHASE_NAMES, parse_phase
from widthdesk.values.text import parse_choice, parse_yes_no

# A title, the names of its fields, and a hint.
FieldGroup = tuple[str, list[str], str]
SERIES_GROUPS: list[FieldGroup] = [
    ("LEAPS and breaker", ["expiration", "leaps", "breaker"], ""),
    (
        "Underlying",
        ["type", "strike", "underlying_bid", "underlying_ask", "underlying_last"],
        "Give the underlying's quote on its primary market; for an index, the exchange's calculated one.",
    ),
]
FLOOR_FIELDS = ["halo", "nbbo_bid", "nbbo_ask", "booth"]
KNOWN_AT_GROUP: FieldGroup = ("As known at", ["known_at"], "Answers from what was on record by then.")
CLASSES_BOX = forms.TextInput({"placeholder": "All", "autocomplete": "off", "autocapitalize": "characters"})


class WhenForm(Form):
    """A public page's `at` and `known_at`. `given` has what was typed, and `mistakes` its errors."""

    parameters: Parameters = WHEN

    def __init__(self, query: QueryDict, book: Rulebook) -> None:
        super().__init__()
        self.book = book
        self.fields |= fields_of(self.parameters, autocomplete="off")
        # The page has its exchange already.
        self.fields.pop("exchange", None)
        # The address to share has them in this order.
        self.order_fields([*WHEN, *self.base_fields])
        self.initial = {name: _as_choice(self.fields.get(name), query[name]) for name in query}
        self.given = {name: str(query[name]) for name in self.fields if str(query.get(name, "")).strip()}
        for name in self.given.keys() & {"at", "known_at"}:
            self.given[name] = spelled_out(self.given[name], book.clock.day_of(timezone.now()))
        self.mistakes: dict[str, list[str]] = {}

    def read(self, parameters: Parameters, extra: Mapping[str, str] | None = None) -> dict[str, Any] | None:
        """Reads the values. None if there are errors, which are then kept in `mistakes`.

        Times are placed in the page's zone, so the values ask every exchange about the same instant.
        """
        given = {name: value for name, value in {**self.given, **(extra or {})}.items() if name in parameters}
        try:
            values = read_parameters(parameters, given)
            if "known_at" in values:
                values.setdefault("at", values["known_at"])
                values["known_at"] = known_at_of(values, self.book.clock)
            if isinstance(values.get("at"), datetime):
                values["at"] = at_of(values, self.book.clock, NEVER)
        except BadInput as bad:
            self.mistakes |= bad.errors
            return None
        return values

    def query(self, *names: str) -> dict[str, str]:
        """What a link needs to keep the page's exchange and these fields; with no names, every field."""
        kept = {name: value for name, value in self.given.items() if name in names or not names}
        return kept | exchange_query(self.book.exchange.code)

    def query_on(self, other: Rulebook, values: Values) -> dict[str, str]:
        """The same question for another exchange's page. In another zone, its times need their offsets."""
        clock = self.book.clock
        query = dict(self.given)
        if other.clock != clock:
            for name in WHEN:
                when = values.get(name)
                if isinstance(when, datetime):
                    query[name] = clock.iso(when)
                elif when:
                    query[name] = str(when)
        return query | exchange_query(other.exchange.code)


def _as_choice(field: forms.Field | None, value: Any) -> Any:
    """A value as the field's list of choices spells it. A shared URL may spell it otherwise."""
    if field is None or not isinstance(field.widget, forms.Select):
        return value
    with suppress(BadValue):
        return "true" if parse_yes_no(value) else "false"
    with suppress(BadValue):
        return parse_choice(value, OPTION_TYPES)
    with suppress(BadValue):
        return parse_phase(value)
    return value


class LookupForm(WhenForm):
    parameters = WIDTH | OEPW | APR
    q = text_field("Symbol, bid and ask", autocomplete="off", autocapitalize="characters", spellcheck="false")
    phase = choice_field("Compare exchanges in", {"": "Every phase", **PHASE_NAMES})

    def __init__(self, query: QueryDict, book: Rulebook) -> None:
        super().__init__(query, book)
        symbol = next((example["query"]["q"].split()[0] for example in examples(book)), ANY_CLASS)
        self.fields["q"].widget.attrs["placeholder"] = f"{symbol} 1.50 2.50"
        booth = APR["booth"]
        route = book.exchange.out_of_range_route or "The usual route"
        self.fields["booth"] = choice_field(booth.label, {"": route, **(booth.words or {})})
        self.compares = len(offered_exchanges(book)) > 1
        if not self.compares:
            self.given.pop("phase", None)

    def groups(self) -> list[dict[str, Any]]:
        """The fields that stay folded away until they are used."""
        groups = [*SERIES_GROUPS]
        # These are only known to exist on an exchange whose routing is known.
        if self.book.exchange.out_of_range_route or self.given.keys() & FLOOR_FIELDS:
            groups.append(("Opening price, HAL-O and routing", ["price", *FLOOR_FIELDS], ""))
        elif "oepw" in self.book.editions.latest.scopes:
            groups.append(("Opening price", ["price"], ""))
        if self.compares:
            groups.append(("One phase", ["phase"], ""))
        return [
            {
                "title": title,
                "hint": hint,
                "fields": [self[name] for name in names],
                "in_use": self.given.keys() & names,
            }
            for title, names, hint in [*groups, KNOWN_AT_GROUP]
        ]


class ReliefListForm(WhenForm):
    classes = forms.CharField(required=False, max_length=3_000, widget=CLASSES_BOX)
    # Links may name one class, root or series with this.
    symbol = text_field("Class", autocomplete="off")

    def read_all(self) -> dict[str, Any] | None:
        """Reads the values, with every symbol asked about in `classes`. None if there are errors."""
        values = self.read({**WHEN, "symbol": WIDTH["symbol"]._replace(required=False)})
        try:
            classes = parse_symbols(self.given.get("classes", ""), timezone.localdate())
        except BadValue as error:
            self.mistakes["classes"] = [str(error)]
            return None
        if values is None:
            return None
        if "symbol" in values:
            classes.append(values["symbol"].root)
        return values | {"classes": classes}


class ChangesForm(Form):
    classes = ParsedField(
        lambda text: parse_symbols(text, timezone.localdate()),
        required=False,
        max_length=3_000,
        widget=CLASSES_BOX,
    )

    def clean_classes(self) -> list[str]:
        return list(dict.fromkeys(self.cleaned_data["classes"] or ()))
