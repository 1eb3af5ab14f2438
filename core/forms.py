"""Django forms in our look, fed by our own parsers."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from core.values import BadValue


class Renderer(TemplatesSetting):
    field_template_name = "forms/field.html"


class ParsedField(forms.CharField):
    """A text box whose value is whatever `parse` makes of it, or None when empty."""

    def __init__(self, parse: Callable[[str], Any], **options: Any) -> None:
        super().__init__(**options)
        self.parse = parse

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self.parse(text) if text else None
        except BadValue as error:
            raise forms.ValidationError(str(error)) from None
