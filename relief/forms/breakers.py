"""The forms of breakers."""

from datetime import datetime
from typing import Any

from django import forms
from django.core import signing

from core.forms.backdating import BackdatingForm
from core.forms.base import DayField, Form, ListUploadForm, field_from
from core.models import User
from core.rulebooks import current_rulebook
from relief.actions.breakers import import_breakers, record_breaker, rescind_breaker
from relief.api.serializers.breakers import BreakerFilters, RescissionSerializer, TriggerSerializer
from relief.breaker_periods import period_of
from widthdesk.exceptions import BadInput
from widthdesk.importing.short_sale_list import BreakerList, Trigger, read_breaker_list
from widthdesk.tablefiles.lists import MOST_BYTES

TIME_HINT = "Like 08:34 or Feb 4 08:34, in the desk's time zone unless another, such as ET, follows it."


class BreakerSearchForm(Form):
    q = field_from(BreakerFilters, "symbol", label="Class")
    on = DayField(label="In force on", required=False)


class RecordForm(BackdatingForm):
    symbol = field_from(TriggerSerializer, "symbol")
    triggered_at = field_from(TriggerSerializer, "triggered_at", relative=True, help_text=TIME_HINT)

    def act(self, user: User) -> str:
        breaker, is_new = record_breaker(user, **self.cleaned_data)
        book = current_rulebook()
        said = f"The breaker on {breaker.symbol} from {book.clock.long_moment(breaker.triggered_at)}"
        listed = breaker.symbol in book.classes
        doubts = [f"{breaker.symbol} is not a listed class: check its spelling."] * (not listed)
        doubts += [each.message for each in period_of(breaker, book).warnings]
        return " ".join([f"{said} {'is recorded' if is_new else 'was on file already'}.", *doubts])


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
        breaker, given = self.initial["breaker"], self.cleaned_data
        at = breaker.triggered_at if given["in_error"] else given["at"]
        rescind_breaker(user, breaker.pk, given["reason"], at)
        return "The breaker is rescinded."


class BreakerImportForm(BackdatingForm, ListUploadForm):
    """A browser doesn't send a file twice, so a list that must be confirmed comes back in `listed`."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.listed, self.notes = self.data.get("listed", ""), list[str]()
        if self.listed:
            del self.fields["file"]

    def act(self, user: User) -> str:
        listed = (
            self._unsigned()
            if self.listed
            else read_breaker_list(self.cleaned_data["file"].read(MOST_BYTES + 1))
        )
        rows = [
            [each.symbol, str(each.triggered_at), str(each.rescinded_at or "")] for each in listed.triggers
        ]
        self.listed = signing.dumps([rows, listed.notes], salt=__name__, compress=True)
        plan = import_breakers(user, listed)
        self.notes = plan.notes
        return plan.summary

    def _unsigned(self) -> BreakerList:
        try:
            rows, notes = signing.loads(self.listed, salt=__name__)
        except signing.BadSignature:
            raise BadInput(
                {"file": ["That preview can't be read any more. Upload the file again."]}
            ) from None
        moment = datetime.fromisoformat
        return BreakerList(
            [Trigger(symbol, moment(at), moment(end) if end else None) for symbol, at, end in rows], notes
        )
