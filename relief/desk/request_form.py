"""The form for a new request, an edit or an amendment."""

from contextlib import suppress
from datetime import datetime
from typing import Any

from django import forms
from django.utils import timezone

from circulars.clock import EXCHANGE_ZONE, day_of, iso
from circulars.directory import current_calendar
from circulars.terms import LEAPS, NEAR, PHASE_NAMES, PHASES, SERIES_WORDS, parse_terms
from core.dates import long_date
from core.forms import ParsedField
from core.shapes import Node
from core.values import BadInput, BadValue
from relief.content import Relief, parse_moment, read_relief
from relief.desk.amounts import grid_terms, grid_text, parse_amount
from relief.desk.forms import SYMBOL_BOX, DeskForm, key_field, prose_field, symbols_field

OTHER_END, NO_END = "other", "none"
CYCLES_OFFERED = 12


class RequestForm(DeskForm):
    classes = symbols_field(
        widget=forms.Textarea(SYMBOL_BOX | {"autofocus": True, "placeholder": "A symbol, or a pasted list"})
    )
    all_classes = forms.BooleanField(required=False)
    explanation = prose_field(
        error_messages={"required": "Say why the relief is needed: the circulars demand it."}
    )
    firm = forms.CharField(label="Requesting firm", required=False, max_length=200)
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
        # Set as soon as everything that bears on a width is sound, explanation or no.
        self.relief: Relief | None = None

    def grid(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(PHASE_NAMES[p], [self[f"{p}_{NEAR}"], self[f"{p}_{LEAPS}"]]) for p in PHASES]

    def width_errors(self) -> list[tuple[str, str]]:
        """Why there is nothing to preview."""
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
        node = Node(self.asked)
        relief = read_relief(node, timezone.now())
        self.show(BadInput(node.errors))
        self.relief = relief if node.sound else None
        self.asked |= {name: given.get(name, "") for name in ("explanation", "firm")}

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
