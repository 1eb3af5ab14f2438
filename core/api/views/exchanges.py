from typing import Any

from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework.permissions import IsAuthenticatedOrReadOnly
from rest_framework.request import Request
from rest_framework.response import Response

from core.actions.exchanges import add_exchange
from core.api.exceptions import BODY_ERRORS, error_responses
from core.api.serializers import ExchangeSerializer, ListFilters
from core.api.views.base import ListView
from core.models import Role
from core.rulebooks import current_rulebook

_EXAMPLE = {"code": "MIAX", "name": "MIAX Options", "time_zone": "America/New_York"}


class ExchangeList(ListView):
    permission_classes = [IsAuthenticatedOrReadOnly]
    role = Role.CLERK
    filters = ListFilters
    serializer_class = ExchangeSerializer

    @extend_schema(
        operation_id="exchanges_list",
        summary="List the exchanges",
        responses={200: ExchangeSerializer(many=True), **error_responses(401, 404)},
    )
    def get(self, request: Request) -> Response:
        exchanges: Any = current_rulebook().exchanges
        page = self.paginate_queryset(exchanges)
        return self.get_paginated_response(ExchangeSerializer(page, many=True).data)

    @extend_schema(
        summary="Add an exchange",
        description="It can't be changed or removed. It has no widths until its first circular is approved.",
        examples=[OpenApiExample("In New York time", _EXAMPLE, request_only=True)],
        responses={201: ExchangeSerializer, **error_responses(*BODY_ERRORS, 403)},
    )
    def post(self, request: Request) -> Response:
        return Response(ExchangeSerializer(add_exchange(self.user, request.data)).data, 201)
