"""An exchange's relief list, as JSON, CSV and xlsx."""

from decimal import Decimal
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.exceptions import error_responses
from core.api.views.base import ApiView
from core.rulebooks import present
from core.serving import Lane, served
from core.views.downloads import XLSX_TYPE, csv_response, xlsx_response
from lookup.answers import settled_rulebook
from lookup.api.serializers.relief_list import ReliefListFilters, ReliefListSerializer
from lookup.pages.downloads import name_with_warnings, with_warnings
from widthdesk.engine.list_warnings import public_list_warnings
from widthdesk.engine.relief_list import ListRow, list_on
from widthdesk.engine.warnings import Caution
from widthdesk.parameters import at_of, known_at_of
from widthdesk.values.clock import NEVER, Clock
from widthdesk.values.money import money
from widthdesk.values.terms import terms_to_data

FILE_HEADER = ["symbol", "name", "width", "terms", "starts", "through", "notice"]
_TAGS = ["relief list"]


@served(reads=Lane.HEAVY)
class ReliefListView(ApiView):
    permission_classes = [AllowAny]
    filters = ReliefListFilters

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.book = settled_rulebook([self.query], self.query.get("exchange"))
        self.at = at_of(self.query, self.book.clock, present(self.book))
        self.known_at = known_at_of(self.query, self.book.clock)

    def rows(self) -> list[ListRow]:
        return list_on(self.book, self.at, self.known_at, self.query.get("classes") or None)

    def warnings(self, symbols: list[str] | None) -> list[Caution]:
        return public_list_warnings(self.book, self.at, self.known_at, symbols)

    def as_file(self, ending: str) -> tuple[str, list[str], list[list[object]]]:
        """A download's name, header and rows."""
        rows = self.rows()
        by_row = [self.warnings([row.symbol]) for row in rows]
        stem = f"relief-list-{self.book.exchange.code}-{self.book.clock.day_of(self.at)}"
        name = name_with_warnings(stem, self.warnings(self.query.get("classes")), by_row)
        header, lines = with_warnings(FILE_HEADER, [_row_cells(row) for row in rows], by_row)
        return f"{name}.{ending}", header, lines


class ReliefList(ReliefListView):
    @extend_schema(
        operation_id="relief_list_on",
        summary="The classes on an exchange's relief list, with the terms that hold",
        description="Relief for all classes is outside the list. No limit is below the standing table's.",
        tags=_TAGS,
        parameters=[ReliefListFilters],
        responses={200: ReliefListSerializer, **error_responses(401)},
    )
    def get(self, request: Request) -> Response:
        clock = self.book.clock
        answer = {
            "exchange": self.book.exchange.code,
            "at": clock.iso(self.at),
            "known_at": None if self.known_at == NEVER else clock.iso(self.known_at),
            "revision": self.book.revision,
            "warnings": self.warnings(self.query.get("classes")),
            "results": [_row_data(row, clock) for row in self.rows()],
        }
        return Response(answer)


class CsvReliefList(ReliefListView):
    @extend_schema(
        operation_id="relief_list_csv",
        summary="The relief list as CSV",
        tags=_TAGS,
        parameters=[ReliefListFilters],
        responses={(200, "text/csv"): str, **error_responses(401)},
    )
    def get(self, request: Request) -> HttpResponse:
        return csv_response(*self.as_file("csv"))


class XlsxReliefList(ReliefListView):
    @extend_schema(
        operation_id="relief_list_xlsx",
        summary="The relief list as an Excel workbook",
        tags=_TAGS,
        parameters=[ReliefListFilters],
        responses={
            # Generated clients read every answer as the first type, which must therefore be bytes.
            (200, "application/octet-stream"): OpenApiTypes.BINARY,
            (200, XLSX_TYPE): OpenApiTypes.BINARY,
            **error_responses(401),
        },
    )
    def get(self, request: Request) -> HttpResponse:
        return xlsx_response(*self.as_file("xlsx"))


def _row_data(row: ListRow, clock: Clock) -> dict[str, Any]:
    return {
        "symbol": row.symbol,
        "name": row.name,
        "width": money(row.width) if row.width else None,
        "terms": terms_to_data(row.terms),
        "starts": row.starts,
        "through": row.through,
        "notice": row.notice.number if row.notice else None,
        "notice_exchange": row.notice.exchange if row.notice else None,
        "starts_at": clock.iso(row.starts_at),
        "ends_at": clock.iso(row.ends_at) if row.through else None,
    }


def _row_cells(row: ListRow) -> list[object]:
    """A row's cells, in the order of FILE_HEADER."""
    return [
        row.symbol,
        row.name,
        Decimal(money(row.width)) if row.width else None,
        "; ".join(str(term) for term in row.terms),
        row.starts,
        row.through,
        row.notice.number if row.notice else None,
    ]
