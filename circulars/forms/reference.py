"""The forms of classes, roots and closures, for the desk's pages and the admin alike."""

from typing import Any

from django import forms
from django.db.models import Case, Q, QuerySet, When

from circulars.actions.reference import classify, describe_class, known_groups, propose_root, set_closure
from circulars.directory import class_timeline, latest_rows
from circulars.models import ClassRecord, Kind, ReferenceProposal
from core.changes import changing
from core.forms.backdating import BackdatingForm
from core.forms.base import DayField, Form, ParsedField, TextField
from core.models import User
from core.typed_classes import parse_class, parse_sought_classes
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.values.dates import long_date
from widthdesk.values.listings import Listing, RootAssignment

UNCHANGED = "It was so already: nothing has changed."


def _explanation_field(**options: Any) -> TextField:
    return TextField(2000, widget=forms.Textarea({"rows": 2}), **options)


class ProposingForm(Form):
    """A form whose action may only file a proposal."""

    def report(self, result: ReferenceProposal | bool, done: str = "") -> str:
        """The message for an action's result. After a proposal, the next page is that proposal's."""
        if isinstance(result, bool):
            return done if result else UNCHANGED
        self.next_url = result.get_absolute_url()
        return f"This is {result}. Nothing changes until a second person approves it."


class DescribeForm(Form):
    """Sets a class's name and DPM."""

    name = TextField(required=False)
    dpm = TextField(label="DPM", required=False)

    def act(self, user: User) -> str:
        changed = describe_class(user, self.initial["symbol"], **self.cleaned_data)
        return "The name and DPM are saved." if changed else UNCHANGED


class ClassifyForm(ProposingForm):
    """Sets a class's kind and group from a day on."""

    kind = forms.ChoiceField(choices=Kind.choices, help_text="No breaker applies to an index.")
    group = forms.ChoiceField(required=False, help_text="As a circular's column names it.")
    starts = DayField(label="From", required=False, help_text="Empty: it has always been so.")
    explanation = _explanation_field(required=False, help_text="For the approver of an index or a group.")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        groups = sorted(known_groups().values())
        self.fields["group"].choices = [("", "None"), *zip(groups, groups, strict=True)]  # type: ignore[attr-defined]

    def act(self, user: User) -> str:
        return self.classify(user, self.initial["symbol"])

    def classify(self, user: User, symbol: str) -> str:
        given = self.cleaned_data
        listing = Listing(
            # Only the subclasses have boxes for these two.
            name=given.get("name", ""),
            dpm=given.get("dpm", ""),
            kind=given["kind"],
            group=given["group"],
            starts=given["starts"],
        )
        result = classify(user, symbol, listing, given["explanation"])
        return self.report(result, f"{symbol} is listed as {listing}.")


class NewClassForm(ClassifyForm, DescribeForm):
    symbol = ParsedField(parse_class)
    field_order = ["symbol", "name", "dpm"]

    def act(self, user: User) -> str:
        symbol = self.cleaned_data["symbol"]
        with changing(user):
            if class_timeline(symbol):
                raise BadInput({"symbol": [f"{symbol} is listed already. Open it to change it."]})
            return self.classify(user, symbol)


class WholeClassForm(ClassifyForm, DescribeForm):
    """Edits all of a listed class at once, for the admin."""

    field_order = ["name", "dpm"]

    def act(self, user: User) -> str:
        symbol = self.initial["symbol"]
        sentences = []
        with changing(user):
            if describe_class(user, symbol, self.cleaned_data["name"], self.cleaned_data["dpm"]):
                sentences.append("The name and DPM are saved.")
            outcome = self.classify(user, symbol)
            if outcome != UNCHANGED:
                sentences.append(outcome)
        return " ".join(sentences) or UNCHANGED


class RootForm(ProposingForm):
    root = ParsedField(parse_class)
    symbol = ParsedField(parse_class, label="Class", required=False, help_text="Empty: a root of no class.")
    starts = DayField(label="From", required=False, help_text="Empty: it has always been so.")
    through = DayField(after="starts", required=False, help_text="Empty: no end.")
    only = forms.BooleanField(label="On other days it is a root of no class", required=False)
    assumed = forms.BooleanField(label="The days are our own reading; answers say so", required=False)
    explanation = _explanation_field(help_text="For the approver.")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["root"].disabled = "root" in self.initial

    def act(self, user: User) -> str:
        given = self.cleaned_data
        assignment = RootAssignment(
            given["symbol"] or "",
            starts=given["starts"],
            through=given["through"],
            assumed=given["assumed"],
            only=given["only"],
        )
        return self.report(propose_root(user, given["root"], assignment, given["explanation"]))


class ClosureForm(BackdatingForm):
    day = DayField()
    reason = TextField(help_text="Public: answers for the day quote it.")
    reopen = forms.BooleanField(label="The market is open after all: take the closure back", required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["day"].disabled = "day" in self.initial

    def act(self, user: User) -> str:
        day = self.cleaned_data["day"]
        closed = not self.cleaned_data["reopen"]
        if not set_closure(user, day, self.cleaned_data["reason"], closed):
            return UNCHANGED
        return f"The market is {'closed' if closed else 'open'} on {long_date(day)}."


def class_initial(symbol: str, timeline: list[Listing]) -> dict[str, Any]:
    """The initial values of a class's forms: its latest listing."""
    return {"symbol": symbol, **vars(timeline[-1])}


def root_initial(root: str, timeline: list[RootAssignment]) -> dict[str, Any]:
    """The initial values of a root's form: its latest period.

    With one period on file, new days replace it; with several, they are added.
    """
    latest = vars(timeline[-1]) if timeline else {}
    return {"root": root, **latest, "only": len(timeline) == 1}


class ClassSearchForm(Form):
    q = forms.CharField(label="Symbol, name or DPM", required=False, max_length=100, widget=forms.SearchInput)
    kind = forms.ChoiceField(required=False, choices=[("", "Any"), *Kind.choices, ("grouped", "In a group")])

    def classes(self) -> QuerySet[ClassRecord]:
        classes = latest_rows(ClassRecord, "symbol")
        if not self.is_valid():
            return classes.none()
        kind = self.cleaned_data["kind"]
        if kind == "grouped":
            classes = classes.exclude(group="")
        elif kind:
            classes = classes.filter(kind=kind)
        text = self.cleaned_data["q"]
        if text:
            try:
                symbols = parse_sought_classes(text)
            except BadValue:
                symbols = []
            found = Q(symbol__in=symbols) | Q(name__icontains=text) | Q(dpm__icontains=text)
            if len(symbols) == 1:
                found |= Q(symbol__startswith=symbols[0])
            exact_match_first = Case(When(symbol__in=symbols, then=0), default=1)
            classes = classes.filter(found).order_by(exact_match_first, "symbol")
        return classes
