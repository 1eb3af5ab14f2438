"""What the routes of a class's history answer."""

from rest_framework import serializers as s

from lookup.pages.history import CAUSES, KINDS
from relief.api.serializers.requests import ShownTerms


def _one_of(words: tuple[str, ...]) -> str:
    return ", ".join(f"`{word}`" for word in words)


class HistoryEntrySerializer(s.Serializer):
    kind = s.CharField(help_text=f"One of {_one_of(KINDS)}. More may be added.")
    applies_at = s.DateTimeField(allow_null=True, help_text="Null if it holds for all dates.")
    ends_at = s.DateTimeField(
        allow_null=True,
        help_text="The end that relief or a breaker was given. It may be cut short later.",
    )
    recorded_at = s.DateTimeField(
        allow_null=True, help_text="Lookups count it from this `known_at` on. Null if it was always known."
    )
    cause = s.CharField(allow_null=True, help_text=f"One of {_one_of(CAUSES)}, if it sets the record right.")
    description = s.CharField()
    terms = ShownTerms(allow_null=True)
    notice = s.CharField(allow_null=True, help_text="The number of the circular or notice behind it.")
    grant = s.IntegerField(allow_null=True, help_text="The grant that begins or is withdrawn.")


class HistorySerializer(s.Serializer):
    option_class = s.CharField()
    exchange = s.CharField()
    known_at = s.DateTimeField(allow_null=True)
    revision = s.IntegerField()
    results = HistoryEntrySerializer(many=True)
