"""The forms for sending a file and for checking it again. `read_options` judges their values."""

import re
from collections import Counter
from collections.abc import Mapping
from datetime import datetime
from typing import Any, Self

from django import forms
from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest
from django.utils import timezone

from core.exchanges import offered_exchanges, rulebook_of
from core.forms.base import Form
from lookup.checks.reports import OPTIONS_BY_REPORT, only_report_with, read_options
from lookup.checks.senders import Sender
from lookup.forms.fields import choice_field, fields_of
from lookup.models import QuoteCheck
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.parameters import Parameter
from widthdesk.quotes.kinds import LABELS
from widthdesk.quotes.options import ALL_OPTIONS, OPTIONS, REPORT_OPTIONS
from widthdesk.values.clock import NEVER
from widthdesk.values.terms import REOPENING

MAX_TRIAL_BYTES = 20 * 2**20
NO_COLUMN = "none"
Report = QuoteCheck.Report


class OptionsForm(Form):
    """The options of a file check. `book` is of the exchange that is chosen at first."""

    result_format = choice_field("Full result as", dict(QuoteCheck.Format.choices))
    # Whether a date with no year is the last such day, rather than the nearest.
    quotes_are_past = True
    # The options that it draws.
    parameters: Mapping[str, Parameter] = OPTIONS

    def __init__(self, *args: Any, book: Rulebook, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields |= fields_of(self.parameters)
        day: Any = self.fields["at"]
        day.past = self.quotes_are_past
        self.options: dict[str, Any] = {}
        self._book = book
        books = self.offered(book)
        self.has_choice = len(books) > 1
        self.initial["exchange"] = book.exchange.code
        codes = [each.exchange.code for each in books]
        self.fields["exchange"].widget = forms.Select(choices=[(code, code) for code in codes])
        if not self.has_choice:
            self.fields["time_zone"].widget.attrs["placeholder"] = book.clock.label()
        if not any(REOPENING in each.edition(NEVER).scopes for each in books):
            phases: Any = self.fields["phase"].widget
            phases.choices = [choice for choice in phases.choices if choice[0] != REOPENING]

    def local_now(self) -> datetime:
        """The time on the exchange that is chosen in the form."""
        book = self._book.by_exchange.get(self.data.get("exchange", ""), self._book)
        return book.clock.local(timezone.now())

    def offered(self, book: Rulebook) -> list[Rulebook]:
        """The rulebooks of the exchanges to choose from."""
        return [book.on(each.code) for each in offered_exchanges(book)] or [book]

    def main_fields(self) -> list[forms.BoundField]:
        names = ["by", "phase", "at", "symbol", "expiration", "result_format"]
        if self.has_choice:
            names.insert(0, "exchange")
        return [self[name] for name in names]

    def rare_fields(self) -> list[forms.BoundField]:
        """Every option that has no other place."""
        placed = {"exchange", *(field.name for field in self.main_fields()), *REPORT_OPTIONS}
        return [self[name] for name in self.parameters if name in self.fields and name not in placed]

    def rare_fields_in_use(self) -> bool:
        return any(field.value() for field in self.rare_fields())

    def chosen_report(self) -> str:
        return self.cleaned_data.get("report") or Report.CHECK

    def chosen_format(self) -> str:
        return self.cleaned_data["result_format"] or QuoteCheck.Format.CSV

    def clean_exchange(self) -> str:
        """The chosen exchange or, where the form has no choice, the page's. Empty for the desk's default."""
        if self.cleaned_data["exchange"]:
            return self.cleaned_data["exchange"]
        code = self._book.exchange.code
        return "" if code == settings.WIDTHDESK_EXCHANGE else code

    def clean(self) -> None:
        values = self.cleaned_data
        report = self.chosen_report()
        # The other report's fields are out of sight, and may still hold what was typed.
        options: dict[str, Any] = {}
        for name, each in OPTIONS_BY_REPORT[report].items():
            options[name] = values.get(name)
            if each.many and options[name]:
                options[name] = [item.strip() for item in values[name].split(",") if item.strip()]
        if report != Report.CHECK:
            options["report"] = report
        columns = []
        for kind in LABELS:
            heading = values.get(f"column_{kind}")
            if heading == NO_COLUMN:
                columns.append(f"{kind}=")
            elif heading:
                columns.append(f"{kind}={heading}")
        options["column"] = columns
        self.options = {name: value for name, value in options.items() if value}
        try:
            read_options(self.options)
        except BadInput as bad:
            self.add_errors(bad)


class ReportForm(OptionsForm):
    """The choice between the two reports, with the options of both."""

    report = forms.ChoiceField(
        label="Report", choices=Report.choices, initial=Report.CHECK, required=False, widget=forms.RadioSelect
    )
    assigned = forms.FileField(
        label="File of assigned series",
        required=False,
        help_text="Optional: a row for each series that counts, quoted or not. Without it, only the series "
        "that a member quoted that day count.",
        error_messages={"empty": "The file of assigned series is empty. Export it again, or go without."},
    )
    parameters = ALL_OPTIONS

    def __init__(self, *args: Any, sender: Sender, report: str | None = None, **kwargs: Any) -> None:
        """`report` is the one that a link asks for."""
        super().__init__(*args, **kwargs)
        if report in Report.values:
            self.initial["report"] = report
        for field in self.fields.values():
            if isinstance(field, forms.FileField):
                field.widget.attrs |= {"data-max-bytes": sender.max_bytes, "data-too-large": sender.too_large}
        for name, field in self.fields.items():
            if only_report_with(name):
                field.widget.attrs["data-only"] = only_report_with(name)

    def quoting_time_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in REPORT_OPTIONS]

    def chosen_assigned(self) -> UploadedFile | None:
        return self.cleaned_data["assigned"] if self.chosen_report() == Report.QUOTING_TIME else None

    def clean(self) -> None:
        if self.chosen_report() != Report.QUOTING_TIME:
            self.errors.pop("assigned", None)
        super().clean()


