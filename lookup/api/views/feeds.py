"""What a quoting system loads and follows: the sheet, the rulebook and events."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseNotModified
from django.middleware.gzip import re_accepts_gzip
from django.utils.http import parse_etags
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.exceptions import error_responses
from core.models import Event
from core.rulebooks import current_rulebook, present
from core.serving import Lane, served
from core.webhooks.messages import event_data
from lookup.answers import settled_rulebook
from lookup.api.serializers.feeds import (
    EventPageSerializer,
    RulebookSerializer,
    SheetSerializer,
)
from lookup.api.serializers.lookups import query_parameters
from lookup.api.views.lookups import PublicView
from lookup.older_clients import USUAL_VERSION
from lookup.rulebook_feed import gzipped_rulebook, rulebook_json
from widthdesk.parameters import EXCHANGE, WHEN, Parameter, Parameters, at_of, known_at_of, read_parameters
from widthdesk.sheets import asked_classes, sheet_at
from widthdesk.values.exchanges import EVERY_EXCHANGE, parse_exchange_or_all
from widthdesk.values.text import one_of, parse_whole_number

SHEET_PARAMETERS = {
    **WHEN,
    "at": WHEN["at"]._replace(
        help="The moment, in the exchange's time unless it has an offset. A date means 16:00 in New York."
    ),
    "exchange": EXCHANGE,
    "format": Parameter(
        one_of("json", "csv"),
        "Default: json. A generated client needs `sheet.csv` for CSV.",
        "csv",
        choices=("json", "csv"),
    ),
}


CSV_SHEET_PARAMETERS = {name: each for name, each in SHEET_PARAMETERS.items() if name != "format"}
# A list is longer than `read_parameters` allows, and it takes the directory to read one.
_CLASSES = OpenApiParameter(
    "classes",
    str,
    description="Classes or roots, apart by commas. `default` then has no tables. Default: all.",
)
_ETAGS = [
    OpenApiParameter("If-None-Match", str, "header", description="The ETag of the sheet that you hold."),
    OpenApiParameter("ETag", str, "header", response=[200, 304]),
]
_NOT_A_SHEET = {
    304: OpenApiResponse(description="The sheet that you hold still holds."),
    **error_responses(422),
}


@served(reads=Lane.HEAVY)
class SheetView(PublicView):
    @extend_schema(
        operation_id="sheet",
        summary="Every effective table, for a quoting system to load",
        tags=["feeds"],
        parameters=[*query_parameters(SHEET_PARAMETERS), _CLASSES, *_ETAGS],
        responses={(200, "application/json"): SheetSerializer, (200, "text/csv"): str, **_NOT_A_SHEET},
    )
    def get(self, request: Request) -> HttpResponseBase:
        return self.sheet(request, read_parameters(SHEET_PARAMETERS, self.query()))

    def query(self) -> dict[str, Any]:
        return {name: value for name, value in super().query().items() if name != "classes"}

    def sheet(self, request: Request, values: dict[str, Any]) -> HttpResponseBase:
        book = settled_rulebook([values], values.get("exchange"))
        clock = book.clock
        at = at_of(values, clock, present(book))
        classes = asked_classes(request.GET.getlist("classes"), book)
        rendered = sheet_at(book, at, known_at_of(values, clock), classes)
        sheet_format = values.get("format", "json")
        etag = f'"{rendered.fingerprint}-{sheet_format}"'
        held = [tag.removeprefix("W/") for tag in parse_etags(request.headers.get("If-None-Match", ""))]
        response: HttpResponseBase
        if etag in held:
            response = HttpResponseNotModified()
        elif sheet_format == "csv":
            response = HttpResponse(rendered.as_csv, content_type="text/csv; charset=utf-8")
            name = f"sheet-{values['exchange']}" if values.get("exchange") else "sheet"
            response["Content-Disposition"] = f'attachment; filename="{name}-{clock.day_of(at)}.csv"'
        else:
            response = Response(rendered.data_at(at))
        response["ETag"] = f"W/{etag}"
        response["Cache-Control"] = "no-cache"
        return response


class CsvSheetView(SheetView):
    # A generated client reads each route's answer as one type.
    @extend_schema(
        operation_id="sheet_csv",
        summary="The sheet as CSV",
        tags=["feeds"],
        parameters=[*query_parameters(CSV_SHEET_PARAMETERS), _CLASSES, *_ETAGS],
        responses={(200, "text/csv"): str, **_NOT_A_SHEET},
    )
    def get(self, request: Request) -> HttpResponseBase:
        return self.sheet(request, read_parameters(CSV_SHEET_PARAMETERS, self.query()) | {"format": "csv"})


PAGE_SIZE = 100
MAX_PAGE_SIZE = 1000
_parse_count = partial(parse_whole_number, least=0)


EVENT_PARAMETERS = {
    "after": Parameter(_parse_count, "The id of the last event that you have seen.", "0"),
    "limit": Parameter(
        _parse_count, f"Events a page: {PAGE_SIZE} by default, {MAX_PAGE_SIZE:,} at most.", "100"
    ),
}


EVENT_FILTERS = {
    "exchange": EXCHANGE._replace(
        parse=parse_exchange_or_all,
        help="An exchange's code, or `all`. Default: the desk's own. Events about shared facts always come.",
    )
}


def _count_parameters(parameters: Parameters) -> list[OpenApiParameter]:
    return [
        OpenApiParameter(name, {"type": "integer", "minimum": 0}, description=parameter.help)
        for name, parameter in parameters.items()
    ]


_EVENT = {"id": 8, "kind": "relief.approved", "subject": "2", "recorded_at": "2013-01-30T00:00:00-06:00"}


class EventsView(PublicView):
    @extend_schema(
        operation_id="events",
        summary="What changed in the rules, oldest first",
        description="Ids rise in commit order, so polling with `after` misses nothing.",
        tags=["feeds"],
        parameters=[*_count_parameters(EVENT_PARAMETERS), *query_parameters(EVENT_FILTERS)],
        responses={200: EventPageSerializer, **error_responses()},
        examples=[
            OpenApiExample(
                "Relief",
                {
                    "results": [_EVENT | {"exchange": "CBOE", "revision": 1, "data": {}}],
                    "next": None,
                    "last_id": 8,
                },
            )
        ],
    )
    def get(self, request: Request) -> Response:
        values = read_parameters(EVENT_PARAMETERS | EVENT_FILTERS, self.query())
        after = values.get("after", 0)
        limit = min(values.get("limit") or PAGE_SIZE, MAX_PAGE_SIZE)
        exchange = values.get("exchange", settings.WIDTHDESK_EXCHANGE)
        events = list(Event.objects.on(exchange).filter(id__gt=after).order_by("id")[: limit + 1])
        # The rulebook is read after the events, so that it has any exchange that they name.
        book = current_rulebook(None if exchange == EVERY_EXCHANGE else values.get("exchange"))
        page = events[:limit]
        last_id = page[-1].id if page else after
        next_url = None
        if len(events) > limit:
            query = urlencode(values | {"after": last_id, "limit": limit})
            next_url = request.build_absolute_uri(f"?{query}")
        results = [event_data(event, book) for event in page]
        return Response({"results": results, "next": next_url, "last_id": last_id})


RULEBOOK_PARAMETERS = {
    "after": Parameter(_parse_count, "The revision that you hold, to get only what is new.", "1"),
    "version": Parameter(
        _parse_count,
        f"The latest version that you read. Default: {USUAL_VERSION}. What it can't hold is left out.",
        "3",
    ),
}


@served(reads=Lane.HEAVY)
class RulebookView(PublicView):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        response = super().dispatch(request, *args, **kwargs)
        # A view refers to itself, so it would hold the whole rulebook until the collector next runs.
        del self.response
        return response

    @extend_schema(
        operation_id="rulebook",
        summary="Every fact of the rules, for the Python library",
        description="`widthdesk.connect` reads this. With an `after` that this server lacks, it is whole.",
        tags=["feeds"],
        parameters=_count_parameters(RULEBOOK_PARAMETERS),
        responses={200: RulebookSerializer, **error_responses()},
    )
    def get(self, request: Request) -> HttpResponse:
        values = read_parameters(RULEBOOK_PARAMETERS, self.query())
        after = values.get("after", 0)
        version = values.get("version", USUAL_VERSION)
        headers = {"Cache-Control": "no-cache"}
        if not after and re_accepts_gzip.search(request.headers.get("Accept-Encoding", "")):
            content = gzipped_rulebook(version)
            headers |= {"Content-Encoding": "gzip", "Vary": "Accept-Encoding"}
        else:
            content = rulebook_json(after, version)
        return HttpResponse(content, "application/json", headers=headers)
