from typing import Any

from django.http import HttpResponse, HttpResponseBase, HttpResponseNotModified
from django.utils.http import parse_etags
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from circulars.clock import NEVER, day_of, iso
from core.api.errors import refusals
from core.values import parse_choice
from lookup.api.public import PublicView
from lookup.api.schema import WarningSerializer, money_field, query_parameters
from lookup.parameters import WHEN, Parameter, read_parameters
from lookup.questions import at_of, known_at_of
from lookup.rulebooks import present, rulebook_for
from lookup.sheets import sheet_at

FORMATS = {"json": "json", "csv": "csv"}
PARAMETERS = {
    **WHEN,
    "at": WHEN["at"]._replace(
        help="The moment, in Chicago time unless it has an offset. A date means 15:00."
    ),
    "format": Parameter(
        lambda value: parse_choice(value, FORMATS), "Default: json.", "csv", choices=tuple(FORMATS)
    ),
}


def _table_index() -> Any:
    return serializers.IntegerField(
        allow_null=True, help_text="An index into `tables`; null if no circular covers it."
    )


class SheetTierSerializer(serializers.Serializer):
    min_bid = money_field("The tier's lowest bid, inclusive.", "5.0001")
    max_bid = money_field("Its highest, inclusive; null in the last tier.", "10.00", allow_null=True)
    width = money_field("The limit.")


class SheetSeriesSerializer(serializers.Serializer):
    near = _table_index()
    leaps = _table_index()


class SheetPhasesSerializer(serializers.Serializer):
    opening = SheetSeriesSerializer()
    open_outcry = SheetSeriesSerializer()
    electronic = SheetSeriesSerializer()


class SheetEntrySerializer(serializers.Serializer):
    option_class = serializers.CharField()
    circular = serializers.CharField(allow_null=True)
    leaps_months = serializers.IntegerField(
        allow_null=True, help_text="A LEAPS expires at least this far away."
    )
    width = SheetPhasesSerializer()
    apr = _table_index()
    oepw = _table_index()


class SheetSerializer(serializers.Serializer):
    at = serializers.DateTimeField()
    known_at = serializers.DateTimeField(allow_null=True)
    revision = serializers.IntegerField()
    valid_until = serializers.DateTimeField(
        allow_null=True, help_text="Load it again then, and on any event."
    )
    circular = serializers.CharField()
    bands_circular = serializers.CharField(allow_null=True)
    warnings = WarningSerializer(many=True)
    tables = serializers.ListField(child=SheetTierSerializer(many=True))
    default = SheetEntrySerializer(
        help_text="For a symbol that isn't listed, with or without its trailing digit."
    )
    roots = serializers.DictField(child=serializers.CharField(), help_text="Each root's class.")
    symbols = serializers.DictField(child=SheetEntrySerializer(), help_text="Classes and roots alike.")


class SheetView(PublicView):
    @extend_schema(
        operation_id="sheet",
        summary="Every effective table, for a quoting system to load",
        tags=["feeds"],
        parameters=[
            *query_parameters(PARAMETERS),
            OpenApiParameter(
                "If-None-Match", str, "header", description="The ETag of the sheet that you hold."
            ),
            OpenApiParameter("ETag", str, "header", response=[200, 304]),
        ],
        responses={
            (200, "application/json"): SheetSerializer,
            (200, "text/csv"): str,
            304: OpenApiResponse(description="The sheet that you hold still holds."),
            **refusals(400, 422),
        },
    )
    def get(self, request: Request) -> HttpResponseBase:
        values = read_parameters(PARAMETERS, self.query())
        known_at = known_at_of(values)
        book = rulebook_for(known_at)
        at = at_of(values, present(book))
        rendered, form = sheet_at(book, at, known_at), values.get("format", "json")
        etag = f'"{rendered.fingerprint}-{form}"'
        held = [tag.removeprefix("W/") for tag in parse_etags(request.headers.get("If-None-Match", ""))]
        response: HttpResponseBase
        if etag in held:
            response = HttpResponseNotModified()
        elif form == "csv":
            response = HttpResponse(rendered.as_csv, content_type="text/csv; charset=utf-8")
            response["Content-Disposition"] = f'attachment; filename="sheet-{day_of(at)}.csv"'
        else:
            response = Response(
                {"at": iso(at), "known_at": None if known_at is NEVER else iso(known_at), **rendered.data}
            )
        response["ETag"] = f"W/{etag}"
        response["Cache-Control"] = "no-cache"
        return response
