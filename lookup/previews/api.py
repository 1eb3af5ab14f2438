"""The preview, through the API."""

from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from circulars.clock import iso
from core.api.errors import refusals
from core.api.reading import body_of
from core.values import money
from lookup.previews.preview import Preview, preview_relief, preview_request
from lookup.previews.tables import COLUMNS, Effect
from relief.api.reading import actor_of
from relief.api.requests import BODY_REFUSALS
from relief.api.schema import calls
from relief.content import FIELDS, read_relief
from relief.visibility import request_for


class PreviewRowSerializer(s.Serializer):
    phase = s.CharField()
    series = s.CharField(help_text="`near` or `leaps`.")
    bids = s.CharField(help_text="In words, such as `under $2`.")
    first_bid = s.CharField()
    before = s.CharField()
    after = s.CharField()


class PreviewGroupSerializer(s.Serializer):
    classes = s.ListField(child=s.CharField(), help_text="Classes with the same figures.")
    widths = PreviewRowSerializer(many=True, help_text="Only the phases that the relief touches.")


class PreviewWarningSerializer(s.Serializer):
    code = s.CharField(help_text="Such as `widens_nothing`, `overlap`, `unknown_class`, `starts_in_past`.")
    message = s.CharField()
    relief = s.IntegerField(allow_null=True)


class PreviewSerializer(s.Serializer):
    at = s.DateTimeField(help_text="Now if the period covers now, else its start.")
    groups = PreviewGroupSerializer(many=True)
    warnings = PreviewWarningSerializer(many=True)


class FiledPreviewSerializer(PreviewSerializer):
    version = s.IntegerField(help_text="The version that is shown.")


class PreviewContentSerializer(calls.ReliefContentSerializer):
    explanation = s.CharField(required=False, help_text="Not read.")


class PreviewOfContent(APIView):
    @extend_schema(
        operation_id="relief_preview_content",
        summary="Preview relief without filing it",
        request=PreviewContentSerializer,
        examples=calls.NEW_REQUEST,
        responses={200: PreviewSerializer, **refusals(*BODY_REFUSALS)},
    )
    def post(self, request: Request) -> Response:
        body = body_of(request, FIELDS)
        relief = read_relief(body, timezone.now())
        body.raise_mistakes()
        return Response(_as_data(preview_relief(actor_of(request), relief)))


class PreviewOfRequest(APIView):
    @extend_schema(
        summary="See what a request would do, or what a grant does",
        responses={200: FiledPreviewSerializer, **refusals(401, 404)},
    )
    def get(self, request: Request, id: int) -> Response:
        relief = request_for(actor_of(request), id)
        return Response({"version": relief.version} | _as_data(preview_request(actor_of(request), relief)))


def _as_data(preview: Preview) -> dict[str, Any]:
    return {
        "at": iso(preview.at),
        "groups": [
            {"classes": group.classes, "widths": _widths(group.effect) if group.effect else []}
            for group in preview.groups
        ],
        "warnings": [caution._asdict() for caution in preview.cautions],
    }


def _widths(effect: Effect) -> list[dict[str, str]]:
    return [
        {"phase": table.phase, "series": series, "bids": tier.bids, "first_bid": money(tier.first_bid)}
        | {"before": money(cells[column].before), "after": money(cells[column].after)}
        for table in effect.tables
        for column, series in enumerate(COLUMNS)
        for tier, cells in table.rows
    ]
