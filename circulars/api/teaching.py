"""The passages that the desk has taught, over HTTP."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response

from circulars.actions.teaching import take_back
from circulars.teaching import taught_passages
from core.actors import require_role
from core.api.exceptions import BODY_ERRORS, error_responses
from core.api.fields import Text
from core.api.serializers import Input, ListFilters
from core.api.views.base import ApiView, ListView
from core.models import Role
from core.workflow import parse_reason
from widthdesk.values.text import MAX_PROSE


class TaughtPassageSerializer(s.Serializer):
    id = s.IntegerField()
    text = s.CharField()
    exchanges = s.ListField(child=s.CharField())
    number = s.CharField(source="draft.number", help_text="Of the notice whose publication taught it.")
    resolution = s.CharField()
    clerk = s.CharField()
    approver = s.CharField()
    taught_at = s.DateTimeField()
    taken_back_at = s.DateTimeField(allow_null=True)
    taken_back_by = s.CharField(allow_null=True)


class TakingBackSerializer(Input):
    reason = Text(parse_reason, required=False, max_length=MAX_PROSE, help_text="For the audit log.")


class TaughtList(ListView):
    filters = ListFilters

    @extend_schema(
        summary="List the passages that imports pass over, and then those that were taken back",
        responses={200: TaughtPassageSerializer(many=True), **error_responses(401, 403, 404)},
    )
    def get(self, request: Request) -> Response:
        require_role(self.user, Role.CLERK)
        page = self.paginate_queryset(taught_passages())
        return self.get_paginated_response(TaughtPassageSerializer(page, many=True).data)


class TakeBack(ApiView):
    role = Role.CLERK
    serializer_class = TakingBackSerializer

    @extend_schema(
        summary="Stop passing a passage over",
        description="Pending drafts that relied on it need a clerk again.",
        responses={200: TaughtPassageSerializer, **error_responses(*BODY_ERRORS, 403, 404)},
    )
    def post(self, request: Request, id: int) -> Response:
        body = TakingBackSerializer.read(request.data)
        lesson, _ = take_back(self.user, id, body.get("reason") or "")
        return Response(TaughtPassageSerializer(lesson).data)
