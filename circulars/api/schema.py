"""The circular routes' shapes, for the OpenAPI schema. circulars.document does the reading."""

from typing import Any

from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema_field
from rest_framework import serializers as s

from circulars.api.answers import DRAFT, PUBLISHED
from circulars.document.parts import CHAIN_NAMES, ONLY_ROW, ROW_NAMES, TABLE_NAMES
from circulars.terms import PHASES, SERIES_WORDS
from core.approval import CANCELLED, REJECTED

Schema = dict[str, Any]
TEXT: Schema = {"type": "string"}
YES_NO: Schema = {"type": "boolean"}
WHOLE: Schema = {"type": "integer"}


def _object(**properties: Schema) -> Schema:
    return {"type": "object", "properties": properties}


def _list(items: Schema) -> Schema:
    return {"type": "array", "items": items}


def _choice(*choices: str) -> Schema:
    return {
        "type": "string",
        "pattern": f"^({'|'.join(choices)})$",
        "description": f"One of: {', '.join(choices)}.",
    }


def _field(schema: Schema, component: str | None = None, **options: Any) -> s.Field:
    shaped = extend_schema_field(schema, component)(type("Shaped", (s.JSONField,), {}))
    return shaped(**{"required": False, **options})


# A draft's figures and dates are text as it was typed, and can be mistaken.
_AMOUNT = {
    "tiers": _list(_object(**dict.fromkeys(["from", "above", "through", "below", "width"], TEXT))),
    "width": TEXT,
    "multiple": TEXT,
}
_COLUMN = _object(
    number=WHOLE,
    default=YES_NO,
    leaps=YES_NO,
    breaker=YES_NO,
    classes=_list({"oneOf": [TEXT, _object(symbol=TEXT, starts=TEXT, through=TEXT)]}),
    groups=_list(TEXT),
    starts=TEXT,
    rows={
        "type": "object",
        "description": f"By row: {', '.join(ROW_NAMES)} for widths, {ONLY_ROW} for APR and OEPW.",
        "additionalProperties": _object(**_AMOUNT, of=WHOLE),
    },
)
_TABLES = {
    "type": "object",
    "description": f"By kind: {', '.join(TABLE_NAMES)}.",
    "additionalProperties": _object(columns=_list(_COLUMN), caveats=_list(TEXT)),
}
_RELIEF = _list(
    _object(
        classes=_list(_object(symbol=TEXT, name=TEXT, dpm=TEXT)),
        all_classes=YES_NO,
        starts=TEXT,
        through=TEXT,
        terms=_list(_object(phases=_list(_choice(*PHASES)), series=_choice(*SERIES_WORDS), **_AMOUNT)),
        grant=WHOLE,
    )
)
_MONTHS = {"oneOf": [WHOLE, TEXT]}


def _text(description: str | None = None) -> s.CharField:
    return s.CharField(required=False, allow_blank=True, help_text=description)


class CircularContentSerializer(s.Serializer):
    format = s.IntegerField(required=False, min_value=1, max_value=1)
    number = s.CharField(allow_blank=True)
    chain = _field(_choice(*CHAIN_NAMES), required=True)
    subject = _text()
    issuer = _text()
    issued = _text("A date.")
    effective = _text("A date. The issue date if left out.")
    replaces = _text("A number, which need not be on file.")
    relief_requests_to = _text()
    relief_rule = _text()
    relief_assumption = _text()
    unlisted_relief_through = _text()
    leaps = _field(_object(months=_MONTHS, index_months=_MONTHS))
    tables = _field(_TABLES, "CircularTables", required=True)
    relief = _field(_RELIEF, "CircularRelief")
    notes = _field(_list(TEXT))


class CircularSerializer(CircularContentSerializer):
    status = _field(_choice(PUBLISHED, DRAFT, REJECTED, CANCELLED), required=True)
    version = s.IntegerField()
    recorded_at = s.DateTimeField(
        required=False, help_text="When it was published. The rest is for drafts only."
    )
    corrects = s.IntegerField(
        required=False, allow_null=True, help_text="The published version that it corrects."
    )
    url = s.CharField(required=False, help_text="The path of its review page.")
    unread = _field(_list(_object(text=TEXT, reason=TEXT, line=WHOLE, resolution=TEXT)))
    mistakes = _field({"type": "object", "additionalProperties": _list(TEXT)})
    warnings = _field(_list(TEXT))
    compared_with = s.CharField(required=False, allow_null=True)
    changes = _field(_list(TEXT))


class NewCircularSerializer(CircularContentSerializer):
    correction = s.BooleanField(
        required=False, help_text="True to correct the published circular of this number."
    )


class CircularEditSerializer(CircularContentSerializer):
    version = s.IntegerField(min_value=1, help_text="The version edited: 409 if it is stale.")


class CircularApprovalSerializer(s.Serializer):
    version = s.IntegerField(min_value=1)


class CircularResolutionSerializer(CircularApprovalSerializer):
    passage = s.IntegerField(min_value=0, help_text="Its place in `unread`, from 0.")
    resolution = s.CharField(max_length=500)


class CircularRejectionSerializer(s.Serializer):
    reason = s.CharField(max_length=2000)
    version = s.IntegerField(min_value=1, required=False)


class CircularCancellationSerializer(s.Serializer):
    reason = _text()


LIST_FILTERS = [
    OpenApiParameter("chain", enum=list(CHAIN_NAMES)),
    OpenApiParameter("status", enum=[PUBLISHED, DRAFT], description="Only staff get drafts."),
]
DETAIL_PARAMETERS = [
    OpenApiParameter("version", int, description="An earlier published version."),
    OpenApiParameter("status", enum=[PUBLISHED, DRAFT], description="`draft` picks a pending correction."),
]
NEW_CIRCULAR = OpenApiExample(
    "One column of flat widths",
    {
        "number": "DESK-1",
        "chain": "widths",
        "issued": "2030-01-02",
        "replaces": "DESK-0",
        "tables": {
            "width": {"columns": [{"default": True, "rows": {"A": {"width": "1"}, "B": {"width": "5"}}}]}
        },
    },
    request_only=True,
)
