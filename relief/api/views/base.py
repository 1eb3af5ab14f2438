"""Refuses `?exchange=` on a write that it would seem to confine to that exchange."""

from typing import Any

from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from core.api.views.base import ApiView
from relief.workflow import RELIEF
from widthdesk.exceptions import BadInput


class WholeRecordView(ApiView):
    # A docstring here would become the description of its subclasses' routes in the schema.
    why_no_exchange = "This is for all of the relief's exchanges. To drop one, edit or amend the relief."

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        named = [code.strip().upper() for code in request.query_params.getlist("exchange")]
        if request.method not in SAFE_METHODS and named and named != self.own_exchanges():
            raise BadInput({"exchange": [self.why_no_exchange]})

    def own_exchanges(self) -> list[str]:
        """The exchanges of the relief in the URL. `?exchange=` may name exactly these."""
        if "id" not in self.kwargs:
            return []
        return RELIEF.get(self.user, self.kwargs["id"]).exchanges
