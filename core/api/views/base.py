"""The base of the API's views, but for the lookups, which read their parameter tables."""

from collections.abc import Mapping
from typing import Any

from rest_framework.generics import GenericAPIView
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from core.actors import require_role
from core.api.serializers import Input
from core.models import Role, User
from widthdesk.exceptions import BadInput


class ApiView(GenericAPIView):
    # Whoever writes needs this role. It is checked first, so that the wrong role learns nothing.
    role: Role | None = None
    # Reads a GET's query into `self.query`, and refuses any other parameter. Without it the query is
    # ignored, since clients send the likes of `format=json`. `serializer_class` declares a write's body.
    filters: type[Input] | None = None
    pagination_class: Any = None

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.method in SAFE_METHODS:
            self.query = self.filters.read(request.query_params) if self.filters else {}
            return
        if self.role:
            require_role(self.user, self.role)
        if self.serializer_class and request.query_params:
            self._refuse_fields_in_url(request)

    def _refuse_fields_in_url(self, request: Request) -> None:
        """If it were ignored, `withdraw/?classes=IBM` would withdraw every class."""
        # A circular has a field `format`, but in a URL that is the format of the answer.
        fields = self.get_serializer().fields.keys() - {"format"}  # type: ignore[attr-defined]
        in_url = [name for name in request.query_params if name in fields]
        in_body = request.data if in_url and isinstance(request.data, Mapping) else {}
        if misplaced := [name for name in in_url if name not in in_body]:
            raise BadInput({name: ["Send it in the body, not in the URL."] for name in misplaced})

    @property
    def viewer(self) -> User | None:
        """The token's user, or None without a token."""
        return self.request.user if isinstance(self.request.user, User) else None

    @property
    def user(self) -> User:
        assert self.viewer
        return self.viewer


class ListView(ApiView):
    pagination_class = GenericAPIView.pagination_class
