"""Listing and reading circulars; writing and editing drafts."""

from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import IsAuthenticatedOrReadOnly
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from circulars.api import schema
from circulars.api.answers import DRAFT, PUBLISHED, circular_data, draft_data
from circulars.api.reading import BODY_REFUSALS, draft_named, is_staff, staff
from circulars.document.parts import CHAIN_NAMES
from circulars.document.read import FIELDS, FORMAT_VERSION
from circulars.document.write import Data, document_to_data
from circulars.drafts.review import review_data
from circulars.drafts.save import create_draft, edit_draft, free_number, pending_draft
from circulars.models import Draft
from circulars.stored import latest_versions
from circulars.versions import find_circular, tidy_number
from core.api.errors import refusals
from core.api.reading import body_of, parse_count, query_of
from core.approval import PENDING
from core.models import Role
from core.values import parse_choice, parse_yes_no, quoted


def reviewed(draft: Draft, status: int = 200) -> Response:
    return Response(draft_data(draft, review_data(draft.data)), status)


def _parse_status(value: object) -> str:
    return parse_choice(value, {PUBLISHED: PUBLISHED, DRAFT: DRAFT})


def _sound(data: Data) -> Data:
    """A program can send a whole circular at once, so nothing with a mistake is kept."""
    content = {name: value for name, value in data.items() if name in FIELDS}
    return document_to_data(review_data({"format": FORMAT_VERSION, **content}).sound_document())


class CircularList(GenericAPIView):
    permission_classes = [IsAuthenticatedOrReadOnly]

    @extend_schema(
        operation_id="circulars_list",
        summary="List circulars, in the order in which they take effect",
        description="Each in its latest version. For staff, the pending drafts follow.",
        parameters=schema.LIST_FILTERS,
        responses={200: schema.CircularSerializer(many=True), **refusals(400, 401, 404)},
    )
    def get(self, request: Request) -> Response:
        query = query_of(request, ["chain", "status", "page"])
        chain = query["chain"].optional(
            lambda value: parse_choice(value, {name: name for name in CHAIN_NAMES})
        )
        status = query["status"].optional(_parse_status)
        query.raise_mistakes()
        found = [] if status == DRAFT else [circular_data(circular) for circular in latest_versions()]
        if status != PUBLISHED and is_staff(request):
            found += map(draft_data, Draft.objects.filter(status=PENDING).defer("source").order_by("pk"))
        wanted: Any = [each for each in found if chain in (None, each["chain"])]
        return self.get_paginated_response(self.paginate_queryset(wanted))

    @extend_schema(
        summary="Write a draft",
        request=schema.NewCircularSerializer,
        examples=[schema.NEW_CIRCULAR],
        responses={201: schema.CircularSerializer, **refusals(*BODY_REFUSALS, 403)},
    )
    def post(self, request: Request) -> Response:
        clerk, body = staff(request, Role.CLERK), body_of(request, [*FIELDS, "correction"])
        correction = bool(body["correction"].optional(parse_yes_no))
        body.raise_mistakes()
        free_number(body.value, correction=correction)
        return reviewed(create_draft(clerk, _sound(body.value), correction), 201)


class CircularDetail(APIView):
    permission_classes = [IsAuthenticatedOrReadOnly]

    @extend_schema(
        summary="Read a circular or, for staff, a draft",
        parameters=schema.DETAIL_PARAMETERS,
        responses={200: schema.CircularSerializer, **refusals(400, 401, 404)},
    )
    def get(self, request: Request, number: str) -> Response:
        query = query_of(request, ["version", "status"])
        version, status = query["version"].optional(parse_count), query["status"].optional(_parse_status)
        query.raise_mistakes()
        if status != DRAFT and (circular := find_circular(number, version)):
            return Response(circular_data(circular))
        draft = pending_draft(tidy_number(number)) if status != PUBLISHED and is_staff(request) else None
        if draft is None or version not in (None, draft.version):
            raise Http404(
                f"There is no circular {quoted(number)} that you may see. Check the number and version."
            )
        return reviewed(draft)

    @extend_schema(
        summary="Edit a draft",
        description="A field given replaces the draft's. Raises its version, and bars you from approving.",
        request=schema.CircularEditSerializer,
        responses={200: schema.CircularSerializer, **refusals(*BODY_REFUSALS, 403, 404, 409)},
    )
    def patch(self, request: Request, number: str) -> Response:
        clerk, body = staff(request, Role.CLERK), body_of(request, [*FIELDS, "version"])
        version = body["version"].optional(parse_count)
        body.raise_mistakes()
        draft = draft_named(number)
        data = dict(draft.data)
        if data.get("effective") == data.get("issued"):
            data.pop("effective", None)
        return reviewed(edit_draft(clerk, draft.pk, _sound(data | body.value), version or draft.version))
