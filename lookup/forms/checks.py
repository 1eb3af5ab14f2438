"""The forms for sending a file and for checking it again. `parse_options` judges their values."""

from typing import Any

from django import forms

from core.forms.base import Form
from lookup.forms.fields import choice_field, fields_of
from lookup.models import QuoteCheck
from widthdesk.exceptions import BadInput
from widthdesk.quotes.layout.kinds import LABELS
from widthdesk.quotes.options import OPTION_NAMES, OPTIONS, parse_options

NO_COLUMN = "none"


class OptionsForm(Form):
    result_format = choice_field("Full result as", dict(QuoteCheck.Format.choices))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields |= fields_of(OPTIONS)
        self.options: dict[str, Any] = {}

    def main_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("phase", "at", "symbol", "result_format")]

    def rare_fields(self) -> list[forms.BoundField]:
        names = ("known_at", "time_zone", "day_first", "decimal_comma", "keep", "encoding", "part")
        return [self[name] for name in names]

    def rare_fields_in_use(self) -> bool:
        return any(field.value() for field in self.rare_fields())

    def chosen_format(self) -> str:
        return self.cleaned_data["result_format"] or QuoteCheck.Format.CSV

    def clean(self) -> None:
        values = self.cleaned_data
        options = {name: values.get(name) for name in OPTION_NAMES}
        options["keep"] = [name.strip() for name in values.get("keep", "").split(",") if name.strip()]
        chosen = {kind: values[f"column_{kind}"] for kind in LABELS if values.get(f"column_{kind}")}
        options["column"] = [f"{kind}={'' if name == NO_COLUMN else name}" for kind, name in chosen.items()]
        self.options = {name: value for name, value in options.items() if value}
        try:
            parse_options(self.options)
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

    def __init__(self, check: QuoteCheck, data: Any = None) -> None:
        options = check.options
        given = dict(pair.partition("=")[::2] for pair in options.get("column", []))
        initial = {
            **options,
            "keep": ", ".join(options.get("keep", [])),
            "result_format": check.result_format,
        }
        super().__init__(data, initial=initial)
        if parts := check.choices.get("parts"):
            self.fields["part"] = choice_field(OPTIONS["part"].label, {part: part for part in parts})
            self.initial.setdefault("part", parts[0])
        header = check.choices.get("header", [])
        columns = {f"#{place}": f"{place}. {heading[:40]}" for place, heading in enumerate(header, 1)}
        taken = {column["kind"]: column["heading"] for column in check.choices.get("columns", [])}
        for kind, label in LABELS.items() if header else ():
            automatic = "Automatic" if kind in given else f"Automatic: {taken.get(kind, 'none')[:40]}"
            named = {given[kind]: given[kind]} if given.get(kind) else {}
            choices = {"": automatic, NO_COLUMN: "None", **named, **columns}
            self.fields[f"column_{kind}"] = choice_field(label, choices)
            if kind in given:
                self.initial[f"column_{kind}"] = given[kind] or NO_COLUMN

    def column_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("column_")]


MAX_BYTES = 20 * 2**20


class CheckForm(OptionsForm):
    file = forms.FileField(
        label="File of quotes", help_text=f"Up to {MAX_BYTES // 2**20} MB. It is not kept."
    )
    on_one_day = forms.BooleanField(
        label="Judge every quote on the date below, whatever its own", required=False, initial=True
    )

    def main_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("phase", "at", "symbol")]

    def rare_fields(self) -> list[forms.BoundField]:
        return [field for field in super().rare_fields() if field.name != "known_at"]

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > MAX_BYTES:
            raise forms.ValidationError(
                f"The file is over {MAX_BYTES // 2**20} MB. Try the draft on a part of it."
            )
        return self.cleaned_data["file"]
