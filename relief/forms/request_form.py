"""The form that asks for relief. It turns text into the API's fields, which the actions check."""

from collections import defaultdict
from contextlib import suppress
from datetime import datetime
from typing import Any, NamedTuple

from django import forms
from django.http import QueryDict
from django.utils import timezone

from core.exchanges import offered_exchanges
from core.forms.base import DateBox, DayField, Form, MomentField, ParsedField, field_from
from core.forms.exchanges import exchanges_field
from relief.api.serializers.requests import NO_END, PreviewContentSerializer, ReliefContentSerializer
from relief.forms.requests import PROSE_BOX, SYMBOL_BOX, served_scopes, symbols_field
from relief.forms.term_grid import BOXES, grid_terms, grid_text, parse_amount
from relief.models import ReliefRequest
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.values.clock import Clock
from widthdesk.values.dates import long_date
from widthdesk.values.exchanges import Exchange
from widthdesk.values.terms import (
    ALL_PHASES,
    BAND_TABLES,
    LEAPS,
    NEAR,
    PHASES,
    SCOPE_NAMES,
    SERIES_WORDS,
    parse_terms,
)
from widthdesk.values.text import listed

OTHER_END = "other"
CYCLES_OFFERED = 12


class TermRow(NamedTuple):
    """A row of the grid of terms: the boxes of a phase or a band, and the exchanges that serve it."""

    name: str
    boxes: list[forms.BoundField]
    exchanges: list[str]
    used: bool
    shown: bool


