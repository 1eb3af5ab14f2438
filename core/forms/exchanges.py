"""The form that adds an exchange, and the field that chooses some."""

from collections.abc import Sequence
from typing import Any

from django import forms

from core.actions.exchanges import add_exchange
from core.api.serializers import ExchangeSerializer
from core.exchanges import offered_exchanges
from core.forms.base import Form, field_from
from core.models import User
from core.rulebooks import current_rulebook


class ExchangeForm(Form):
    code = field_from(ExchangeSerializer, "code", help_text="Short, like MIAX. Programs and links use it.")
    name = field_from(ExchangeSerializer, "name")
    time_zone = field_from(
        ExchangeSerializer,
        "time_zone",
        initial="America/New_York",
        help_text="Its days start and end at midnight there. None of the three can be changed later.",
    )

    def act(self, user: User) -> str:
        added = add_exchange(user, self.cleaned_data)
        return f"{added.code} is added. It has no widths until its first circular is approved."


def exchanges_field(
    ticked: Sequence[str], also: Sequence[tuple[str, str]] = (), **options: Any
) -> forms.MultipleChoiceField:
    """A box to tick for each exchange, and for any choices in `also`. With one exchange, it is hidden."""
    choices = [(each.code, each.code) for each in offered_exchanges(current_rulebook(), ticked)]
    widget = forms.CheckboxSelectMultiple if len(choices) > 1 else forms.MultipleHiddenInput
    return forms.MultipleChoiceField(
        choices=[*choices, *also], initial=list(ticked), required=False, widget=widget, **options
    )
