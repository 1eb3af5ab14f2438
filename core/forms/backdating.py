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
        stop = Stop.IF_BACKDATED if self.data.get("ask") else Stop.NEVER
        if isinstance(self.data, QueryDict) and "preview" in self.data:
            stop = Stop.ALWAYS
            if "HX-Request" in request.headers and not self.data.get("reason"):
                # The live preview needn't wait for a reason to be typed.
                self.data = self.data.copy()
                self.data["reason"] = "To follow"
        message = None
        with capture_outcome(stop, self.data.get("confirmed", "")) as outcome:
            message = self.attempt(lambda: self.act(signed_in_user(request)))
        if outcome.stopped:
            self.outcome = outcome
            self.status = 200
            return False
        if not message:
            return False
        if outcome.proposal and outcome.held:
            messages.warning(request, outcome.report(message))
            self.next_url = outcome.proposal.get_absolute_url()
        else:
            messages.success(request, outcome.report(message))
            self.next_url = ""
        return True
