"""Forms that call an action, and show its refusal beside the field that caused it."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest

from core.access import signed_in_user
from core.dates import parse_date
from core.forms import ParsedField
from core.models import User
from core.refusals import Conflict
from core.shapes import parse_text
from core.values import BadInput, BadValue


class ActionForm(forms.Form):
    """The desk's pages and the admin share these, so that both go through the same action."""

    # Where to go once the action is done, if it has a page of its own.
    next_url = ""

    def act(self, user: User) -> str:
        """Makes the change, and says what it did."""
        raise NotImplementedError

    def submit(self, request: HttpRequest) -> bool:
        """Whether the action was done."""
        if not self.is_valid():
            return False
        try:
            messages.success(request, self.act(signed_in_user(request)))
        except BadInput as refusal:
            for field, texts in refusal.errors.items():
                self.add_error(field if field in self.fields else None, forms.ValidationError(texts))
        except Conflict as refusal:
            self.add_error(None, str(refusal))
        return not self.errors


def posted(request: HttpRequest, button: str = "") -> Any:
    """The data to bind a form to, if it was sent. On a page of several forms, `do` tells which."""
    sent = request.method == "POST" and request.POST.get("do", "") == button
    return request.POST if sent else None


class TextField(forms.CharField):
    """Text that any database can hold."""

    def __init__(self, max_length: int = 200, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def clean(self, value: Any) -> str:
        text = super().clean(value)
        try:
            return parse_text(text, len(text))
        except BadValue as error:
            raise forms.ValidationError(str(error)) from None


class DayField(ParsedField):
    def __init__(self, **options: Any) -> None:
        super().__init__(parse_date, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **options)
