"""The desk's forms. They turn text into the API's fields; the actions judge those."""

import secrets
from collections.abc import Callable
from typing import Any, TypeVar

from django import forms
from django.utils import timezone

from circulars.clock import day_of
from core.forms import ParsedField
from core.refusals import Conflict
from core.values import BadInput
from relief.content import MAX_PROSE
from relief.desk.pasted import parse_symbols

T = TypeVar("T")

SYMBOL_BOX = {"rows": 1, "autocapitalize": "characters", "autocomplete": "off", "spellcheck": "false"}


def symbols_field(**options: Any) -> ParsedField:
    return ParsedField(
        lambda text: parse_symbols(text, day_of(timezone.now())),
        required=False,
        max_length=500_000,
        **options,
    )


def prose_field(**options: Any) -> forms.CharField:
    return forms.CharField(widget=forms.Textarea({"rows": 2}), max_length=MAX_PROSE, **options)


def key_field() -> forms.CharField:
    return forms.CharField(required=False, widget=forms.HiddenInput, initial=secrets.token_hex)


class DeskForm(forms.Form):
    # For the page that shows the form again.
    status = 200

    def attempt(self, act: Callable[[], T]) -> T | None:
        """The action's result; or None, with why not among the form's errors."""
        try:
            return act() if self.is_valid() else None
        except BadInput as refusal:
            self.show(refusal)
        except Conflict as conflict:
            self.add_error(None, str(conflict))
            self.status = 409
        return None

    def show(self, refusal: BadInput) -> None:
        """Puts an action's messages beside the fields that they are about."""
        for path, messages in refusal.errors.items():
            name = path.partition(".")[0]
            for message in messages:
                self.add_error(name if name in self.fields else None, message)


class WithdrawalForm(DeskForm):
    reason = prose_field(error_messages={"required": "Say why the relief is withdrawn."})
    at = forms.CharField(
        label="From",
        required=False,
        widget=forms.TextInput({"placeholder": "Now", "autocomplete": "off"}),
        help_text="A time like 2013-03-06 10:15, past or future. A date alone means its start.",
    )
    classes = symbols_field(
        label="Only these classes", widget=forms.Textarea(SYMBOL_BOX | {"placeholder": "All that it covers"})
    )


class RenewalForm(DeskForm):
    explanation = prose_field(
        required=False, help_text="Left empty, each renewal keeps its grant's explanation."
    )
    key = key_field()
