"""What the routes of classes and closures read and answer."""

from rest_framework import serializers as s

from core.api.fields import Filter, Whole, choice
from core.api.serializers import Input, ListFilters
from widthdesk.values.dates import FIRST_YEAR, LAST_YEAR, parse_date
from widthdesk.values.listings import KIND_WORDS


class DayFilter(Input):
    on = Filter(parse_date, help_text="The day for which kinds, groups and roots are given. Default: today.")


class ClassFilters(DayFilter, ListFilters):
    q = Filter(help_text="The start of a symbol, or words of a name or a DPM.")
    kind = choice(list(KIND_WORDS))
    group = Filter(help_text="As a circular's column names it, such as UltraLong.")


class OptionClassSerializer(s.Serializer):
    symbol = s.CharField()
    name = s.CharField()
    kind = s.CharField(help_text="`stock`, `etf` or `index`.")
    group = s.CharField(help_text="As a circular's column names it. Empty if it has none.")
    dpm = s.CharField()
    roots = s.ListField(child=s.CharField(), help_text="Besides its symbol, with or without a digit.")


class ClosureFilters(ListFilters):
    year = Whole(FIRST_YEAR, max_value=LAST_YEAR, required=False)


class ClosureSerializer(s.Serializer):
    day = s.DateField()
    reason = s.CharField()
