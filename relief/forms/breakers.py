"""The forms of breakers."""

from datetime import datetime
from typing import Any

from django import forms
from django.core import signing

from core.forms.backdating import BackdatingForm
from core.forms.base import DayField, Form, ListUploadForm, ParsedField, field_from
from core.models import User
from core.rulebooks import current_rulebook
from core.typed_classes import parse_sought_classes
from relief.actions.breakers import import_breakers, record_breaker, rescind_breaker
from relief.api.serializers.breakers import RescissionSerializer, TriggerSerializer
from relief.breaker_periods import period_of
from widthdesk.exceptions import BadInput
from widthdesk.importing.short_sale_list import ShortSaleList, Trigger, read_breaker_list
from widthdesk.tablefiles.lists import MOST_BYTES

TIME_HINT = "Like 08:34 or Feb 4 08:34, in the desk's time zone unless another, such as ET, follows it."


class BreakerSearchForm(Form):
    q = ParsedField(parse_sought_classes, label="Classes", required=False, max_length=3_000)
    on = DayField(label="In force on", required=False)


class RecordBreakerForm(BackdatingForm):
    symbol = field_from(TriggerSerializer, "symbol")
    triggered_at = field_from(TriggerSerializer, "triggered_at", relative=True, help_text=TIME_HINT)

    def act(self, user: User) -> str:
        breaker, is_new = record_breaker(user, **self.cleaned_data)
        book = current_rulebook()
        triggered = book.clock.long_moment(breaker.triggered_at)
        result = "is recorded" if is_new else "was on file already"
        sentences = [f"The breaker on {breaker.symbol} from {triggered} {result}."]
        sentences += [warning.message for warning in period_of(breaker, book).warnings]
        return " ".join(sentences)


class RescindForm(BackdatingForm):
    at = field_from(
        RescissionSerializer, "at", relative=True, label="From", help_text=f"Empty: from now. {TIME_HINT}"
    )
    in_error = forms.BooleanField(label="It was recorded in error, and never applied", required=False)
    reason = field_from(RescissionSerializer, "reason", help_text="Not public.")

    def clean(self) -> None:
        if self.cleaned_data.get("at") and self.cleaned_data.get("in_error"):
            self.add_error("at", "A breaker that never applied needs no time. Clear one of the two.")

    def act(self, user: User) -> str:
        breaker = self.initial["breaker"]
        given = self.cleaned_data
        at = breaker.triggered_at if given["in_error"] else given["at"]
        rescind_breaker(user, breaker.pk, given["reason"], at)
        return "The breaker is rescinded."


class BreakerImportForm(BackdatingForm, ListUploadForm):
    """Imports a short sale list.

    A browser doesn't send a file twice, so a list that must be confirmed comes back, signed, in `listed`.
    """

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.listed = self.data.get("listed", "")
        self.notes: list[str] = []
        if self.listed:
            del self.fields["file"]

    def act(self, user: User) -> str:
        if self.listed:
            breaker_list = _read_signed(self.listed)
        else:
            breaker_list = read_breaker_list(self.cleaned_data["file"].read(MOST_BYTES + 1))
        self.listed = _signed(breaker_list)
        plan = import_breakers(user, breaker_list)
        self.notes = plan.notes
        return plan.summary


def _signed(breaker_list: ShortSaleList) -> str:
    """The list as text for a hidden field, which the sender can't alter."""
    rows = [
        [trigger.symbol, str(trigger.triggered_at), str(trigger.rescinded_at or "")]
        for trigger in breaker_list.triggers
    ]
    return signing.dumps([rows, breaker_list.notes], salt=__name__, compress=True)


def _read_signed(text: str) -> ShortSaleList:
    """Reads what `_signed` wrote. Raises BadInput."""
    try:
        rows, notes = signing.loads(text, salt=__name__)
    except signing.BadSignature:
        raise BadInput({"file": ["That preview can't be read any more. Upload the file again."]}) from None
    triggers = []
    for symbol, start, end in rows:
        rescinded_at = datetime.fromisoformat(end) if end else None
        triggers.append(Trigger(symbol, datetime.fromisoformat(start), rescinded_at))
    return ShortSaleList(triggers, notes)
