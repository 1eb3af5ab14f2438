"""The relief routes' shapes, for the OpenAPI schema. relief.content does the reading."""

from typing import Any

from drf_spectacular.utils import (
    OpenApiExample,
    OpenApiParameter,
    extend_schema_field,
    extend_schema_serializer,
)
from rest_framework import serializers as s

from circulars.terms import PHASES, SERIES_WORDS
from circulars.tiers import MAX_TIERS
from relief.actions.renew import MAX_RENEWALS
from relief.api.reading import ENDING_SOON
from relief.content import MAX_CLASSES, MAX_PROSE
from relief.models.requests import STATUSES
from relief.standing import STANDINGS


def _terms(figure: dict[str, Any], required: list[str]) -> dict[str, Any]:
    tier = {
        "type": "object",
        "description": "`from` and `through` include their edge; `above` and `below` don't.",
        "properties": dict.fromkeys(["from", "above", "through", "below", "width"], figure),
        "required": ["width"],
    }
    term = {
        "type": "object",
        "description": "Has one of `multiple`, `width` and `tiers`.",
        "properties": {
            "phases": {"type": "array", "items": {"type": "string", "enum": list(PHASES)}, "minItems": 1},
            "series": {"type": "string", "enum": list(SERIES_WORDS)},
            "multiple": figure,
            "width": figure,
            "tiers": {"type": "array", "items": tier, "maxItems": MAX_TIERS},
        },
        "required": required,
    }
    return {"type": "array", "items": term, "minItems": 1, "maxItems": 2 * len(PHASES)}


@extend_schema_field(_terms({"type": "string", "format": "decimal"}, ["phases", "series"]))
class ShownTerms(s.JSONField):
    pass


@extend_schema_field(_terms({"oneOf": [{"type": "string"}, {"type": "number"}]}, ["phases"]))
class AskedTerms(s.JSONField):
    pass


def _symbols(**options: Any) -> s.ListField:
    return s.ListField(child=s.CharField(), **options)


def _optional_text(help_text: str = "", **options: Any) -> s.CharField:
    return s.CharField(required=False, allow_null=True, allow_blank=True, help_text=help_text, **options)


class ReliefContentSerializer(s.Serializer):
    classes = _symbols(required=False, max_length=MAX_CLASSES, help_text="A root stands for its class.")
    all_classes = s.BooleanField(required=False, help_text="In place of `classes`.")
    terms = AskedTerms()
    starts = _optional_text("A date, a time, or null for the moment of approval.")
    through = _optional_text("A cycle (`2013-03`), a last day, or null for no end.")
    explanation = s.CharField(max_length=MAX_PROSE)
    firm = _optional_text(max_length=200)


class ReliefEditSerializer(ReliefContentSerializer):
    version = s.IntegerField(
        required=False, min_value=1, help_text="409 unless the request is at this version."
    )


class ReliefAmendmentSerializer(ReliefContentSerializer):
    terms = AskedTerms(required=False)


class ReliefRenewalSerializer(s.Serializer):
    ids = s.ListField(child=s.IntegerField(min_value=1), min_length=1, max_length=MAX_RENEWALS)
    explanation = _optional_text("By default, each grant's own.", max_length=MAX_PROSE)


class ReliefApprovalSerializer(s.Serializer):
    version = s.IntegerField(min_value=1, help_text="The version that the approver read.")


class ReliefRejectionSerializer(s.Serializer):
    reason = s.CharField(max_length=MAX_PROSE)
    version = s.IntegerField(required=False, min_value=1)


class ReliefCancellationSerializer(s.Serializer):
    reason = _optional_text(max_length=MAX_PROSE)


class ReliefWithdrawalSerializer(s.Serializer):
    reason = s.CharField(max_length=MAX_PROSE)
    at = _optional_text("A time, past or future, or a date for its start. By default, now.")
    classes = _symbols(required=False, min_length=1, max_length=MAX_CLASSES, help_text="By default, all.")


class RecordedWithdrawalSerializer(s.Serializer):
    at = s.DateTimeField()
    classes = _symbols(help_text="Empty: all of the grant's.")
    recorded_at = s.DateTimeField()
    reason = s.CharField(required=False, help_text="Not public.")


@extend_schema_field({"type": "string", "enum": list(STATUSES)})
class Status(s.CharField):
    pass


@extend_schema_field({"type": "string", "enum": [*STANDINGS, None]})
class Standing(s.CharField):
    pass


_TERMS = [{"phases": ["opening"], "series": "all", "multiple": "2"}]
_ASKED = {"classes": ["IBM"], "terms": _TERMS, "through": "2013-03"}
_SHOWN = _ASKED | {
    "id": 3,
    "status": "approved",
    "standing": "in_force",
    "version": 1,
    "all_classes": False,
    "starts": "2013-03-04T00:00:00-06:00",
    "last_day": "2013-03-15",
    "ends_at": "2013-03-16T00:00:00-05:00",
    "decided_at": "2013-03-04T08:25:10-06:00",
    **dict.fromkeys(["circular", "amends", "renews", "replaced_by"]),
    "withdrawals": [],
}


@extend_schema_serializer(examples=[OpenApiExample("A grant, without a token", _SHOWN, response_only=True)])
class ReliefSerializer(s.Serializer):
    id = s.IntegerField(help_text="A grant has its request's id.")
    status = Status(help_text="`expired` is set when the expiry is recorded, at the next beat.")
    standing = Standing(allow_null=True, help_text="By the clock. Null unless granted.")
    version = s.IntegerField()
    classes = _symbols()
    all_classes = s.BooleanField()
    terms = ShownTerms()
    starts = s.DateTimeField(allow_null=True, help_text="Null: at approval.")
    through = s.CharField(allow_null=True)
    last_day = s.DateField(allow_null=True)
    ends_at = s.DateTimeField(allow_null=True, help_text="The first moment with no class covered.")
    circular = s.CharField(allow_null=True, help_text="The circular that granted it, if the desk didn't.")
    decided_at = s.DateTimeField(allow_null=True)
    amends = s.IntegerField(allow_null=True)
    renews = s.IntegerField(allow_null=True)
    replaced_by = s.IntegerField(allow_null=True)
    withdrawals = RecordedWithdrawalSerializer(many=True)
    explanation = s.CharField(required=False, help_text="Not public.")
    firm = s.CharField(required=False, help_text="Not public.")
    reason = s.CharField(required=False, help_text="Of a rejection or a cancellation. Not public.")
    created_at = s.DateTimeField(required=False, help_text="Not public.")
    created_by = s.CharField(required=False, allow_null=True, help_text="For staff only.")
    decided_by = s.CharField(required=False, allow_null=True, help_text="For staff only.")


def example(name: str, body: dict[str, Any]) -> list[OpenApiExample]:
    return [OpenApiExample(name, body, request_only=True)]


NEW_REQUEST = example(
    "2x at the opening", _ASKED | {"starts": "2013-03-04", "explanation": "Takeover bid pending"}
)
IDEMPOTENCY_KEY = OpenApiParameter(
    "Idempotency-Key",
    location=OpenApiParameter.HEADER,
    description="Any text of your own. Sent again with the same body, it gets the first request back.",
)
FILTERS = [
    OpenApiParameter("status", enum=STATUSES),
    OpenApiParameter("standing", enum=(*STANDINGS, ENDING_SOON)),
    OpenApiParameter("symbol", description="Relief that names this class, or is for all classes."),
    OpenApiParameter(
        "q", description="An id, class, circular, firm or words of the explanation. Needs a token."
    ),
    OpenApiParameter("public", bool, description="The public list, even with a token."),
]
