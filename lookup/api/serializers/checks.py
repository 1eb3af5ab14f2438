"""What the routes of file checks read and answer."""

from typing import Any

from rest_framework import serializers as s

from core.api.fields import Whole
from core.api.serializers import Input
from lookup.models import QuoteCheck
from widthdesk.quotes.options import OPTIONS


def _shape(name: str, /, **fields: Any) -> type[s.Serializer]:
    """A serializer class with these fields, which only describes an answer in the schema."""
    return type(f"{name}Serializer", (s.Serializer,), fields)


def _counts(*names: str) -> dict[str, Any]:
    return {name: s.IntegerField() for name in names}


def _texts(*names: str, allow_null: bool = False) -> dict[str, Any]:
    return {name: s.CharField(allow_null=allow_null) for name in names}


class UploadSerializer(Input):
    file = s.FileField(help_text="CSV, TSV, xlsx, Parquet, JSON or a FIX log; compressed if you like.")
    result_format = s.ChoiceField(QuoteCheck.Format.choices, default=QuoteCheck.Format.CSV)

    def get_fields(self) -> dict[str, s.Field]:
        """Adds a field for each option. They are stored as sent, and `parse_options` reads them."""
        fields = super().get_fields()
        for name, option in OPTIONS.items():
            if option.many:
                child = s.CharField(allow_blank=True)
                fields[name] = s.ListField(child=child, required=False, max_length=50, help_text=option.help)
            else:
                fields[name] = s.CharField(
                    required=False, allow_blank=True, max_length=300, help_text=option.help
                )
        return fields


class NeedAttachmentSerializer(Input):
    grant = Whole(max_value=2**31)


def _need() -> dict[str, Any]:
    """The fields that say how much of some relief the quotes needed."""
    covering = ("multiple_for_95", "width_for_95", "multiple_for_95_of_all", "width_for_95_of_all")
    return _counts("quotes", "needed", "beyond") | _texts(*covering, allow_null=True)


# The fields of a summary that are not `required` are missing from those stored by earlier releases.
Verdicts = _shape("Verdicts", **_counts("ok", "too_wide", "crossed", "no_quote", "no_circular", "unreadable"))
ReliefNeed = _shape(
    "ReliefNeed",
    **_counts("grant", "class_count"),
    circular=s.CharField(allow_null=True),
    classes=s.ListField(child=s.CharField()),
    first_day=s.DateField(),
    last_day=s.DateField(),
    **_need(),
    terms=_shape("TermNeed", **_texts("term"), **_need())(many=True),
)
Summary = _shape(
    "CheckSummary",
    **_counts("quotes", "on_the_limit", "passed_by_underlying", "skipped_count", "revision"),
    verdicts=Verdicts(),
    no_limit=s.IntegerField(required=False, help_text="The quotes that are `ok` with no limit."),
    too_wide_in_doubt=s.IntegerField(
        required=False, help_text="The quotes that are `too_wide` where relief is known not to be on file."
    ),
    exchange=s.CharField(required=False, help_text="Of rows that name none."),
    time_zone=s.CharField(required=False, help_text="In which those rows' times with no zone were read."),
    exchanges=_shape(
        "ExchangeCounts", **_texts("exchange", "time_zone"), **_counts("quotes"), verdicts=Verdicts()
    )(many=True, required=False),
    classes=_shape(
        "ClassCounts",
        **_texts("option_class"),
        listed=s.BooleanField(),
        **_counts("quotes"),
        verdicts=Verdicts(),
    )(many=True),
    worst=_shape(
        "Offender",
        **_counts("line", "percent_of_limit"),
        **_texts("symbol", "option_class", "at", "phase", "bid", "ask", "width", "max_width", "basis"),
        exchange=s.CharField(required=False),
        lookup=s.DictField(child=s.CharField(), help_text="The parameters of `width/` that explain it."),
    )(many=True),
    shares=_shape("ShareOfLimit", up_to_percent=s.IntegerField(allow_null=True), **_counts("quotes"))(
        many=True
    ),
    relief=ReliefNeed(many=True),
    bad_rows=_shape("BadRow", **_counts("line"), **_texts("verdict", "reason"))(many=True),
    skipped=_shape("SkippedRow", **_counts("line"), **_texts("text"))(many=True),
    warnings=_shape("CheckWarning", **_texts("code", "message"))(many=True),
    header=s.ListField(child=s.CharField()),
    columns=_shape("TakenColumn", **_texts("kind", "heading"), **_counts("position"))(many=True),
    notes=s.ListField(child=s.CharField()),
    caveat=s.CharField(),
    known_at=s.DateTimeField(allow_null=True),
    checked_at=s.DateTimeField(),
)


def _check() -> dict[str, Any]:
    """The fields of a check."""
    return {
        "id": s.UUIDField(),
        **_texts("name", "url"),
        "state": s.ChoiceField(QuoteCheck.State.choices),
        "percent": s.IntegerField(),
        "created_at": s.DateTimeField(),
        "removed_at": s.DateTimeField(),
        "error": s.CharField(allow_null=True, help_text="Why the file can't be used."),
        "summary": Summary(allow_null=True),
        "result_url": s.CharField(allow_null=True),
    }


Check = _shape("QuoteCheck", **_check())
NewCheck = _shape(
    "NewQuoteCheck",
    **_check(),
    key=s.CharField(allow_null=True, help_text="Without a token: send it as `X-Check-Key` from now on."),
)
