"""Listing, filing and editing requests."""

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import IsAuthenticatedOrReadOnly
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api.errors import refusals
from core.api.reading import body_of, parse_count, query_of
from core.values import parse_yes_no
from relief import actions
from relief.actions.renew import MAX_RENEWALS
from relief.api.answers import Answers, with_related
from relief.api.reading import LIST_PARAMETERS, actor_of, key_of, read_filters, viewer_of
from relief.api.schema import calls, shown
from relief.content import FIELDS
from relief.models import ReliefRequest
from relief.visibility import public_requests, requests_for

BODY_REFUSALS = (400, 401, 413, 415)


def answer(request: Request, relief: ReliefRequest, status: int = 200) -> Response:
    return Response(Answers(viewer_of(request)).one(relief), status)


class ReliefList(GenericAPIView):
    permission_classes = [IsAuthenticatedOrReadOnly]

    @extend_schema(
        operation_id="relief_list",
        summary="List relief, newest first",
        description="Without a token, granted relief only. A requester gets their own, and staff all.",
        parameters=calls.FILTERS,
        responses={200: shown.ReliefSerializer(many=True), **refusals(400, 401, 404)},
    )
    def get(self, request: Request) -> Response:
        parameters = query_of(request, LIST_PARAMETERS)
        viewer = None if parameters["public"].optional(parse_yes_no) else viewer_of(request)
        answers = Answers(viewer)
        filters = read_filters(parameters, viewer, answers.calendar, answers.now)
        parameters.raise_mistakes()
        visible = requests_for(viewer) if viewer else public_requests()
        page = self.paginate_queryset(with_related(visible).filter(filters).order_by("-pk"))
        return self.get_paginated_response(answers.many(list(page or ())))

    @extend_schema(
        summary="Request relief",
        parameters=[calls.IDEMPOTENCY_KEY],
        request=calls.ReliefContentSerializer,
        examples=calls.NEW_REQUEST,
        responses={201: shown.ReliefSerializer, **refusals(*BODY_REFUSALS)},
    )
    def post(self, request: Request) -> Response:
        body = body_of(request, FIELDS)
        return answer(request, actions.submit(actor_of(request), body.value, key_of(request)), 201)


class ReliefDetail(APIView):
    permission_classes = [IsAuthenticatedOrReadOnly]

    @extend_schema(
        summary="Read one request or grant", responses={200: shown.ReliefSerializer, **refusals(401, 404)}
    )
    def get(self, request: Request, id: int) -> Response:
        viewer = viewer_of(request)
        visible = requests_for(viewer) | public_requests() if viewer else public_requests()
        relief = with_related(visible).filter(pk=id).first()
        if relief is None:
            raise Http404(f"There is no relief {id} that you may see. Check the id and the token.")
        return answer(request, relief)

    @extend_schema(
        summary="Edit a pending request",
        description="Raises its version, and bars the editor from approving it.",
        request=calls.ReliefEditSerializer,
        examples=calls.example("A later end", {"through": "2013-04"}),
        responses={200: shown.ReliefSerializer, **refusals(*BODY_REFUSALS, 404, 409)},
    )
    def patch(self, request: Request, id: int) -> Response:
        body = body_of(request, (*FIELDS, "version"))
        version = body["version"].optional(parse_count)
        body.raise_mistakes()
        changes = {name: value for name, value in body.value.items() if name != "version"}
        return answer(request, actions.edit(actor_of(request), id, changes, version))


class Amend(APIView):
    @extend_schema(
        summary="Request an amendment",
        description="A new request that replaces the grant at approval. Fields left out are the grant's.",
        parameters=[calls.IDEMPOTENCY_KEY],
        request=calls.ReliefAmendmentSerializer,
        examples=calls.example(
            "Add a class", {"classes": ["IBM", "AAPL"], "explanation": "Both report today"}
        ),
        responses={201: shown.ReliefSerializer, **refusals(*BODY_REFUSALS, 404, 409)},
    )
    def post(self, request: Request, id: int) -> Response:
        body = body_of(request, FIELDS)
        return answer(request, actions.amend(actor_of(request), id, body.value, key_of(request)), 201)


class Renew(APIView):
    @extend_schema(
        summary="Request renewals into the next cycle",
        description="A pending request for each grant, in the same order, or none at all.",
        parameters=[calls.IDEMPOTENCY_KEY],
        request=calls.ReliefRenewalSerializer,
        examples=calls.example("Two grants", {"ids": [1, 2], "explanation": "Still volatile"}),
        responses={201: shown.ReliefSerializer(many=True), **refusals(*BODY_REFUSALS, 404, 409)},
    )
    def post(self, request: Request) -> Response:
        body, actor = body_of(request, ["ids", "explanation"]), actor_of(request)
        ids = [item.required(parse_count) or 0 for item in body["ids"].items(MAX_RENEWALS, required=True)]
        body.raise_mistakes()
        renewals = actions.renew(actor, ids, body["explanation"].value, key_of(request))
        return Response(Answers(actor).many(renewals), 201)