class RequestForm(Form):
    """Writes, edits or amends a request for relief."""

    classes = symbols_field(
        widget=forms.Textarea(SYMBOL_BOX | {"autofocus": True, "placeholder": "A symbol, or a pasted list"})
    )
    all_classes = forms.BooleanField(required=False)
    except_classes = symbols_field(
        label="Except", widget=forms.Textarea(SYMBOL_BOX | {"placeholder": "No exceptions"})
    )
    explanation = field_from(ReliefContentSerializer, "explanation", widget=PROSE_BOX)
    firm = field_from(ReliefContentSerializer, "firm", label="Requesting firm")
    starts = MomentField(required=False, widget=DateBox({"placeholder": "At approval"}))
    end = forms.CharField(label="Through", widget=forms.Select)
    through = DayField(
        str,
        after="starts",
        label="Last day or cycle",
        required=False,
        help_text="Like today, Mar 8 or 2027-03.",
    )
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)
    # The version to save over, which the notice of an edit conflict sends.
    keep_mine = forms.IntegerField(required=False)
    # A browser sends nothing for unticked boxes. This tells that from a script that doesn't know the boxes.
    every_field = forms.BooleanField(required=False, widget=forms.HiddenInput)

    def __init__(
        self, data: Any, book: Rulebook, content: dict[str, Any] | None = None, **initial: Any
    ) -> None:
        """Starts from `content`, a request in the API's fields, and `book` is then its first exchange's.

        Without `content`, the form starts as the common case on `book`'s exchange.
        """
        cycles = _cycle_choices(book)
        if content:
            defaults = _as_text(content, cycles, book.clock)
        else:
            defaults = {"exchanges": [book.exchange.code], "opening_near": "2x", "end": next(iter(cycles))}
        initial = defaults | initial
        if data is not None and not data.get("every_field"):
            data = _with_later_fields(data, initial)
        super().__init__(data, initial=initial | {"every_field": True})
        self.book = book
        self.content = content
        self.offered = offered_exchanges(book, initial["exchanges"])
        self.fields["exchanges"] = exchanges_field(initial["exchanges"])
        self.fields["starts"].help_text = f"Like 09:00, tomorrow or Jan 15. {_zones_in_words(self.offered)}"
        ends = [
            *cycles.items(),
            (OTHER_END, "A date, or another cycle…"),
            (NO_END, "No end: until withdrawn"),
        ]
        self.fields["end"].widget = forms.Select(choices=ends)
        for phase in ALL_PHASES:
            for series, empty in [(NEAR, "No relief"), (LEAPS, "The same")]:
                label = f"{SCOPE_NAMES[phase]}, {SERIES_WORDS[series]}"
                self.fields[f"{phase}_{series}"] = _amount_field(label, empty)
        for band in BAND_TABLES:
            self.fields[band] = _amount_field(SCOPE_NAMES[band], "No relief")
        # What was typed, in the API's fields. `clean` fills it in.
        self.asked: dict[str, Any] = {}
        # An unsaved request for the preview, as soon as all that bears on a width is valid.
        self.relief: ReliefRequest | None = None

    def as_sent(self) -> "RequestForm":
        """A bound form: this one or, if it is unbound, the one that sending it untouched would give."""
        return self if self.is_bound else RequestForm(self.initial, self.book, self.content)

    def local_now(self) -> datetime:
        """The time on the ticked exchanges, which need not be the page's."""
        ticked = self["exchanges"].value() or ()
        clock = next((each.clock for each in self.offered if each.code in ticked), self.book.clock)
        return clock.local(timezone.now())

    def content_typed(self) -> dict[str, Any]:
        """What a valid form would store, in the API's fields."""
        prose = {name: self.asked[name] for name in ("explanation", "firm")}
        return ReliefRequest(**PreviewContentSerializer.read(self.asked)).as_input() | prose

    def grid(self) -> list[TermRow]:
        """The rows of terms for the phases."""
        return self._rows(ALL_PHASES)

    def bands(self) -> list[TermRow]:
        """The rows of terms for the OEPW and the APR."""
        return self._rows(BAND_TABLES)

    def _rows(self, scopes: tuple[str, ...]) -> list[TermRow]:
        """The rows for the scopes that an offered exchange serves, or that are in use.

        A row is hidden until an exchange that serves it is ticked, unless it is in use.
        """
        ticked = set(self["exchanges"].value() or self.initial["exchanges"])
        rows = []
        for scope, names in BOXES.items():
            if scope not in scopes:
                continue
            boxes = [self[name] for name in names]
            codes = [each.code for each in self.offered if scope in served_scopes(self.book.on(each.code))]
            used = any(box.value() or box.errors for box in boxes)
            if codes or used:
                shown = used or not ticked.isdisjoint(codes)
                rows.append(TermRow(SCOPE_NAMES[scope], boxes, exchanges=codes, used=used, shown=shown))
        return rows

    def width_errors(self) -> list[tuple[str, str]]:
        """The errors that leave nothing to preview, each with its field's label."""
        return [
            (str(self[name].label), " ".join(map(str, messages)))
            for name, messages in self.errors.items()
            if name in self.fields and name not in ("explanation", "firm")
        ]

    def clean_exchanges(self) -> list[str]:
        """The ticked exchanges, in the order that they had: the first one's is the request's page."""
        ticked = self.cleaned_data["exchanges"]
        if not ticked:
            raise forms.ValidationError("Tick at least one exchange.")
        return [code for code in dict.fromkeys([*self.initial["exchanges"], *ticked]) if code in ticked]

    def clean(self) -> None:
        self._check_fields_together()
        if self.width_errors():
            return
        self.asked = self._api_fields()
        if not self.asked["terms"]:
            self.add_error("opening_near", "Give a term for at least one phase, such as 2x.")
            return
        try:
            self.relief = ReliefRequest(**PreviewContentSerializer.read(self.asked))
        except BadInput as error:
            self.add_errors(error)
        for name in ("explanation", "firm"):
            self.asked[name] = self.cleaned_data.get(name) or ""

    def _check_fields_together(self) -> None:
        """Adds the errors of fields that depend on another's value."""
        given = self.cleaned_data
        if "classes" in given and not (given["classes"] or given["all_classes"]):
            self.add_error("classes", "Name at least one class, or tick All classes.")
        if given.get("except_classes") is not None and not given["all_classes"]:
            self.add_error("except_classes", "Exceptions are to all classes. Tick that box, or clear these.")
        elif given.get("except_classes") == []:
            self.add_error("except_classes", "Name the classes to leave out, or clear this box.")
        if given.get("end") == OTHER_END and "through" in given and not given["through"]:
            self.add_error("through", "Give the last day, or pick a cycle from the list.")

    def _api_fields(self) -> dict[str, Any]:
        """The fields that bear on a width, as the API takes them."""
        given = self.cleaned_data
        if given["end"] == OTHER_END:
            through = given["through"]
        elif given["end"] == NO_END:
            through = None
        else:
            through = given["end"]
        return {
            "exchanges": given["exchanges"],
            "classes": given["classes"] or [],
            "all_classes": given["all_classes"],
            "except_classes": given["except_classes"] or [],
            "terms": grid_terms(given),
            "starts": given["starts"],
            "through": through,
        }

    def add_error(self, field: str | None, error: Any) -> None:
        # The box for a date is out of sight while a cycle is picked.
        if field == "through" and self.data.get("end") != OTHER_END:
            field = "end"
        super().add_error(field, error)


