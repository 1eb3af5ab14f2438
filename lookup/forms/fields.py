"""Form fields that only draw an input. The library's parameter tables read its value."""

from collections.abc import Callable, Mapping
from functools import partial

from django import forms

from core.forms.base import DateBox, DayField, MomentField
from widthdesk.parameters import Parameters
from widthdesk.values.money import parse_price
from widthdesk.values.relative_dates import is_now


def text_field(label: str, placeholder: str = "", **attrs: str) -> forms.Field:
    if placeholder:
        attrs["placeholder"] = placeholder
    return forms.CharField(label=label, required=False, max_length=300, widget=forms.TextInput(attrs))


def choice_field(label: str, choices: Mapping[str, str]) -> forms.Field:
    return forms.ChoiceField(label=label, required=False, choices=list(choices.items()))


class QuestionTimeField(MomentField):
    """The moment asked about. Empty needn't mean now, so `now` is spelled out."""

    def spell_out(self, text: str) -> str:
        if is_now(text):
            return self.form.local_now().isoformat(timespec="seconds")
        return super().spell_out(text)


# The parameters that are dates, with the field that spells out `today` or `Dec 24` for each.
DATE_FIELDS: dict[str, Callable[..., forms.Field]] = {
    "at": QuestionTimeField,
    "known_at": partial(MomentField, past=True),
    "expiration": partial(DayField, str, after="at"),
}


def fields_of(parameters: Parameters, **attrs: str) -> dict[str, forms.Field]:
    """A field for each parameter that has a label. Text boxes get `attrs`."""
    fields = {}
    for name, each in parameters.items():
        if each.words:
            fields[name] = choice_field(each.label, {"": each.if_empty, **each.words})
        elif name in DATE_FIELDS:
            box = DateBox({"placeholder": each.if_empty, **attrs})
            fields[name] = DATE_FIELDS[name](label=each.label, required=False, max_length=300, widget=box)
        elif each.label:
            keyboard = {"inputmode": "decimal"} if each.parse is parse_price else {}
            fields[name] = text_field(each.label, each.if_empty, **attrs, **keyboard)
    return fields
