"""The forms for sending a file and for checking it again. `parse_options` judges their values."""

from datetime import datetime
from typing import Any, Self

from django import forms
from django.conf import settings
from django.http import HttpRequest
from django.utils import timezone

from core.exchanges import offered_exchanges, rulebook_of
from core.forms.base import Form
from lookup.forms.fields import choice_field, fields_of
from lookup.models import QuoteCheck
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.quotes.kinds import LABELS
from widthdesk.quotes.options import OPTION_NAMES, OPTIONS, parse_options
from widthdesk.values.clock import NEVER
from widthdesk.values.terms import REOPENING

MAX_TRIAL_BYTES = 20 * 2**20
NO_COLUMN = "none"


class OptionsForm(Form):
    """The options of a file check. `book` is of the exchange that is chosen at first."""

    result_format = choice_field("Full result as", dict(QuoteCheck.Format.choices))
    # Whether a date with no year is the last such day, rather than the nearest.
    quotes_are_past = True

    def __init__(self, *args: Any, book: Rulebook, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields |= fields_of(OPTIONS)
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
        names = ["phase", "at", "symbol", "expiration", "result_format"]
        if self.has_choice:
            names.insert(0, "exchange")
        return [self[name] for name in names]

    def rare_fields(self) -> list[forms.BoundField]:
        names = ("known_at", "time_zone", "day_first", "decimal_comma", "keep", "encoding", "part")
        return [self[name] for name in names]

    def rare_fields_in_use(self) -> bool:
        return any(field.value() for field in self.rare_fields())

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
        options = {name: values.get(name) for name in OPTION_NAMES}
        options["keep"] = [name.strip() for name in values.get("keep", "").split(",") if name.strip()]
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
            parse_options(self.options, self._book)
        except BadInput as bad:
            self.add_errors(bad)


class QuoteUploadForm(OptionsForm):
    file = forms.FileField(
        label="File of quotes",
        error_messages={"required": "Choose a file.", "empty": "The file is empty. Export it again."},
    )

    def __init__(self, *args: Any, max_bytes: int, too_large: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].widget.attrs |= {"data-max-bytes": max_bytes, "data-too-large": too_large}


class CheckAgainForm(OptionsForm):
    """Options for checking a file again, with a choice of its own columns, sheets and compressed files."""

    def __init__(self, check: QuoteCheck, data: Any = None, *, book: Rulebook) -> None:
        options = check.options
        initial = {
            **options,
            "keep": ", ".join(options.get("keep", [])),
            "result_format": check.result_format,
        }
        super().__init__(data, initial=initial, book=book)
        parts = check.choices.get("parts")
        if parts:
            self.fields["part"] = choice_field(OPTIONS["part"].label, {part: part for part in parts})
            self.initial.setdefault("part", parts[0])
        if check.choices.get("header"):
            self._add_column_fields(check)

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