def _amount_field(label: str, empty: str) -> ParsedField:
    box = forms.Textarea({"rows": 1, "placeholder": empty, "aria-label": label})
    return ParsedField(parse_amount, required=False, max_length=5_000, widget=box, label=label)


def _with_later_fields(data: QueryDict, initial: dict[str, Any]) -> QueryDict:
    """The data, with the initial value of each field that the first release's form didn't have.

    A script that sends only the first release's fields then leaves the others as they are.
    """
    data = data.copy()
    data.setlistdefault("exchanges", list(initial["exchanges"]))
    later: list[str] = []
    for scope, names in BOXES.items():
        if scope not in PHASES:
            later += names
    if data.get("all_classes"):
        later.append("except_classes")
    for name in later:
        data.setdefault(name, initial.get(name, ""))
    return data


def _zones_in_words(exchanges: list[Exchange]) -> str:
    """Names the time zone in which times are read, and if there are several, on which exchanges."""
    zones = defaultdict(list)
    for each in exchanges:
        zones[f"{each.clock.city} time"].append(each.code)
    if len(zones) == 1:
        return f"{next(iter(zones))}."
    return "; ".join(f"{zone} on {listed(codes)}" for zone, codes in zones.items()) + "."


def _cycle_choices(book: Rulebook) -> dict[str, str]:
    """The next cycles' labels by their values, the soonest first."""
    calendar = book.calendar
    cycle = calendar.cycle_on(book.clock.day_of(timezone.now()))
    choices = {}
    for _ in range(CYCLES_OFFERED):
        month_and_day = long_date(calendar.last_day(cycle)).partition(",")[0]
        choices[str(cycle)] = f"{cycle.name} cycle, to {month_and_day}"
        cycle = cycle.next()
    return choices


def _as_text(content: dict[str, Any], cycles: dict[str, str], clock: Clock) -> dict[str, Any]:
    """A request in the API's fields, as the form's initial values."""
    through = content["through"]
    if not through:
        end = NO_END
    elif through in cycles:
        end = through
    else:
        end = OTHER_END
    return {
        **content,
        **grid_text(parse_terms(content["terms"])),
        "classes": ", ".join(content["classes"]),
        "except_classes": ", ".join(content["except_classes"]),
        "starts": _moment_text(clock.parse_moment(content["starts"]), clock) if content["starts"] else "",
        "end": end,
        "through": through if end == OTHER_END else "",
    }


def _moment_text(moment: datetime, clock: Clock) -> str:
    """A moment as text for a box: to the minute if that reads back the same, and else in full."""
    text = f"{clock.local(moment):%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    with suppress(BadValue):
        if clock.parse_moment(text) == moment:
            return text
    return clock.iso(moment)
