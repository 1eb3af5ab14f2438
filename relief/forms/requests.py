"""The forms of relief. They turn text into the API's fields, which the actions check."""

import secrets
from contextlib import suppress
from datetime import datetime
from typing import Any

from django import forms
from django.utils import timezone

from core.forms.base import Form, ParsedField, field_from
from core.models.proposals import CANCELLED, PENDING, REJECTED
from core.rulebooks import current_calendar
from relief.api.serializers.requests import (
    PreviewContentSerializer,
    ReliefContentSerializer,
    ReliefFilters,
    ReliefRenewalSerializer,
    ReliefWithdrawalSerializer,
)
from relief.forms.pasted_classes import parse_symbols
from relief.forms.term_grid import grid_terms, grid_text, parse_amount
from relief.models import ReliefRequest
from relief.standing import ENDED, IN_FORCE, UPCOMING
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.values.clock import EXCHANGE_ZONE, day_of, iso, parse_moment
from widthdesk.values.dates import long_date
from widthdesk.values.terms import LEAPS, NEAR, PHASE_NAMES, PHASES, SERIES_WORDS, parse_terms

ENDING, EVERYTHING = "ending", "all"
TITLES = {
    PENDING: "Awaiting a decision",
    ENDING: "Ends within three trading days",
    IN_FORCE: "In force",
    UPCOMING: "Upcoming",
    ENDED: "Ended",
    REJECTED: "Rejected",
    CANCELLED: "Cancelled",
    EVERYTHING: "Every request",
}


class QueueForm(Form):
    q = field_from(
        ReliefFilters,
        "q",
        label="Search",
        widget=forms.SearchInput({"placeholder": "Class, id or firm"}),
    )
    show = forms.ChoiceField(required=False, choices=[("", "Overview"), *TITLES.items()])
    phase = forms.ChoiceField(required=False, choices=[("", "Any"), *PHASE_NAMES.items()])


PROSE_BOX = forms.Textarea({"rows": 2})
SYMBOL_BOX = {"rows": 1, "autocapitalize": "characters", "autocomplete": "off", "spellcheck": "false"}


def symbols_field(**options: Any) -> ParsedField:
    return ParsedField(
        lambda text: parse_symbols(text, timezone.localdate()), required=False, max_length=500_000, **options
    )


def key_field() -> forms.CharField:
    return forms.CharField(required=False, widget=forms.HiddenInput, initial=secrets.token_hex)


class WithdrawalForm(Form):
    reason = field_from(ReliefWithdrawalSerializer, "reason", widget=PROSE_BOX)
    at = field_from(
        ReliefWithdrawalSerializer,
        "at",
        label="From",
        widget=forms.TextInput({"placeholder": "Now", "autocomplete": "off"}),
        help_text="A time like 2013-03-06 10:15, past or future. A date alone means its start.",
    )
    classes = symbols_field(
        label="Only these classes", widget=forms.Textarea(SYMBOL_BOX | {"placeholder": "All that it covers"})
    )


class RenewalForm(Form):
    explanation = field_from(
        ReliefRenewalSerializer,
        "explanation",
        widget=PROSE_BOX,
        help_text="Left empty, each renewal keeps its grant's explanation.",
    )
    key = key_field()


OTHER_END, NO_END = "other", "none"
CYCLES_OFFERED = 12


