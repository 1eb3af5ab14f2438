"""Breakers are public, as the exchanges' lists are. Recording and rescinding them takes a clerk."""

from django.http import Http404
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import IsAuthenticatedOrReadOnly
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from circulars.directory import current_calendar
from circulars.series import parse_symbol
from core.actors import require_role
from core.api.errors import refusals
from core.api.reading import body_of, query_of
from core.dates import parse_date
from core.models import Role
from relief.api.reading import actor_of
from relief.breakers import schema
from relief.breakers.actions import parse_time, record_breaker, rescind_breaker
from relief.breakers.periods import find_breakers, period_of
from relief.breakers.schema import BreakerSerializer
from relief.models import Breaker

WRITING_REFUSALS = (400, 401, 403, 413, 415)


def _found(id: int) -> Breaker:
    if breaker := Breaker.objects.filter(pk=id).first():
        return breaker
    raise Http404(f"There is no breaker {id}. Check the id.")


def _answer(breaker: Breaker, status: int = 200) -> Response:
    return Response(BreakerSerializer(period_of(breaker, current_calendar())).data, status)


class BreakerList(GenericAPIView):
    permission_classes = [IsAuthenticatedOrReadOnly]

    @extend_schema(
        operation_id="breakers_list",
        summary="List breakers, latest trigger first",
        parameters=schema.FILTERS,
        responses={200: BreakerSerializer(many=True), **refusals(400, 401, 404)},
    )
    def get(self, request: Request) -> Response:
        query = query_of(request, ["symbol", "on", "page"])
        symbol, day = query["symbol"].optional(parse_symbol), query["on"].optional(parse_date)
        query.raise_mistakes()
        calendar = current_calendar()
        page = self.paginate_queryset(find_breakers(calendar, symbol, day)) or []
        periods = [period_of(breaker, calendar) for breaker in page]
        return self.get_paginated_response(BreakerSerializer(periods, many=True).data)

    @extend_schema(
        summary="Record a breaker",
        request=schema.TriggerSerializer,
        responses={
            201: BreakerSerializer,
            200: OpenApiResponse(BreakerSerializer, "It was on file already."),
            **refusals(*WRITING_REFUSALS),
        },
    )
    def post(self, request: Request) -> Response:
        require_role(actor_of(request), Role.CLERK)
        body = body_of(request, ["symbol", "triggered_at"])
        symbol, triggered_at = (
            body["symbol"].required(parse_symbol),
            body["triggered_at"].required(parse_time),
        )
        body.raise_mistakes()
        assert symbol and triggered_at
        breaker, is_new = record_breaker(actor_of(request), symbol, triggered_at)
        return _answer(breaker, 201 if is_new else 200)


class BreakerDetail(APIView):
    permission_classes = [IsAuthenticatedOrReadOnly]

    @extend_schema(summary="Read one breaker", responses={200: BreakerSerializer, **refusals(401, 404)})
    def get(self, request: Request, id: int) -> Response:
        return _answer(_found(id))


class Rescind(APIView):
    @extend_schema(
        summary="Rescind a breaker",
        description="409 if it is over by then.",
        request=schema.RescissionSerializer,
        responses={200: BreakerSerializer, **refusals(*WRITING_REFUSALS, 404, 409)},
    )
    def post(self, request: Request, id: int) -> Response:
        require_role(actor_of(request), Role.CLERK)
        breaker, body = _found(id), body_of(request, ["reason", "at"])
        reason, at = body["reason"].text(schema.LONGEST_REASON), body["at"].optional(parse_time)
        body.raise_mistakes()
        rescind_breaker(actor_of(request), breaker.pk, reason, at)
        return _answer(breaker)
