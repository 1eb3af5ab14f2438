"""A class's history, as JSON and CSV."""

from typing import Any

from django.http import Http404, HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.exceptions import error_responses
from core.api.views.base import ApiView
from core.rulebooks import present
from core.serving import Lane, served
from core.typed_classes import parse_class
from core.views.downloads import csv_response
from lookup.answers import settled_rulebook
from lookup.api.serializers.history import HistoryEntrySerializer, HistorySerializer
from lookup.api.serializers.relief_list import KnownAtFilters
from lookup.pages.downloads import with_warnings
from lookup.pages.history import HistoryEntry, class_history
from widthdesk.engine.record_end import old_circulars
from widthdesk.engine.warnings import OLD_CIRCULAR, Caution
from widthdesk.exceptions import BadValue
from widthdesk.parameters import at_of, known_at_of
from widthdesk.values.clock import ALWAYS, NEVER
from widthdesk.values.terms import terms_to_data

_TAGS = ["relief list"]


class ClassHistoryView(ApiView):
    permission_classes = [AllowAny]
    filters = KnownAtFilters

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        try:
            typed = parse_class(kwargs["symbol"])
        except BadValue as error:
            raise Http404(str(error)) from None
        self.book = settled_rulebook([self.query], self.query.get("exchange"))
        clock = self.book.clock
        self.known_at = known_at_of(self.query, clock)
        self.day = clock.day_of(at_of(self.query, clock, present(self.book)))
        self.symbol = self.book.find_class(typed, self.day, self.known_at).option_class.symbol

    def entries(self) -> list[HistoryEntry]:
        return class_history(self.book, self.symbol, self.known_at)

    def entry_data(self, entry: HistoryEntry) -> dict[str, Any]:
        clock = self.book.clock
        return {
            "kind": entry.kind,
            "applies_at": None if entry.applies_at == ALWAYS else clock.iso(entry.applies_at),
            "ends_at": None if entry.ends_at == NEVER else clock.iso(entry.ends_at),
            "recorded_at": None if entry.recorded_at == ALWAYS else clock.iso(entry.recorded_at),
            "cause": entry.cause or None,
            "description": entry.description,
            "terms": terms_to_data(entry.terms) or None,
            "notice": entry.document.number if entry.document else None,
            "grant": entry.grant_id,
        }


class ClassHistory(ClassHistoryView):
    @extend_schema(
        operation_id="classes_history",
        summary="Each change to a class's limits, in the order of recording",
        description="It keeps what was later withdrawn, corrected or undone. A root stands for its class.",
        tags=_TAGS,
        parameters=[KnownAtFilters],
        responses={200: HistorySerializer, **error_responses(401, 404)},
    )
    def get(self, request: Request, symbol: str) -> Response:
        answer = {
            "option_class": self.symbol,
            "exchange": self.book.exchange.code,
            "known_at": None if self.known_at == NEVER else self.book.clock.iso(self.known_at),
            "revision": self.book.revision,
            "results": [self.entry_data(entry) for entry in self.entries()],
        }
        return Response(answer)


@served(reads=Lane.HEAVY)
class CsvClassHistory(ClassHistoryView):
    @extend_schema(
        operation_id="classes_history_csv",
        summary="A class's history as CSV",
        tags=_TAGS,
        parameters=[KnownAtFilters],
        responses={(200, "text/csv"): str, **error_responses(401, 404)},
    )
    def get(self, request: Request, symbol: str) -> HttpResponse:
        exchange = self.book.exchange.code
        names = list(HistoryEntrySerializer().fields)
        old = old_circulars(self.book, self.day, self.known_at)
        rows, by_row = [], []
        for entry in self.entries():
            cells = self.entry_data(entry) | {"terms": "; ".join(str(term) for term in entry.terms)}
            rows.append([exchange, self.symbol, *(cells[name] for name in names)])
            warning = old.get(cells["notice"]) if entry.kind == "circular" else None
            by_row.append([Caution(code=OLD_CIRCULAR, message=warning)] if warning else [])
        header, rows = with_warnings(["exchange", "symbol", *names], rows, by_row)
        return csv_response(f"history-{exchange}-{self.symbol}.csv", header, rows)
