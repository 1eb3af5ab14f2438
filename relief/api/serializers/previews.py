"""What the preview routes answer."""

from typing import Any

from rest_framework import serializers as s

from core.api.serializers import HEADLINE, SERIOUS
from widthdesk.engine.grant_preview import PreviewGroup, PreviewTable
from widthdesk.values.money import money
from widthdesk.values.terms import ALL, BAND_TABLES, LEAPS, NEAR


class PreviewRowSerializer(s.Serializer):
    phase = s.CharField(help_text="A phase, or `apr` or `oepw`.")
    series = s.CharField(help_text="`near` or `leaps`; for a band, `all`.")
    bids = s.CharField(help_text="In words, such as `under $2`.")
    first_bid = s.CharField()
    before = s.CharField()
    after = s.CharField()
    at_bid = s.CharField(
        required=False, help_text="If a limit rises within `bids`: the bid that the figures are for."
    )


class PreviewGroupSerializer(s.Serializer):
    exchange = s.CharField()
    classes = s.ListField(child=s.CharField(), help_text="Classes with the same figures.")
    widths = PreviewRowSerializer(many=True, help_text="Only the phases that the relief touches.")

    def to_representation(self, instance: PreviewGroup) -> dict[str, Any]:
        widths = []
        if instance.effect:
            for table in instance.effect.tables:
                widths += _rows_of(table)
        return super().to_representation(instance._asdict() | {"widths": widths})


def _rows_of(table: PreviewTable) -> list[dict[str, str]]:
    """A table's cells, a column at a time, as PreviewRowSerializer declares them."""
    rows = []
    for column, series in enumerate([ALL] if table.scope in BAND_TABLES else [NEAR, LEAPS]):
        for tier, cells in table.rows:
            cell = cells[column]
            row = {
                "phase": table.scope,
                "series": series,
                "bids": tier.bids,
                "first_bid": money(tier.first_bid),
                "before": money(cell.before),
                "after": money(cell.after),
            }
            if cell.at_bid is not None:
                row["at_bid"] = money(cell.at_bid)
            rows.append(row)
    return rows


class PreviewWarningSerializer(s.Serializer):
    code = s.CharField(help_text="Such as `widens_nothing`, `overlap`, `unknown_class`, `starts_in_past`.")
    message = s.CharField()
    relief = s.IntegerField(allow_null=True)
    serious = s.BooleanField(help_text=SERIOUS)


class PreviewSerializer(s.Serializer):
    at = s.DateTimeField(help_text="Now if the period covers now, else its start.")
    headline = s.CharField(help_text=f"{HEADLINE} Empty once it is decided.")
    groups = PreviewGroupSerializer(many=True)
    warnings = PreviewWarningSerializer(source="cautions", many=True)


class FiledPreviewSerializer(PreviewSerializer):
    version = s.IntegerField(help_text="The version that is shown.")
