"""What calls and answers share."""

from typing import Any

from drf_spectacular.utils import (
    extend_schema_field,
)
from rest_framework import serializers as s

from circulars.terms import PHASES, SERIES_WORDS
from circulars.tiers import MAX_TIERS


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


def symbols(**options: Any) -> s.ListField:
    return s.ListField(child=s.CharField(), **options)


_TERMS = [{"phases": ["opening"], "series": "all", "multiple": "2"}]
ASKED = {"classes": ["IBM"], "terms": _TERMS, "through": "2013-03"}
