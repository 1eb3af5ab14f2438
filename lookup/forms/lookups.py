"""The forms of the lookup pages. They only draw the fields: widthdesk.parameters reads the values."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from itertools import takewhile
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django import forms
from django.http import QueryDict
from django.utils import timezone

from core.exchanges import exchange_query, offered_exchanges
from core.forms.base import Form, ParsedField
from core.typed_classes import parse_classes
from lookup.forms.fields import DATE_FIELDS, choice_field, fields_of, text_field
from lookup.forms.leftovers import sort_out
from lookup.pages.box import doubt_about_box, split_box
from lookup.pages.suggestions import ANY_CLASS, examples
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
from widthdesk.values.class_lists import read_classes, refuse_several
from widthdesk.values.clock import NEVER
from widthdesk.values.relative_dates import is_now
from widthdesk.values.series import BLOOMBERG_WORDS, OPTION_TYPES, parse_series
from widthdesk.values.terms import PHASE_NAMES, parse_phase
from widthdesk.values.text import parse_choice, parse_yes_no

# The parameters that are typed together in the page's one box, `q`.
IN_THE_BOX = ("symbol", "bid", "ask")
ALWAYS_SHOWN = ("q", "at")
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
        self.mistakes: dict[str, list[str]] = {}
        self._spell_out_dates()

    def local_now(self) -> datetime:
        return self.book.clock.local(timezone.now())

    def _spell_out_dates(self) -> None:
        if is_now(self.given.get("at", "")) and "known_at" not in self.given:
            # Left out, it stays now in a bookmark.
            del self.given["at"]
        # An expiration's field looks here for the day asked about.
        self.cleaned_data = self.given
        for name in DATE_FIELDS:
            if name in self.given:
                field: Any = self[name].field
                self.given[name] = field.spell_out(self.given[name])
        self.given = {name: text for name, text in self.given.items() if text}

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


class Override(NamedTuple):
    """A field that bears on the answer besides the box: its value in words, and the query without it."""

    label: str
    value: str
    query_without: str


class LookupForm(WhenForm):
    """The box and its extra fields. A `live` form is sent as it is typed in."""

    parameters = WIDTH | OEPW | APR
    q = text_field("Symbol, bid and ask", autocomplete="off", autocapitalize="characters", spellcheck="false")
    phase = choice_field("Compare exchanges in", {"": "Every phase", **PHASE_NAMES})

    def __init__(self, query: QueryDict, book: Rulebook, live: bool = False) -> None:
        super().__init__(_with_box(query), book)
        symbol = next((example["query"]["q"].split()[0] for example in examples(book)), ANY_CLASS)
        self.fields["q"].widget.attrs["placeholder"] = f"{symbol} 1.50 2.50"
        booth = APR["booth"]
        route = book.exchange.out_of_range_route or "The usual route"
        self.fields["booth"] = choice_field(booth.label, {"": route, **(booth.words or {})})
        if not self.compares():
            self.given.pop("phase", None)
        self.was_sent = "given_for" in query
        self.box = self._split_box()
        unfinished = live and "bid" not in self.box
        note = str(query["given_for"]) if self.was_sent else None
        leftovers, self.given_for = sort_out(note, self.box.get("symbol", ""), self.initial, unfinished)
        # The leftovers' values, by name.
        self.cleared = {name: self.initial.pop(name) for name in leftovers}
        for name in leftovers:
            self.given.pop(name, None)

    def compares(self) -> bool:
        return len(offered_exchanges(self.book)) > 1

    def _split_box(self) -> dict[str, str]:
        text = self.given.get("q", "")
        try:
            leading_words = " ".join(takewhile(_has_no_digit, text.split()))
            refuse_several(BLOOMBERG_WORDS.sub("", leading_words), self.book)
            return split_box(text)
        except BadValue as error:
            self.mistakes["q"] = [str(error)]
            return {}

    def read_all(self) -> dict[str, Any] | None:
        """Reads the box and the other fields. None if there are errors."""
        optional = {name: each._replace(required=False) for name, each in self.parameters.items()}
        values = self.read(optional, self.box)
        for name in IN_THE_BOX:
            for text in self.mistakes.pop(name, []):
                self.mistakes.setdefault("q", []).append(f"{name.title()}: {text}")
        return None if self.mistakes else values

    def doubt(self) -> str:
        return doubt_about_box(self.given.get("q", ""))

    def overrides(self) -> list[Override]:
        """Whatever is given besides the box and the date."""
        overrides = []
        for name, value in self.given.items():
            if name not in ALWAYS_SHOWN:
                field = self.fields[name]
                words = dict(getattr(field, "choices", ())).get(self.initial[name], value)
                rest = {other: text for other, text in self.query().items() if other != name}
                overrides.append(Override(str(field.label), words, urlencode(rest)))
        return overrides

    def query_without_overrides(self) -> str:
        return urlencode(self.query(*ALWAYS_SHOWN))

    def cleared_labels(self) -> list[str]:
        return [str(self.fields[name].label) for name in self.cleared]

    def cleared_query(self) -> str:
        return urlencode(self.cleared)

    def field_groups(self) -> list[FieldGroup]:
        groups = [*SERIES_GROUPS]
        # These are only known to exist on an exchange whose routing is known.
        if self.book.exchange.out_of_range_route or self.given.keys() & FLOOR_FIELDS:
            groups.append(("Opening price, HAL-O and routing", ["price", *FLOOR_FIELDS], ""))
        elif "oepw" in self.book.editions.latest.scopes or "price" in self.given:
            groups.append(("Opening price", ["price"], ""))
        if self.compares():
            groups.append(("One phase", ["phase"], ""))
        if "known_at" in self.fields:
            groups.append(KNOWN_AT_GROUP)
        return groups

    def groups(self) -> list[dict[str, Any]]:
        """The fields that stay folded away until they are used.

        What a link gives leaves them folded, since open ones would push the answer off a phone's screen.
        """
        unfolded = {*self.mistakes, *self.given} if self.was_sent else set(self.mistakes)
        return [
            {
                "title": title,
                "hint": hint,
                "fields": [self[name] for name in names],
                "open": unfolded.intersection(names),
            }
            for title, names, hint in self.field_groups()
        ]


class TrialLookupForm(LookupForm):
    """A lookup under a draft, which is of one exchange and has no past record."""

    def __init__(self, query: QueryDict, book: Rulebook) -> None:
        query = query.copy()
        query.pop("known_at", None)
        super().__init__(query, book)
        del self.fields["known_at"]

    def compares(self) -> bool:
        return False


def _has_no_digit(word: str) -> bool:
    return not any(map(str.isdigit, word))


def _with_box(query: QueryDict) -> QueryDict:
    """The query with its box filled in. A link may carry the API's parameters in place of the box."""
    if "q" in query:
        return query
    boxed = query.copy()
    boxed["q"] = " ".join(str(query[name]) for name in IN_THE_BOX if query.get(name))
    return boxed


class ReliefListForm(WhenForm):
    classes = forms.CharField(required=False, max_length=3_000, widget=CLASSES_BOX)
    # Links may name one class, root or series with this.
    symbol = text_field("Class", autocomplete="off")

    def read_all(self) -> dict[str, Any] | None:
        """Reads the values, with every symbol asked about in `classes`. None if there are errors."""
        values = self.read(WHEN)
        classes = []
        for name in ("classes", "symbol"):
            try:
                classes += self._classes_in(self.given.get(name, ""))
            except BadValue as error:
                self.mistakes[name] = [str(error)]
        if values is None or self.mistakes:
            return None
        return values | {"classes": classes}

    def _classes_in(self, text: str) -> list[str]:
        """The classes of a list, or the one of a whole series symbol."""
        with suppress(BadValue):
            series = parse_series(text)
            if series.expiration:
                return [series.root]
        return read_classes(text, self.book)


class ChangesForm(Form):
    classes = ParsedField(parse_classes, required=False, max_length=10_000, widget=CLASSES_BOX)

    def clean_classes(self) -> list[str]:
        return self.cleaned_data["classes"] or []
