"""Form fields that only draw an input. The library's parameter tables read its value."""

from collections.abc import Mapping

from django import forms

from widthdesk.parameters import Parameters
from widthdesk.values.money import parse_price


def text_field(label: str, placeholder: str = "", **attrs: str) -> forms.Field:
    if placeholder:
        attrs["placeholder"] = placeholder
    return forms.CharField(label=label, required=False, max_length=300, widget=forms.TextInput(attrs))


def choice_field(label: str, choices: Mapping[str, str]) -> forms.Field:
    return forms.ChoiceField(label=label, required=False, choices=list(choices.items()))


def fields_of(parameters: Parameters, **attrs: str) -> dict[str, forms.Field]:
    """A field for each parameter that has a label. Text boxes get `attrs`."""
    fields = {}
    for name, each in parameters.items():
        if each.words:
            fields[name] = choice_field(each.label, {"": each.if_empty, **each.words})
        elif each.label:
            keyboard = {"inputmode": "decimal"} if each.parse is parse_price else {}
            fields[name] = text_field(each.label, each.if_empty, **attrs, **keyboard)
    return fields
