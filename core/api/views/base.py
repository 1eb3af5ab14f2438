"""The base of the API's views, but for the lookups, which read their parameter tables."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase, QueryDict
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from core.actors import require_role
from core.api.serializers import ExchangeFilter, Input
from core.models import Role, User
from core.rulebooks import current_rulebook
from widthdesk.exceptions import BadInput
from widthdesk.values.exchanges import EVERY_EXCHANGE

IDEMPOTENCY_KEY = OpenApiParameter(
    "Idempotency-Key",
    location=OpenApiParameter.HEADER,
    description="Any text of your own. Sent again with the same body, it gets the first request back.",
)


class ApiView(GenericAPIView):
    # Whoever writes needs this role. It is checked first, so that the wrong role learns nothing.
    role: Role | None = None
    # Reads a GET's query into `self.query`, and refuses any other parameter. Without it the query is
    # ignored, since clients send the likes of `format=json`. `serializer_class` declares a write's body.
    filters: type[Input] | None = None
    pagination_class: Any = None

    # Whether `?exchange=` says whose record a write is for.
    writes_by_exchange = False

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        try:
            return super().dispatch(request, *args, **kwargs)
        finally:
            timezone.deactivate()

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.query: dict[str, Any] = {}
        if request.method in SAFE_METHODS:
            self.query = self.filters.read(request.query_params) if self.filters else {}
        else:
            if self.role:
                require_role(self.user, self.role)
            if self.writes_by_exchange:
                self.query = ExchangeFilter.read(_only_parameter("exchange", request.query_params))
            if self.serializer_class and request.query_params:
                self._refuse_fields_in_url(request)
        named = self.query.get("exchange")
        # An exchange's code, or `all` where the filters take that.
        self.exchange: str = named or settings.WIDTHDESK_EXCHANGE
        book = current_rulebook(None if named == EVERY_EXCHANGE else named)
        timezone.activate(book.clock.zone)

    def _refuse_fields_in_url(self, request: Request) -> None:
        """Refuses a body's field in the URL. Ignored, `withdraw/?classes=IBM` would withdraw every class."""
        # A circular has a field `format`, but in a URL that is the format of the answer.
        fields = self.get_serializer().fields.keys() - {"format"}  # type: ignore[attr-defined]
        in_url = [name for name in request.query_params if name in fields and name not in self.query]
        in_body = request.data if in_url and isinstance(request.data, Mapping) else {}
        if "exchange" in request.query_params and "exchanges" in fields and not self.writes_by_exchange:
            raise BadInput({"exchange": ["Send it in the body, as the list `exchanges`, not in the URL."]})
        misplaced = [name for name in in_url if name not in in_body]
        if misplaced:
            raise BadInput({name: ["Send it in the body, not in the URL."] for name in misplaced})

    @property
    def idempotency_key(self) -> str:
        return self.request.headers.get(IDEMPOTENCY_KEY.name, "")

    @property
    def viewer(self) -> User | None:
        """The token's user, or None without a token."""
        return self.request.user if isinstance(self.request.user, User) else None

    @property
    def user(self) -> User:
        assert self.viewer
        return self.viewer


def _only_parameter(name: str, query: QueryDict) -> QueryDict:
    return QueryDict(urlencode({name: query.getlist(name)}, doseq=True))


class ListView(ApiView):
    pagination_class = GenericAPIView.pagination_class
