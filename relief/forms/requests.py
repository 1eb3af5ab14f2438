"""The queue's search, and the forms that withdraw and renew. `request_form` has the request's own."""

from collections.abc import Collection, Sequence
from typing import Any

from django import forms

from core.forms.backdating import BackdatingForm
from core.forms.base import DateBox, DayField, Form, ParsedField, field_from
from core.models import User
from core.models.proposals import CANCELLED, PENDING, REJECTED
from core.typed_classes import parse_classes
from relief import actions
from relief.api.serializers.requests import (
    ReliefFilters,
    ReliefRenewalSerializer,
    ReliefWithdrawalSerializer,
    parse_renewal_end,
)
from relief.models import ReliefRequest
from relief.standing import ENDED, IN_FORCE, UPCOMING
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.terms import PHASES, SCOPE_NAMES
from widthdesk.values.text import listed

ENDING, EVERYTHING = "ending", "all"
TITLES = {
    PENDING: "Awaiting a decision",
    ENDING: "Ends within three trading days",
    IN_FORCE: "In force",
    UPCOMING: "Upcoming",
    ENDED: "Ended",
    REJECTED: "Rejected",
    CANCELLED: "Cancelled",
    EVERYTHING: "Every request",
}


class QueueForm(Form):
    """Searches the desk's list of relief."""

    q = field_from(
        ReliefFilters,
        "q",
        label="Search",
        widget=forms.SearchInput({"placeholder": "Class, id or firm"}),
    )
    show = forms.ChoiceField(required=False, choices=[("", "Overview"), *TITLES.items()])
    phase = forms.ChoiceField(required=False, choices=[("", "Any"), *SCOPE_NAMES.items()])

    def __init__(self, data: Any, books: Collection[Rulebook]) -> None:
        """Offers only the phases and bands that these exchanges' circulars have, and the one asked for."""
        super().__init__(data)
        offered = {data.get("phase")}
        for book in books:
            offered.update(served_scopes(book))
        choices = [(scope, name) for scope, name in SCOPE_NAMES.items() if scope in offered]
        self.fields["phase"].widget = forms.Select(choices=[("", "Any"), *choices])


def served_scopes(book: Rulebook) -> tuple[str, ...]:
    """The phases and bands of an exchange's circulars. Until it has one, the usual phases."""
    return book.editions.latest.scopes or PHASES


PROSE_BOX = forms.Textarea({"rows": 2})
# No box of these forms has autocomplete="off", since Back would then empty it.
SYMBOL_BOX = {"rows": 1, "autocapitalize": "characters", "spellcheck": "false"}


def symbols_field(**options: Any) -> ParsedField:
    """An optional box for a typed or pasted list of classes."""
    return ParsedField(parse_classes, required=False, max_length=500_000, **options)


class WithdrawalForm(BackdatingForm):
    reason = field_from(ReliefWithdrawalSerializer, "reason", widget=PROSE_BOX)
    at = field_from(
        ReliefWithdrawalSerializer,
        "at",
        relative=True,
        label="From",
        widget=DateBox({"placeholder": "Now"}),
        help_text="Like 09:00, tomorrow or Jan 15 10:15, past or future. A date alone means its start.",
    )
    classes = symbols_field(
        label="Only these classes", widget=forms.Textarea(SYMBOL_BOX | {"placeholder": "All that it covers"})
    )
    with_renewals = forms.BooleanField(required=False, initial=True, label_suffix="")

    def __init__(self, data: Any, relief: ReliefRequest, renewals: Sequence[int] = ()) -> None:
        super().__init__(data)
        self.relief = relief
        if renewals:
            ids = listed([str(pk) for pk in renewals])
            self.fields["with_renewals"].label = f"End them in its renewal too (relief {ids})"
        else:
            del self.fields["with_renewals"]
        self.fields["at"].help_text += f" {relief.clock.city} time."

    def act(self, user: User) -> str:
        actions.withdraw(user, self.relief.pk, **self.cleaned_data)
        return f"The withdrawal of relief {self.relief.pk} is recorded."


class RenewalForm(Form):
    through = DayField(
        parse_renewal_end,
        after="today",
        required=False,
        widget=DateBox({"placeholder": "The next cycle"}),
        help_text="A last day like Mar 31, a cycle like 2027-03, or “none” for no end.",
    )
    explanation = field_from(
        ReliefRenewalSerializer,
        "explanation",
        widget=PROSE_BOX,
        help_text="Left empty, each renewal keeps its grant's explanation.",
    )
