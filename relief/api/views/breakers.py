"""Breakers over HTTP. Anyone may read them; recording and rescinding them takes a clerk."""

from django.http import Http404
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.permissions import IsAuthenticatedOrReadOnly
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.exceptions import BODY_ERRORS, error_responses
from core.api.views.backdating import HELD, BackdatingView
from core.api.views.base import ApiView, ListView
from core.models import Role
from core.rulebooks import current_rulebook
from relief.actions.breakers import record_breaker, rescind_breaker
from relief.api.serializers.breakers import (
    BreakerFilters,
    BreakerSerializer,
    RescissionSerializer,
    TriggerSerializer,
)
from relief.api.views.base import WholeRecordView
from relief.breaker_periods import find_breakers, period_of
from relief.models import Breaker


def _get_breaker(id: int) -> Breaker:
    breaker = Breaker.objects.filter(pk=id).first()
    if breaker is None:
        raise Http404(f"There is no breaker {id}. Check the id.")
    return breaker


def _breaker_response(breaker: Breaker, status: int = 200) -> Response:
    return Response(BreakerSerializer(period_of(breaker, current_rulebook())).data, status)


class BreakerView(WholeRecordView, BackdatingView):
    why_no_exchange = "All exchanges share a breaker. Leave this out, and give the time its offset."

    def own_exchanges(self) -> list[str]:
        return []


class RecordBreaker(BreakerView):
    role = Role.CLERK
    serializer_class = TriggerSerializer

    def act(self) -> Response:
        breaker, is_new = record_breaker(self.user, **TriggerSerializer.read(self.request.data))
        if breaker.pk is None:
            # It is held back for a second person, and `act_and_respond` answers for it.
            return Response()
        return _breaker_response(breaker, 201 if is_new else 200)


class BreakerList(RecordBreaker, ListView):
    permission_classes = [IsAuthenticatedOrReadOnly]
    filters = BreakerFilters

    @extend_schema(
        operation_id="breakers_list",
        summary="List breakers, latest trigger first",
        parameters=[BreakerFilters],
        responses={200: BreakerSerializer(many=True), **error_responses(401, 404)},
    )
    def get(self, request: Request) -> Response:
        book = current_rulebook()
        sought = [self.query["symbol"]] if self.query.get("symbol") else []
        page = self.paginate_queryset(find_breakers(book, sought, self.query.get("on")))
        periods = [period_of(breaker, book) for breaker in page or []]
        return self.get_paginated_response(BreakerSerializer(periods, many=True).data)

    @extend_schema(
        summary="Record a breaker",
        responses={
            201: BreakerSerializer,
            200: OpenApiResponse(BreakerSerializer, "It was on file already."),
            **HELD,
            **error_responses(*BODY_ERRORS, 403),
        },
    )
    def post(self, request: Request) -> Response:
        return self.act_and_respond()


class BreakerDetail(ApiView):
    permission_classes = [IsAuthenticatedOrReadOnly]

    @extend_schema(
        summary="Read one breaker", responses={200: BreakerSerializer, **error_responses(401, 404)}
    )
    def get(self, request: Request, id: int) -> Response:
        return _breaker_response(_get_breaker(id))


class Rescind(BreakerView):
    role = Role.CLERK
    serializer_class = RescissionSerializer

    @extend_schema(
        summary="Rescind a breaker",
        description="409 if it is over by then.",
        responses={200: BreakerSerializer, **HELD, **error_responses(*BODY_ERRORS, 403, 404, 409)},
    )
    def post(self, request: Request, id: int) -> Response:
        return self.act_and_respond()

    def act(self) -> Response:
        breaker = _get_breaker(self.kwargs["id"])
        rescind_breaker(self.user, breaker.pk, **RescissionSerializer.read(self.request.data))
        return _breaker_response(breaker)
