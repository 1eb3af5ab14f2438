"""What the breaker routes read and answer."""

from datetime import datetime

from drf_spectacular.utils import (
    OpenApiExample,
    extend_schema_field,
    extend_schema_serializer,
)
from rest_framework import serializers as s

from core.api.fields import Filter, Text
from core.api.serializers import DecisionWarningSerializer, Input, ListFilters
from core.rulebooks import current_rulebook
from core.typed_classes import parse_class
from relief.breaker_periods import STATUSES
from widthdesk.values.dates import parse_date
from widthdesk.values.text import parse_text

WHY_RESCINDED = "Say why it is rescinded."


def parse_time(value: object) -> datetime:
    """Reads a breaker's time. All exchanges share it, so with no offset it is the default exchange's."""
    return current_rulebook().clock.parse_time(value)


_EXAMPLE = {
    "id": 1,
    "symbol": "IBM",
    "status": "ended",
    "triggered_at": "2013-02-04T08:34:26-06:00",
    "ends_at": "2013-02-06T00:00:00-06:00",
    "rescinded_at": None,
    "recorded_at": "2013-02-04T08:35:02-06:00",
    "warnings": [],
}


@extend_schema_field({"type": "string", "enum": list(STATUSES)})
class BreakerStatus(s.CharField):
    pass


@extend_schema_serializer(examples=[OpenApiExample("Run its course", _EXAMPLE, response_only=True)])
class BreakerSerializer(s.Serializer):
    id = s.IntegerField(source="breaker.pk")
    symbol = s.CharField(source="breaker.symbol", help_text="The class.")
    status = BreakerStatus(help_text="By the clock.")
    triggered_at = s.DateTimeField(source="breaker.triggered_at")
    ends_at = s.DateTimeField(help_text="The end of the next trading day, or the rescission.")
    rescinded_at = s.DateTimeField(allow_null=True)
    recorded_at = s.DateTimeField(source="breaker.recorded_at")
    warnings = DecisionWarningSerializer(
        many=True, help_text="`unknown_class`; `outside_hours`, for a trigger while the market is shut."
    )


@extend_schema_serializer(
    examples=[
        OpenApiExample(
            "A trigger", {"symbol": "IBM", "triggered_at": "2013-02-04 08:34:26"}, request_only=True
        )
    ]
)
class TriggerSerializer(Input):
    symbol = Text(parse_class, help_text="A stock or an ETF. A root stands for its class.")
    triggered_at = Text(
        parse_time, help_text="A date with a time; the desk's own time unless it has an offset."
    )


@extend_schema_serializer(
    examples=[
        OpenApiExample("Lifted", {"reason": "Erroneous trade", "at": "2013-02-04 10:15"}, request_only=True)
    ]
)
class RescissionSerializer(Input):
    reason = Text(
        lambda value: parse_text(value, 2000),
        if_missing=WHY_RESCINDED,
        max_length=2000,
        help_text="Not public.",
    )
    at = Text(
        parse_time,
        required=False,
        help_text="By default, now. At or before the trigger, the breaker never applied.",
    )


class BreakerFilters(ListFilters):
    symbol = Filter(parse_class, help_text="A class, or one of its roots.")
    on = Filter(parse_date, help_text="A day: the breakers that run at some moment of it.")
