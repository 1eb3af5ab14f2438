"""Bodies and parameters."""

from typing import Any

from drf_spectacular.utils import (
    OpenApiExample,
    OpenApiParameter,
)
from rest_framework import serializers as s

from relief.actions.renew import MAX_RENEWALS
from relief.api.reading import ENDING_SOON
from relief.api.schema.parts import ASKED, AskedTerms, symbols
from relief.content import MAX_CLASSES, MAX_PROSE
from relief.models.requests import STATUSES
from relief.standing import STANDINGS


def _optional_text(help_text: str = "", **options: Any) -> s.CharField:
    return s.CharField(required=False, allow_null=True, allow_blank=True, help_text=help_text, **options)


class ReliefContentSerializer(s.Serializer):
    classes = symbols(required=False, max_length=MAX_CLASSES, help_text="A root stands for its class.")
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
    classes = symbols(required=False, min_length=1, max_length=MAX_CLASSES, help_text="By default, all.")


def example(name: str, body: dict[str, Any]) -> list[OpenApiExample]:
    return [OpenApiExample(name, body, request_only=True)]


NEW_REQUEST = example(
    "2x at the opening", ASKED | {"starts": "2013-03-04", "explanation": "Takeover bid pending"}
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