class RequestForm(Form):
    classes = symbols_field(
        widget=forms.Textarea(SYMBOL_BOX | {"autofocus": True, "placeholder": "A symbol, or a pasted list"})
    )
    all_classes = forms.BooleanField(required=False)
    explanation = field_from(ReliefContentSerializer, "explanation", widget=PROSE_BOX)
    firm = field_from(ReliefContentSerializer, "firm", label="Requesting firm")
    starts = forms.CharField(
        required=False, widget=forms.TextInput({"placeholder": "At approval", "autocomplete": "off"})
    )
    end = forms.CharField(label="Through", widget=forms.Select)
    through = forms.CharField(
        label="Last day or cycle", required=False, help_text="Like 2013-03-08 or 2013-03."
    )
    key = key_field()
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: Any = None, content: dict[str, Any] | None = None, **initial: Any) -> None:
        """`content` has the API's fields. Without it, the form starts as the common case."""
        cycles = _cycle_choices()
        text = _as_text(content, cycles) if content else {"opening_near": "2x", "end": next(iter(cycles))}
        super().__init__(data, initial=text | initial)
        ends = [
            *cycles.items(),
            (OTHER_END, "A date, or another cycle…"),
            (NO_END, "No end: until withdrawn"),
        ]
        self.fields["end"].widget = forms.Select(choices=ends)
        for phase in PHASES:
            for series, empty in [(NEAR, "No relief"), (LEAPS, "The same")]:
                label = f"{PHASE_NAMES[phase]}, {SERIES_WORDS[series]}"
                box = forms.Textarea({"rows": 1, "placeholder": empty, "aria-label": label})
                self.fields[f"{phase}_{series}"] = ParsedField(
                    parse_amount, required=False, max_length=5_000, widget=box, label=label
                )
        self.asked: dict[str, Any] = {}
        # An unsaved request for the preview, as soon as all that bears on a width is valid.
        self.relief: ReliefRequest | None = None

    def grid(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(PHASE_NAMES[p], [self[f"{p}_{NEAR}"], self[f"{p}_{LEAPS}"]]) for p in PHASES]

    def width_errors(self) -> list[tuple[str, str]]:
        """The errors that leave nothing to preview, each with its field's label."""
        return [
            (str(self[name].label), " ".join(map(str, messages)))
            for name, messages in self.errors.items()
            if name in self.fields and name not in ("explanation", "firm")
        ]

    def clean(self) -> None:
        given = self.cleaned_data
        if "classes" in given and not (given["classes"] or given["all_classes"]):
            self.add_error("classes", "Name at least one class, or tick All classes.")
        if given.get("end") == OTHER_END and given.get("through") == "":
            self.add_error("through", "Give the last day, or pick a cycle from the list.")
        if self.width_errors():
            return
        self.asked = {
            "classes": given["classes"] or [],
            "all_classes": given["all_classes"],
            "terms": grid_terms(given),
            "starts": given["starts"] or None,
            "through": {OTHER_END: given["through"], NO_END: None}.get(given["end"], given["end"]),
        }
        if not self.asked["terms"]:
            self.add_error("opening_near", "Give a term for at least one phase, such as 2x.")
            return
        try:
            self.relief = ReliefRequest(**PreviewContentSerializer.read(self.asked))
        except BadInput as error:
            self.add_errors(error)
        self.asked |= {name: given.get(name) or "" for name in ("explanation", "firm")}

    def add_error(self, field: str | None, error: Any) -> None:
        # The box for a date is out of sight while a cycle is picked.
        super().add_error("end" if field == "through" and self.data.get("end") != OTHER_END else field, error)


def _cycle_choices() -> dict[str, str]:
    calendar = current_calendar()
    cycle, choices = calendar.cycle_on(day_of(timezone.now())), {}
    for _ in range(CYCLES_OFFERED):
        choices[str(cycle)] = (
            f"{cycle.name} cycle, to {long_date(calendar.last_day(cycle)).partition(',')[0]}"
        )
        cycle = cycle.next()
    return choices


def _as_text(content: dict[str, Any], cycles: dict[str, str]) -> dict[str, Any]:
    through = content["through"]
    end = NO_END if not through else through if through in cycles else OTHER_END
    return {
        **content,
        **grid_text(parse_terms(content["terms"])),
        "classes": ", ".join(content["classes"]),
        "starts": _moment_text(parse_moment(content["starts"])) if content["starts"] else "",
        "end": end,
        "through": through if end == OTHER_END else "",
    }


def _moment_text(moment: datetime) -> str:
    """The short way of writing it, if that reads back the same."""
    text = f"{moment.astimezone(EXCHANGE_ZONE):%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    with suppress(BadValue):
        if parse_moment(text) == moment:
            return text
    return iso(moment)
