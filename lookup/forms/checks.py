"""The forms for sending a file and for checking it again. `parse_options` judges their values."""

from typing import Any, Self

from django import forms
from django.conf import settings
from django.http import HttpRequest

from core.exchanges import offered_exchanges, rulebook_of
from core.forms.base import Form
from core.middleware.bodies import MAX_TRIAL_BYTES
from lookup.forms.fields import choice_field, fields_of
from lookup.models import QuoteCheck
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.quotes.layout.kinds import LABELS
from widthdesk.quotes.options import OPTION_NAMES, OPTIONS, parse_options
from widthdesk.values.clock import NEVER
from widthdesk.values.terms import REOPENING

NO_COLUMN = "none"


class OptionsForm(Form):
    result_format = choice_field("Full result as", dict(QuoteCheck.Format.choices))

    def __init__(self, *args: Any, book: Rulebook, **kwargs: Any) -> None:
        """`book` has the exchange that is chosen at first."""
        super().__init__(*args, **kwargs)
        self.fields |= fields_of(OPTIONS)
        self.options: dict[str, Any] = {}
        self._book, books = book, self.offered(book)
        self.has_choice = len(books) > 1
        self.initial["exchange"] = book.exchange.code
        self.fields["exchange"].widget = forms.Select(choices=[(each.exchange.code,) * 2 for each in books])
        if not self.has_choice:
            self.fields["time_zone"].widget.attrs["placeholder"] = book.clock.label()
        if not any(REOPENING in each.edition(NEVER).scopes for each in books):
            phases: Any = self.fields["phase"].widget
            phases.choices = [choice for choice in phases.choices if choice[0] != REOPENING]

    def offered(self, book: Rulebook) -> list[Rulebook]:
        return [book.on(each.code) for each in offered_exchanges(book)] or [book]

    def main_fields(self) -> list[forms.BoundField]:
        names = ["exchange"] * self.has_choice + ["phase", "at", "symbol", "expiration", "result_format"]
        return [self[name] for name in names]

    def rare_fields(self) -> list[forms.BoundField]:
        names = ("known_at", "time_zone", "day_first", "decimal_comma", "keep", "encoding", "part")
        return [self[name] for name in names]

    def rare_fields_in_use(self) -> bool:
        return any(field.value() for field in self.rare_fields())

    def chosen_format(self) -> str:
        return self.cleaned_data["result_format"] or QuoteCheck.Format.CSV

    def clean_exchange(self) -> str:
        """Where the form has no choice, the page's own counts."""
        code = self._book.exchange.code
        return self.cleaned_data["exchange"] or ("" if code == settings.WIDTHDESK_EXCHANGE else code)

    def clean(self) -> None:
        values = self.cleaned_data
        options = {name: values.get(name) for name in OPTION_NAMES}
        options["keep"] = [name.strip() for name in values.get("keep", "").split(",") if name.strip()]
        chosen = {kind: values[f"column_{kind}"] for kind in LABELS if values.get(f"column_{kind}")}
        options["column"] = [f"{kind}={'' if name == NO_COLUMN else name}" for kind, name in chosen.items()]
        self.options = {name: value for name, value in options.items() if value}
        try:
            parse_options(self.options, self._book)
        except BadInput as bad:
            self.add_errors(bad)


class UploadForm(OptionsForm):
    file = forms.FileField(
        label="File of quotes",
        error_messages={"required": "Choose a file.", "empty": "The file is empty. Export it again."},
    )

    def __init__(self, *args: Any, max_bytes: int, too_large: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].widget.attrs |= {"data-max-bytes": max_bytes, "data-too-large": too_large}


class AgainForm(OptionsForm):
    """Offers the file's own columns, sheets and compressed files."""

    def __init__(self, check: QuoteCheck, data: Any = None, *, book: Rulebook) -> None:
        options = check.options
        given = dict(pair.partition("=")[::2] for pair in options.get("column", []))
        initial = {
            **options,
            "keep": ", ".join(options.get("keep", [])),
            "result_format": check.result_format,
        }
        super().__init__(data, initial=initial, book=book)
        if parts := check.choices.get("parts"):
            self.fields["part"] = choice_field(OPTIONS["part"].label, {part: part for part in parts})
            self.initial.setdefault("part", parts[0])
        header = check.choices.get("header", [])
        columns = {f"#{place}": f"{place}. {heading[:40]}" for place, heading in enumerate(header, 1)}
        taken = {column["kind"]: column["heading"] for column in check.choices.get("columns", [])}
        for kind, label in LABELS.items() if header else ():
            if kind == "exchange" and not (self.has_choice or kind in given):
                continue
            automatic = "Automatic" if kind in given else f"Automatic: {taken.get(kind, 'none')[:40]}"
            named = {given[kind]: given[kind]} if given.get(kind) else {}
            choices = {"": automatic, NO_COLUMN: "None", **named, **columns}
            self.fields[f"column_{kind}"] = choice_field(label, choices)
            if kind in given:
                self.initial[f"column_{kind}"] = given[kind] or NO_COLUMN

    def column_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("column_")]


class CheckForm(OptionsForm):
    file = forms.FileField(
        label="File of quotes", help_text=f"Up to {MAX_TRIAL_BYTES // 2**20} MB. It is not kept."
    )
    on_one_day = forms.BooleanField(
        label="Judge every quote on the date below, whatever its own", required=False, initial=True
    )

    @classmethod
    def of(cls, request: HttpRequest, **options: Any) -> Self:
        return super().of(request, **{"book": rulebook_of(request), **options})

    def offered(self, book: Rulebook) -> list[Rulebook]:
        """A draft is tried on its own exchange."""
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
