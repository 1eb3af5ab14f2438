"""What the routes of the relief list read and answer."""

from rest_framework import serializers as s

from core.api.fields import Filter
from core.api.serializers import ExchangeFilter
from core.typed_classes import parse_classes
from lookup.api.serializers.lookups import WarningSerializer, money_field
from relief.api.serializers.requests import ShownTerms
from widthdesk.parameters import WHEN
from widthdesk.values.clock import parse_when


class KnownAtFilters(ExchangeFilter):
    known_at = Filter(parse_when, help_text=WHEN["known_at"].help)


class ReliefListFilters(KnownAtFilters):
    at = Filter(
        parse_when,
        help_text="The moment, in the exchange's time unless it has an offset. A date means 16:00 in "
        "New York. Default: known_at, or now.",
    )
    classes = Filter(
        parse_classes,
        help_text="Classes or roots, apart by commas. Default: all.",
    )


class ListRowSerializer(s.Serializer):
    symbol = s.CharField()
    name = s.CharField(help_text="Empty if the directory lacks it.")
    width = money_field("Null unless one flat figure holds for every phase and series.", allow_null=True)
    terms = ShownTerms(help_text="Where two cover the same phase and series, the wider counts.")
    starts = s.DateField()
    through = s.DateField(allow_null=True, help_text="The last day, after any withdrawal. Null is no end.")
    notice = s.CharField(allow_null=True, help_text="The number of the notice or circular that has it.")
    notice_exchange = s.CharField(allow_null=True, help_text="Whose notice that is.")
    starts_at = s.DateTimeField()
    ends_at = s.DateTimeField(allow_null=True, help_text="The first moment without these terms.")


class ReliefListSerializer(s.Serializer):
    exchange = s.CharField()
    at = s.DateTimeField()
    known_at = s.DateTimeField(allow_null=True)
    revision = s.IntegerField()
    warnings = WarningSerializer(many=True, help_text="`list_lapsed`, or `relief_not_on_file`.")
    results = ListRowSerializer(many=True)
