"""Resolving a draft's unread passages; approving, rejecting and cancelling it."""

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from circulars.api import schema
from circulars.api.answers import circular_data, draft_data
from circulars.api.circulars import reviewed
from circulars.api.reading import BODY_REFUSALS, draft_named, staff
from circulars.drafts.annotate import resolve_unread
from circulars.drafts.decide import cancel_draft, publish_draft, reject_draft
from core.api.errors import refusals
from core.api.reading import body_of, parse_count
from core.models import Role

DECIDED = {200: schema.CircularSerializer, **refusals(*BODY_REFUSALS, 403, 404, 409)}


class Approve(APIView):
    @extend_schema(
        summary="Publish a draft, with its relief",
        description="403 for anyone who wrote, imported or edited it. 409 if the version is stale or it is "
        "decided. 400 while it has a mistake or an unresolved passage.",
        request=schema.CircularApprovalSerializer,
        responses=DECIDED,
    )
    def post(self, request: Request, number: str) -> Response:
        approver, body = staff(request, Role.APPROVER), body_of(request, ["version"])
        version = body["version"].required(parse_count) or 0
        body.raise_mistakes()
        return Response(circular_data(publish_draft(approver, draft_named(number).pk, version)))


class Resolve(APIView):
    @extend_schema(
        summary="Say what was done about a passage that the import did not understand",
        description="Counts as an edit.",
        request=schema.CircularResolutionSerializer,
        responses=DECIDED,
    )
    def post(self, request: Request, number: str) -> Response:
        clerk, body = staff(request, Role.CLERK), body_of(request, ["version", "passage", "resolution"])
        version = body["version"].required(parse_count) or 0
        passage = body["passage"].required(lambda value: 0 if str(value) == "0" else parse_count(value)) or 0
        body.raise_mistakes()
        return reviewed(
            resolve_unread(clerk, draft_named(number).pk, version, {passage: body["resolution"].value})
        )


class Reject(APIView):
    @extend_schema(summary="Reject a draft", request=schema.CircularRejectionSerializer, responses=DECIDED)
    def post(self, request: Request, number: str) -> Response:
        approver, body = staff(request, Role.APPROVER), body_of(request, ["reason", "version"])
        version = body["version"].optional(parse_count)
        body.raise_mistakes()
        return Response(
            draft_data(reject_draft(approver, draft_named(number).pk, body["reason"].value, version))
        )


class Cancel(APIView):
    @extend_schema(
        summary="Discard a draft", request=schema.CircularCancellationSerializer, responses=DECIDED
    )
    def post(self, request: Request, number: str) -> Response:
        clerk, body = staff(request, Role.CLERK), body_of(request, ["reason"])
        return Response(draft_data(cancel_draft(clerk, draft_named(number).pk, body["reason"].value)))
