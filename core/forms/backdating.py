"""The base of the forms whose change can be backdated."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, QueryDict

from core.backdating import Outcome, Stop, capture_outcome
from core.forms.base import Form
from core.permissions import signed_in_user


class BackdatingForm(Form):
    """Previews its change, and asks before it changes the past. Its page includes core/forms/outcome.html.

    Only that page sends `ask`, so a script is never asked.
    """

    outcome: Outcome | None = None

    @property
    def waits_for_approval(self) -> bool:
        return settings.WIDTHDESK_BACKDATING == "approve"

    def submit(self, request: HttpRequest) -> bool:
        stop, said = Stop.IF_BACKDATED if self.data.get("ask") else Stop.NEVER, None
        if isinstance(self.data, QueryDict) and "preview" in self.data:
            stop = Stop.ALWAYS
            if "HX-Request" in request.headers and not self.data.get("reason"):
                # The live preview needn't wait for it.
                self.data = self.data.copy()
                self.data["reason"] = "To follow"
        with capture_outcome(stop, self.data.get("confirmed", "")) as outcome:
            said = self.attempt(lambda: self.act(signed_in_user(request)))
        if outcome.stopped:
            self.outcome, self.status = outcome, 200
        elif said:
            messages.add_message(
                request, messages.WARNING if outcome.held else messages.SUCCESS, outcome.report(said)
            )
            self.next_url = outcome.proposal.get_absolute_url() if outcome.proposal and outcome.held else ""
        return bool(said) and not outcome.stopped
