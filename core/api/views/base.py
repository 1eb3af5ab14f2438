"""The base of the API's views, but for the lookups, which read their parameter tables."""

from typing import Any

from rest_framework.generics import GenericAPIView
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from core.actors import require_role
from core.api.serializers import Input
from core.models import Role, User


class ApiView(GenericAPIView):
    # Whoever writes needs this role. It is checked first, so that the wrong role learns nothing.
    role: Role | None = None
    # Reads a GET's query into `self.query`. Any other parameter is refused.
    filters: type[Input] = Input
    pagination_class: Any = None

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        reading = request.method in SAFE_METHODS
        if self.role and not reading:
            require_role(self.user, self.role)
        self.query = (self.filters if reading else Input).read(request.query_params)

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
