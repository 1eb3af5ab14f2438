"""A request or grant as it is answered."""

from drf_spectacular.utils import (
    OpenApiExample,
    extend_schema_field,
    extend_schema_serializer,
)
from rest_framework import serializers as s

from relief.api.schema.parts import ASKED, ShownTerms, symbols
from relief.models.requests import STATUSES
from relief.standing import STANDINGS


class RecordedWithdrawalSerializer(s.Serializer):
    at = s.DateTimeField()
    classes = symbols(help_text="Empty: all of the grant's.")
    recorded_at = s.DateTimeField()
    reason = s.CharField(required=False, help_text="Not public.")


@extend_schema_field({"type": "string", "enum": list(STATUSES)})
class Status(s.CharField):
    pass


@extend_schema_field({"type": "string", "enum": [*STANDINGS, None]})
class Standing(s.CharField):
    pass


_SHOWN = ASKED | {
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
    classes = symbols()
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
