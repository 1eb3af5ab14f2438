"""The class directory and the calendar, as lookups use them. Staff change them on the desk's pages."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from django.http import Http404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.exceptions import error_responses
from core.api.views.base import ApiView, ListView
from core.rulebooks import current_rulebook
from core.typed_classes import parse_class
from lookup.api.serializers.reference import (
    ClassFilters,
    ClosureFilters,
    ClosureSerializer,
    DayFilter,
    OptionClassSerializer,
)
from widthdesk.engine.facts import OptionClass
from widthdesk.exceptions import BadValue
from widthdesk.values.text import quoted

_TAGS = ["reference data"]


class OptionClassView(ApiView):
    permission_classes = [AllowAny]

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.book = current_rulebook()
        self.day = self.query.get("on") or timezone.localdate()

    def serialized(self, classes: Iterable[OptionClass]) -> Any:
        """The classes as the API gives them, each with its roots on the day."""
        roots = defaultdict(list)
        for root in sorted(self.book.roots):
            owner = self.book.class_on(root, self.day).symbol
            if owner != root:
                roots[owner].append(root)
        return [OptionClassSerializer(asdict(each) | {"roots": roots[each.symbol]}).data for each in classes]


class OptionClassList(OptionClassView, ListView):
    filters = ClassFilters

    @extend_schema(
        operation_id="classes_list",
        summary="List the classes in the directory, by symbol",
        description="A symbol that is not listed is answered as an ordinary stock.",
        tags=_TAGS,
        parameters=[ClassFilters],
        responses={200: OptionClassSerializer(many=True), **error_responses(401, 404)},
    )
    def get(self, request: Request) -> Response:
        classes = {symbol: self.book.class_on(symbol, self.day) for symbol in sorted(self.book.classes)}
        # On some days a class's symbol is a root of another.
        found: Any = [
            each for name, each in classes.items() if each.symbol == name and self._matches_filters(each)
        ]
        return self.get_paginated_response(self.serialized(self.paginate_queryset(found) or ()))

    def _matches_filters(self, each: OptionClass) -> bool:
        text = (self.query.get("q") or "").casefold()
        kind = (self.query.get("kind") or "").casefold()
        group = (self.query.get("group") or "").casefold()
        if not each.listed or (kind and kind != each.kind) or (group and group != each.group.casefold()):
            return False
        return each.symbol.casefold().startswith(text) or text in f"{each.name}\n{each.dpm}".casefold()


class OptionClassDetail(OptionClassView):
    filters = DayFilter

    @extend_schema(
        operation_id="classes_retrieve",
        summary="Read a class, by its symbol or a root",
        tags=_TAGS,
        parameters=[DayFilter],
        responses={200: OptionClassSerializer, **error_responses(401, 404)},
    )
    def get(self, request: Request, symbol: str) -> Response:
        try:
            found = self.book.class_on(parse_class(symbol), self.day)
        except BadValue as error:
            raise Http404(str(error)) from None
        if not found.listed:
            raise Http404(
                f"{quoted(symbol)} is not in the directory. Lookups answer it as an ordinary stock."
            )
        return Response(self.serialized([found])[0])


class ClosureList(ListView):
    permission_classes = [AllowAny]
    filters = ClosureFilters

    @extend_schema(
        operation_id="closures_list",
        summary="List the weekdays on which the market is closed, oldest first",
        tags=_TAGS,
        parameters=[ClosureFilters],
        responses={200: ClosureSerializer(many=True), **error_responses(401, 404)},
    )
    def get(self, request: Request) -> Response:
        closures = sorted(current_rulebook().calendar.closures.items())
        year = self.query.get("year")
        found: Any = [{"day": day, "reason": reason} for day, reason in closures if year in (None, day.year)]
        return self.get_paginated_response(ClosureSerializer(self.paginate_queryset(found), many=True).data)
