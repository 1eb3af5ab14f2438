"""The shapes of the sheet, the rulebook and events."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.models import Event
from lookup.api.serializers.lookups import WarningSerializer, money_field
from widthdesk.values.amounts.kinds import KINDS, amount_schema
from widthdesk.values.terms import APR


def _table_index() -> Any:
    return serializers.IntegerField(
        allow_null=True, help_text="An index into `tables`; null if no circular covers it."
    )


class SheetTierSerializer(serializers.Serializer):
    min_bid = money_field("The tier's lowest bid, inclusive.", "5.0001")
    max_bid = money_field("Its highest, inclusive; null in the last tier.", "10.00", allow_null=True)
    width = money_field("The limit; 10000000.00 if there is none.")


class SheetSeriesSerializer(serializers.Serializer):
    near = _table_index()
    leaps = _table_index()


class SheetPhasesSerializer(serializers.Serializer):
    opening = SheetSeriesSerializer()
    open_outcry = SheetSeriesSerializer()
    electronic = SheetSeriesSerializer()
    reopening = SheetSeriesSerializer(required=False, help_text="Only if a circular has a row for it.")


_FIGURE = {"type": "string", "format": "decimal"}
_SHEET_AMOUNT = {
    "type": "object",
    "description": "A cell's fields and a `multiple` of its result, or `tiers` like those of `tables`.",
    "properties": {
        **amount_schema([kind for kind in KINDS if kind.only_in_table == APR], _FIGURE, strict=True),
        "multiple": _FIGURE,
        "tiers": {"type": "array", "items": {"$ref": "#/components/schemas/SheetTier"}},
    },
}


@extend_schema_field({"type": "array", "items": _SHEET_AMOUNT})
class SheetAmountsField(serializers.Field):
    pass


class SheetEntryWarningSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="relief_not_on_file or list_lapsed. New codes may be added.")
    table = serializers.CharField(help_text="width, apr or oepw.")


class SheetEntrySerializer(serializers.Serializer):
    option_class = serializers.CharField()
    circular = serializers.CharField(allow_null=True)
    leaps_months = serializers.IntegerField(
        allow_null=True, help_text="A LEAPS expires at least this far away."
    )
    width = SheetPhasesSerializer()
    apr = _table_index()
    oepw = _table_index()
    warnings = SheetEntryWarningSerializer(
        many=True, required=False, help_text="Why a table may be too narrow. The sheet's `warnings` say more."
    )
    apr_amounts = SheetAmountsField(
        required=False, help_text="Only if the APR is no table by bid, so `apr` is null. The widest counts."
    )


class SheetSerializer(serializers.Serializer):
    exchange = serializers.CharField()
    at = serializers.DateTimeField()
    known_at = serializers.DateTimeField(allow_null=True)
    revision = serializers.IntegerField()
    valid_until = serializers.DateTimeField(
        allow_null=True, help_text="Load it again then, and on any event."
    )
    circular = serializers.CharField()
    bands_circular = serializers.CharField(allow_null=True)
    underlying_exception = serializers.BooleanField(help_text="Whether the underlying's width counts.")
    warnings = WarningSerializer(many=True)
    tables = serializers.ListField(child=SheetTierSerializer(many=True))
    default = SheetEntrySerializer(
        help_text="For a symbol that isn't listed, with or without its trailing digit. With `classes`, "
        "it has no tables."
    )
    roots = serializers.DictField(child=serializers.CharField(), help_text="Each root's class.")
    symbols = serializers.DictField(child=SheetEntrySerializer(), help_text="Classes and roots alike.")


class EventSerializer(serializers.ModelSerializer):
    exchange = serializers.CharField(
        allow_null=True, help_text="Null if it is about what all exchanges share."
    )

    class Meta:
        model = Event
        fields = ["id", "kind", "subject", "exchange", "recorded_at", "revision", "data"]
        read_only_fields = fields


class EventPageSerializer(serializers.Serializer):
    results = EventSerializer(many=True)
    next = serializers.CharField(allow_null=True, help_text="The next page's URL, if there is more now.")
    last_id = serializers.IntegerField(help_text="What to send as `after` next time.")


class RulebookSerializer(serializers.Serializer):
    format = serializers.CharField(help_text="`widthdesk rulebook`.")
    version = serializers.IntegerField(help_text="Of the format. Refuse one that you don't know.")
    revision = serializers.IntegerField()
    revision_id = serializers.CharField(help_text="Tells it from one of the same number, as after a restore.")
    after = serializers.IntegerField(help_text="The facts are those since this revision; 0 is all of them.")
    after_id = serializers.CharField(help_text="Unless it is the `revision_id` that you hold, ask for all.")
    recorded_at = serializers.DateTimeField()
    source = serializers.CharField(allow_null=True, help_text="Only in a saved file: its server.")  # type: ignore[assignment]
    default_exchange = serializers.CharField(required=False, help_text="From format 2 on.")
    facts = serializers.DictField(
        child=serializers.ListField(child=serializers.DictField()), help_text="By kind."
    )
