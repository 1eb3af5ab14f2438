"""What the routes of file checks read and answer."""

from typing import Any

from drf_spectacular.utils import PolymorphicProxySerializer
from rest_framework import serializers as s

from core.api.fields import Whole
from core.api.serializers import Input
from lookup.checks.reports import only_report_with
from lookup.models import QuoteCheck
from widthdesk.quotes.options import ALL_OPTIONS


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
        for name, option in ALL_OPTIONS.items():
            only = only_report_with(name)
            help_text = f"{option.help} Only with `report={only}`." if only else option.help
            if option.many:
                child = s.CharField(allow_blank=True)
                fields[name] = s.ListField(child=child, required=False, max_length=50, help_text=help_text)
            else:
                fields[name] = s.CharField(
                    required=False, allow_blank=True, max_length=300, help_text=help_text
                )
        # Last, since a generated client may take the fields by position.
        fields["report"] = s.ChoiceField(
            QuoteCheck.Report.choices, required=False, help_text="Default: `check`, a verdict on each quote."
        )
        fields["assigned"] = s.FileField(
            required=False,
            help_text="The series that count, quoted or not. Only with `report=quoting_time`. "
            "The limits on size hold for both files together.",
        )
        return fields


class NeedAttachmentSerializer(Input):
    grant = Whole(max_value=2**31)


def _need() -> dict[str, Any]:
    """The fields that say how much of some relief the quotes needed."""
    covering = ("multiple_for_95", "width_for_95", "multiple_for_95_of_all", "width_for_95_of_all")
    times = {
        "seconds": "For how long the quotes under it stood, added over all series.",
        "needed_seconds": "For how long of that they needed it.",
        "share_of_time": "`needed_seconds` over `seconds`.",
    }
    fields = _counts("quotes", "needed", "beyond") | _texts(*covering, allow_null=True)
    for name, meaning in times.items():
        help_text = f"{meaning} Null except in a report of quoting time."
        fields[name] = s.CharField(required=False, allow_null=True, help_text=help_text)
    return fields


def _whose() -> dict[str, Any]:
    return {
        "exchange": s.CharField(),
        "day": s.DateField(),
        "member": s.CharField(help_text="Empty without `by`."),
    }


def _times() -> dict[str, Any]:
    """The seconds of some series, added over them all, and their share."""
    return {
        **_counts("series"),
        **_texts("open_seconds", "within_seconds", "too_wide_seconds", "unquoted_seconds"),
        "uncovered_seconds": s.CharField(help_text="Quoted while no limit was on file."),
        "share": s.CharField(
            allow_null=True, help_text="Within over open, rounded down. Null if any time is uncovered."
        ),
    }


def _member_day() -> dict[str, Any]:
    below = s.BooleanField(allow_null=True, help_text="Null without `required`, or if it can't be told.")
    return {**_whose(), **_counts("class_count"), **_times(), "below_required": below}


def _lookup() -> s.Field:
    return s.DictField(child=s.CharField(), help_text="The parameters of `width/` that explain it.")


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
CheckWarning = _shape("CheckWarning", **_texts("code", "message"))
TakenColumn = _shape("TakenColumn", **_texts("kind", "heading"), **_counts("position"))


def _how_it_was_read() -> dict[str, Any]:
    """The fields that end the summary of either report."""
    return {
        "warnings": CheckWarning(many=True),
        "header": s.ListField(child=s.CharField()),
        "columns": TakenColumn(many=True),
        "notes": s.ListField(child=s.CharField()),
        "caveat": s.CharField(),
        "known_at": s.DateTimeField(allow_null=True),
        "checked_at": s.DateTimeField(),
    }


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
        lookup=_lookup(),
    )(many=True),
    shares=_shape("ShareOfLimit", up_to_percent=s.IntegerField(allow_null=True), **_counts("quotes"))(
        many=True
    ),
    relief=ReliefNeed(many=True),
    bad_rows=_shape("BadRow", **_counts("line"), **_texts("verdict", "reason"))(many=True),
    skipped=_shape("SkippedRow", **_counts("line"), **_texts("text"))(many=True),
    **_how_it_was_read(),
)

ClassTime = _shape("ClassQuotingTime", **_whose(), **_texts("option_class"), **_times())
Breach = _shape(
    "Breach",
    **_texts("exchange", "member", "option_class", "series"),
    **_texts("start", "end", "seconds", "worst_at", "bid", "ask", "worst_width", "max_width", "basis"),
    lookup=_lookup(),
)
Steps = _shape(
    "TimelineSteps",
    **{name: s.ListField(child=s.FloatField()) for name in ("within", "too_wide", "uncovered")},
)
Timeline = _shape(
    "QuotingTimeline",
    **_member_day(),
    **_texts("opens_at", "closes_at"),
    **_counts("step_seconds"),
    steps=Steps(help_text="Each step's shares. The rest of it was unquoted."),
    classes=ClassTime(many=True, help_text="Those with the lowest shares."),
    breaches=Breach(many=True, help_text="The longest."),
)
QuotingTimeSummary = _shape(
    "QuotingTimeSummary",
    report=s.CharField(help_text="`quoting_time`. A check's summary has no such field."),
    exchanges=_shape("ReportedExchange", **_texts("exchange", "time_zone"))(many=True),
    required=s.CharField(allow_null=True, help_text="The percentage that was given."),
    below_required=s.IntegerField(help_text="The members' days that are below it."),
    **_counts("member_day_count", "shares_not_known"),
    members=_shape("MemberQuotingTime", **_member_day())(many=True, help_text="Each member's every day."),
    row_count=s.IntegerField(help_text="Of the full result."),
    classes=ClassTime(many=True, help_text="The rows of the full result that have the lowest shares."),
    breaches=Breach(many=True, help_text="The longest."),
    timelines=Timeline(many=True, help_text="The members' days that have the lowest shares."),
    relief=ReliefNeed(many=True),
    assumptions=s.ListField(child=s.CharField()),
    **_texts("exchange", "time_zone"),
    **_counts("quotes", "unreadable", "skipped_count", "revision"),
    files=s.ListField(child=s.CharField()),
    bad_rows=_shape("BadLogRow", **_counts("line"), **_texts("file", "verdict", "reason"))(many=True),
    skipped=_shape("SkippedLogRow", **_counts("line"), **_texts("file", "text"))(many=True),
    **_how_it_was_read(),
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
        "summary": PolymorphicProxySerializer(
            "UploadSummary", [Summary, QuotingTimeSummary], resource_type_field_name=None, allow_null=True
        ),
        "result_url": s.CharField(allow_null=True),
    }


Check = _shape("QuoteCheck", **_check())
NewCheck = _shape(
    "NewQuoteCheck",
    **_check(),
    key=s.CharField(allow_null=True, help_text="Without a token: send it as `X-Check-Key` from now on."),
)