class QuoteUploadForm(ReportForm):
    file = forms.FileField(
        label="File of quotes",
        error_messages={"required": "Choose a file.", "empty": "The file is empty. Export it again."},
    )


class CheckAgainForm(ReportForm):
    """Options for checking a file again, with a choice of its own columns, sheets and compressed files."""

    def __init__(self, check: QuoteCheck, *args: Any, **kwargs: Any) -> None:
        initial = {"result_format": check.result_format}
        for name, value in check.report_options.items():
            initial[name] = _as_shown(ALL_OPTIONS[name], value) if name in ALL_OPTIONS else value
        super().__init__(*args, initial=initial, sender=Sender(check.owner), **kwargs)
        parts = check.choices.get("parts")
        if parts:
            self.fields["part"] = choice_field(OPTIONS["part"].label, {part: part for part in parts})
            self.initial.setdefault("part", parts[0])
        if check.choices.get("header"):
            self._add_column_fields(check)
            # Any tag of a FIX log can be typed.
            if not check.choices.get("is_fix"):
                self._offer_columns_for_member(check)
        if check.assigned_name:
            self.fields["assigned"].help_text = f"Now {check.assigned_name}. Another takes its place."
            self.fields["drop_assigned"] = forms.BooleanField(
                label=f"Drop {check.assigned_name}", required=False
            )

    def drops_assigned(self) -> bool:
        return self.chosen_report() == Report.QUOTING_TIME and self.cleaned_data.get("drop_assigned", False)

    def _offer_columns_for_member(self, check: QuoteCheck) -> None:
        """Makes `by` a choice. It goes by heading where it can, as the file of assigned series has to."""
        header = check.choices["header"]
        counts = Counter(header)
        choices = {"": OPTIONS["by"].if_empty.capitalize()}
        for place, heading in enumerate(header, 1):
            is_a_name = re.fullmatch(r"[^#\s](.{0,97}\S)?", heading) and heading.isprintable()
            if is_a_name and counts[heading] == 1:
                choices[heading] = heading[:40]
            else:
                choices[f"#{place}"] = f"{place}. {heading[:40]}"
        given = check.options.get("by")
        if given:
            choices.setdefault(given, given)
        self.fields["by"].widget = forms.Select(choices=list(choices.items()))

    def _add_column_fields(self, check: QuoteCheck) -> None:
        """Adds a choice among the file's columns for each kind of column."""
        given = {}
        for pair in check.options.get("column", []):
            kind, _, heading = pair.partition("=")
            given[kind] = heading
        header = check.choices["header"]
        columns = {f"#{place}": f"{place}. {heading[:40]}" for place, heading in enumerate(header, 1)}
        taken = {column["kind"]: column["heading"] for column in check.choices.get("columns", [])}
        for kind, label in LABELS.items():
            if kind == "exchange" and not (self.has_choice or kind in given):
                continue
            automatic = "Automatic" if kind in given else f"Automatic: {taken.get(kind, 'none')[:40]}"
            choices = {"": automatic, NO_COLUMN: "None"}
            if given.get(kind):
                choices[given[kind]] = given[kind]
            self.fields[f"column_{kind}"] = choice_field(label, choices | columns)
            if kind in given:
                self.initial[f"column_{kind}"] = given[kind] or NO_COLUMN

    def column_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("column_")]


def _as_shown(option: Parameter, value: Any) -> Any:
    """A stored option as its field shows it. The API takes `true` where a page's list has `yes`."""
    if option.many:
        return ", ".join(value)
    for word in option.words or ():
        if option.parse(word) == option.parse(value):
            return word
    return value


class DraftCheckForm(OptionsForm):
    """A small file to check under a draft circular."""

    file = forms.FileField(
        label="File of quotes", help_text=f"Up to {MAX_TRIAL_BYTES // 2**20} MB. It is not kept."
    )
    on_one_day = forms.BooleanField(
        label="Judge every quote on the date below, whatever its own", required=False, initial=True
    )
    quotes_are_past = False

    @classmethod
    def of(cls, request: HttpRequest, **options: Any) -> Self:
        return super().of(request, **{"book": rulebook_of(request), **options})

    def offered(self, book: Rulebook) -> list[Rulebook]:
        """Only the draft's own exchange."""
        return [book]

    def main_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("phase", "at", "symbol", "expiration")]

    def rare_fields(self) -> list[forms.BoundField]:
        return [field for field in super().rare_fields() if field.name != "known_at"]

    def clean_exchange(self) -> str:
        return ""

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > MAX_TRIAL_BYTES:
            raise forms.ValidationError(
                f"The file is over {MAX_TRIAL_BYTES // 2**20} MB. Try the draft on a part of it."
            )
        return self.cleaned_data["file"]
