"""The breaker routes' shapes."""

from drf_spectacular.utils import (
    OpenApiExample,
    OpenApiParameter,
    extend_schema_field,
    extend_schema_serializer,
)
from rest_framework import serializers as s

from relief.breakers.periods import STATUSES

LONGEST_REASON = 2000
_SHOWN = {
    "id": 1,
    "symbol": "IBM",
    "status": "ended",
    "triggered_at": "2013-02-04T08:34:26-06:00",
    "ends_at": "2013-02-06T00:00:00-06:00",
    "rescinded_at": None,
    "recorded_at": "2013-02-04T08:35:02-06:00",
}
FILTERS = [
    OpenApiParameter("symbol", description="A class, or one of its roots."),
    OpenApiParameter("on", description="A day: the breakers that run at some moment of it."),
]


@extend_schema_field({"type": "string", "enum": list(STATUSES)})
class BreakerStatus(s.CharField):
    pass


@extend_schema_serializer(examples=[OpenApiExample("Run its course", _SHOWN, response_only=True)])
class BreakerSerializer(s.Serializer):
    id = s.IntegerField(source="breaker.pk")
    symbol = s.CharField(source="breaker.symbol", help_text="The class.")
    status = BreakerStatus(help_text="By the clock.")
    triggered_at = s.DateTimeField(source="breaker.triggered_at")
    ends_at = s.DateTimeField(help_text="The end of the next trading day, or the rescission.")
    rescinded_at = s.DateTimeField(allow_null=True)
    recorded_at = s.DateTimeField(source="breaker.recorded_at")


@extend_schema_serializer(
    examples=[
        OpenApiExample(
            "A trigger", {"symbol": "IBM", "triggered_at": "2013-02-04 08:34:26"}, request_only=True
        )
    ]
)
class TriggerSerializer(s.Serializer):
    symbol = s.CharField(help_text="A stock or an ETF. A root stands for its class.")
    triggered_at = s.CharField(help_text="A date with a time; exchange time unless it has an offset.")


@extend_schema_serializer(
    examples=[
        OpenApiExample("Lifted", {"reason": "Erroneous trade", "at": "2013-02-04 10:15"}, request_only=True)
    ]
)
class RescissionSerializer(s.Serializer):
    reason = s.CharField(max_length=LONGEST_REASON, help_text="Not public.")
    at = s.CharField(
        required=False,
        allow_null=True,
        allow_blank=True,
        help_text="By default, now. At or before the trigger, the breaker never applied.",
    )
