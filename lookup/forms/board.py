"""The board's form."""

from datetime import datetime
from urllib.parse import urlencode

from django import forms
from django.http import QueryDict

from core.exchanges import exchange_query
from lookup.forms.fields import choice_field, text_field
from lookup.forms.lookups import WhenForm
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadValue
from widthdesk.parameters import WHEN, WIDTH, Values
from widthdesk.values.class_lists import read_classes
from widthdesk.values.money import money
from widthdesk.values.terms import ELECTRONIC, PHASE_NAMES

MOST_CLASSES = 1_000
# Proxies commonly refuse an address of over 8 KB.
MOST_CHARACTERS = 7_000
PARAMETERS = {**WHEN, **{name: WIDTH[name]._replace(required=False) for name in ("bid", "phase", "leaps")}}
_BOX = {"rows": 3, "autocapitalize": "characters", "spellcheck": "false"}


class BoardForm(WhenForm):
    classes = forms.CharField(
        label="Your classes",
        required=False,
        widget=forms.Textarea({**_BOX, "placeholder": "Type them, or paste a list or a column"}),
    )
    phase = choice_field("Phase", PHASE_NAMES)
    leaps = choice_field("Series", {"false": "Near term", "true": "LEAPS"})
    bid = text_field("Bid", "Any", inputmode="decimal")

    def __init__(self, query: QueryDict, book: Rulebook) -> None:
        super().__init__(query, book)
        self.initial["phase"] = self.initial.get("phase") or ELECTRONIC
        # With this, Back would not restore what was typed.
        self.fields["at"].widget.attrs.pop("autocomplete", None)
        # An address may name each class by itself.
        self.initial["classes"] = "\n".join(query.getlist("classes"))

    def read_all(self) -> Values | None:
        """Reads the values, with the symbols in `classes`. None if there are errors."""
        values = self.read(PARAMETERS)
        try:
            classes = self._classes()
        except BadValue as error:
            self.mistakes["classes"] = [str(error)]
            return None
        return None if values is None else values | {"classes": classes}

    def _classes(self) -> list[str]:
        classes = read_classes(self.initial["classes"], self.book)
        if len(classes) > MOST_CLASSES or len(",".join(classes)) > MOST_CHARACTERS:
            raise BadValue(
                f"A board holds up to {MOST_CLASSES:,} classes, in {MOST_CHARACTERS:,} characters. "
                f"Split these {len(classes):,} into several boards."
            )
        return classes

    def address(self, values: Values, exchanges: list[str]) -> str:
        """The shortest query for this board. Dates stay as typed, so a bookmarked `tomorrow` moves on."""
        query = {"classes": ",".join(values["classes"]), "exchanges": ",".join(exchanges)}
        if values.get("phase", ELECTRONIC) != ELECTRONIC:
            query["phase"] = values["phase"]
        if values.get("leaps"):
            query["leaps"] = "true"
        if "bid" in values:
            query["bid"] = money(values["bid"])
        for name in WHEN:
            if name in self.given:
                query[name] = self.initial[name].strip()
        return urlencode(query | exchange_query(self.book.exchange.code), safe=",")

    def when(self, values: Values) -> dict[str, str]:
        """`at` and `known_at`, written so that every exchange's page reads the same instant."""
        when = {}
        for name in WHEN:
            value = values.get(name)
            if value:
                when[name] = self.book.clock.iso(value) if isinstance(value, datetime) else str(value)
        return when
