"""What the relief routes read and answer."""

from datetime import date, datetime
from typing import Any, cast

from django.conf import settings
from django.utils import timezone
from drf_spectacular.utils import (
    OpenApiExample,
    extend_schema_field,
    extend_schema_serializer,
)
from rest_framework import serializers as s

from core.api.fields import Filter, Many, Nested, Text, Whole, YesNo, choice
from core.api.serializers import DecisionWarningSerializer, Input, ListFilters, exchange_filter
from core.rulebooks import current_rulebook
from core.typed_classes import parse_class
from relief.models.requests import STATUSES, relief_columns
from relief.rows import RequestRow
from relief.standing import STANDINGS
from widthdesk.documents.read import EXCEPTIONS_NEED_ALL
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.values.amounts.by_bid import FlatWidth
from widthdesk.values.amounts.kinds import RELIEF_KINDS, amount_schema
from widthdesk.values.amounts.multiple import Multiple
from widthdesk.values.class_lists import MAX_CLASSES, why_not_classes
from widthdesk.values.clock import Clock, parse_when
from widthdesk.values.exchanges import MAX_EXCHANGES, parse_exchange, shared_clock
from widthdesk.values.terms import ALL_PHASES, BAND_TABLES, MAX_TERMS, SERIES_WORDS, WIDTH, read_terms
from widthdesk.values.text import MAX_PROSE, listed, parse_prose
from widthdesk.values.trading_days import Through, parse_through

MAX_RENEWALS = 500
ENDING_SOON, NO_END = "ending_soon", "none"


def _terms(number: dict[str, Any]) -> dict[str, Any]:
    """The schema of a list of terms, given that of one figure."""
    # A generated client's arguments follow the schema's order, in which these two lead.
    kinds = list(dict.fromkeys([Multiple, FlatWidth, *RELIEF_KINDS]))
    amounts = listed([f"`{kind.name}`" for kind in kinds])
    term = {
        "type": "object",
        "description": f"Has one of {amounts}. A band's has no `phases`.",
        "properties": {
            "phases": {"type": "array", "items": {"type": "string", "enum": list(ALL_PHASES)}, "minItems": 1},
            "series": {"type": "string", "enum": list(SERIES_WORDS)},
            **amount_schema(kinds, number, strict=True),
            "stacks": {"type": "boolean", "description": "The multiple also multiplies other relief."},
            "table": {"type": "string", "enum": [WIDTH, *BAND_TABLES], "default": WIDTH},
        },
    }
    return {"type": "array", "items": term, "minItems": 1, "maxItems": MAX_TERMS}


SHOWN_TERMS = _terms({"type": "string", "format": "decimal"})


@extend_schema_field(SHOWN_TERMS)
class ShownTerms(s.JSONField):
    pass


@extend_schema_field(_terms({"oneOf": [{"type": "string"}, {"type": "number"}]}))
class AskedTerms(Nested):
    pass


_TERMS = [{"phases": ["opening"], "series": "all", "multiple": "2"}]
ASKED = {"classes": ["IBM"], "terms": _TERMS, "through": "2013-03"}


def start_moment(when: date | datetime | None, clock: Clock, field: str) -> datetime | None:
    """The moment that `parse_when` read, on the clock of the relief's exchanges. A date means its start."""
    try:
        return clock.as_moment(when) if when else None
    except BadValue as error:
        raise BadInput({field: [str(error)]}) from None


def _rulebook_on(codes: list[str]) -> Rulebook:
    """The first exchange's rulebook. Raises BadInput unless all are on file and in one time zone."""
    first = current_rulebook().on(codes[0], "exchanges")
    try:
        shared_clock(first.on(code, "exchanges").exchange for code in codes)
    except BadValue as error:
        raise BadInput({"exchanges": [str(error)]}) from None
    return first


class ReliefContentSerializer(Input):
    exchanges = Many(
        Text(parse_exchange),
        required=False,
        max_length=MAX_EXCHANGES,
        help_text="Codes of exchanges in one time zone. Default: the desk's own.",
    )
    classes = Many(
        Text(parse_class), required=False, max_length=MAX_CLASSES, help_text="A root stands for its class."
    )
    all_classes = YesNo(help_text="In place of `classes`.")
    except_classes = Many(
        Text(parse_class), required=False, max_length=MAX_CLASSES, help_text="Only with `all_classes`."
    )
    terms = AskedTerms(read_terms)
    starts = Text(parse_when, required=False, help_text="A date, a time, or null for the moment of approval.")
    through = Text(
        parse_through, required=False, help_text="A cycle (`2013-03`), a last day, or null for no end."
    )
    explanation = Text(
        parse_prose, if_missing="Say why the relief is needed: the circulars demand it.", max_length=MAX_PROSE
    )
    firm = Text(lambda value: " ".join(parse_prose(value, 200).split()), required=False, max_length=200)

    def to_internal_value(self, data: Any) -> dict[str, Any]:
        """Gives a request's columns. Unlike `validate`, this can report every error at once."""
        errors: dict[str, Any] = {}
        try:
            values = super().to_internal_value(data)
        except s.ValidationError as error:
            errors.update(cast(dict[str, Any], error.detail))
            for name in errors:
                del self.fields[name]
            values = super().to_internal_value(data)
        codes = list(dict.fromkeys(values.get("exchanges") or [settings.WIDTHDESK_EXCHANGE]))
        symbols = values.get("classes") or []
        excepted = values.get("except_classes") or []
        through = values.get("through")
        book = current_rulebook()
        starts_at = None
        try:
            book = _rulebook_on(codes)
            starts_at = start_moment(values.get("starts"), book.clock, "starts")
        except BadInput as error:
            errors = error.errors | errors
        first_moment = starts_at or self.context.get("now") or timezone.now()
        if not errors.keys() & {"starts", "exchanges"} and book.calendar.period_end(through) <= first_moment:
            start = f"the start, {book.clock.long_moment(starts_at)}" if starts_at else "today"
            errors["through"] = (
                f"Relief {book.calendar.describe(through)} would end before {start}. "
                "Give a later end or an earlier start."
            )
        if excepted and not values.get("all_classes"):
            errors["except_classes"] = EXCEPTIONS_NEED_ALL
        if bool(symbols) == bool(values.get("all_classes")):
            both = "Give a list of classes or all classes, not both."
            errors.setdefault("classes", both if symbols else "Give at least one.")
        not_classes = why_not_classes(symbols, book.classes)
        if not_classes:
            errors["classes"] = not_classes
        if errors:
            raise s.ValidationError(errors)
        day = book.clock.day_of(first_moment)
        classes = book.classes_of(symbols, day)
        excepted = book.classes_of(excepted, day)
        columns = relief_columns(
            classes=classes,
            terms=values["terms"],
            starts_at=starts_at,
            through=through,
            exchanges=codes,
            except_classes=excepted,
        )
        prose = {name: values.get(name) or "" for name in ("explanation", "firm")}
        return columns | prose | {"time_zone": book.exchange.time_zone}


class PreviewContentSerializer(ReliefContentSerializer):
    firm = Text(str, required=False, max_length=200)
    explanation: Any = Text(str, required=False, allow_null=False, allow_blank=False, help_text="Not read.")


class ReliefVersionSerializer(Input):
    version = Whole(required=False, help_text="409 unless the request is at this version.")


# An edit or an amendment is laid over the stored request, and ReliefContentSerializer reads the whole.
class ReliefEditSerializer(ReliefVersionSerializer, ReliefContentSerializer):
    pass


class ReliefAmendmentSerializer(ReliefContentSerializer):
    terms = AskedTerms(read_terms, required=False)


def parse_renewal_end(value: object) -> Through | str:
    """Reads a cycle, a last day, or the word for no end."""
    return NO_END if str(value).strip().lower() in (NO_END, "no end") else parse_through(value)


class ReliefRenewalSerializer(Input):
    ids = Many(Whole(), min_length=1, max_length=MAX_RENEWALS)
    explanation = Text(
        parse_prose, required=False, help_text="By default, each grant's own.", max_length=MAX_PROSE
    )
    through = Text(
        parse_renewal_end,
        required=False,
        help_text="A cycle, a last day, or `none` for no end. By default, each grant's next cycle.",
    )


class ReliefWithdrawalSerializer(Input):
    reason = Text(parse_prose, if_missing="Say why the relief is withdrawn.", max_length=MAX_PROSE)
    at = Text(
        parse_when,
        required=False,
        help_text="A time, past or future, or a date for its start. By default, now.",
    )
    # An empty list is refused: it must not come to mean every class.
    classes = Many(
        Text(parse_class), required=False, min_length=1, max_length=MAX_CLASSES, help_text="By default, all."
    )
    with_renewals = YesNo(help_text="Also end these classes in its approved renewals. By default they go on.")


class ReliefFilters(ListFilters):
    exchange = exchange_filter(or_all=True)
    status = choice(STATUSES)
    standing = choice([*STANDINGS, ENDING_SOON])
    symbol = Filter(parse_class, help_text="Relief that names this class, or is for all classes.")
    q = Filter(help_text="An id, class, circular, firm or words of the explanation. Needs a token.")
    public = YesNo(help_text="The public list, even with a token.")


class RecordedWithdrawalSerializer(s.Serializer):
    at = s.DateTimeField()
    classes = s.ListField(child=s.CharField(), help_text="Empty: all of the grant's.")
    recorded_at = s.DateTimeField()
    reason = s.CharField(required=False, help_text="Not public.")


@extend_schema_field({"type": "string", "enum": list(STATUSES)})
class Status(s.CharField):
    pass


@extend_schema_field({"type": "string", "enum": [*STANDINGS, None]})
class Standing(s.CharField):
    pass


_SHOWN = ASKED | {
    "id": 3,
    "status": "approved",
    "standing": "in_force",
    "version": 1,
    "exchanges": ["CBOE"],
    "all_classes": False,
    "except_classes": [],
    "starts": "2013-03-04T00:00:00-06:00",
    "last_day": "2013-03-15",
    "ends_at": "2013-03-16T00:00:00-05:00",
    "decided_at": "2013-03-04T08:25:10-06:00",
    **dict.fromkeys(["circular", "circular_exchange", "amends", "renews", "replaced_by", "part_of"]),
    "withdrawals": [],
}


@extend_schema_serializer(examples=[OpenApiExample("A grant, without a token", _SHOWN, response_only=True)])
class ReliefSerializer(s.Serializer):
    id = s.IntegerField(source="request.pk", help_text="A grant has its request's id.")
    status = Status(help_text="`expired` is set when the expiry is recorded, at the next beat.")
    standing = Standing(allow_null=True, help_text="By the clock. Null unless granted.")
    version = s.IntegerField(source="request.version")
    classes = s.ListField(source="request.classes", child=s.CharField())
    all_classes = s.BooleanField(source="request.all_classes")
    except_classes = s.ListField(source="request.except_classes", child=s.CharField())
    exchanges = s.ListField(source="request.exchanges", child=s.CharField())
    terms = ShownTerms(source="request.terms")
    starts = s.DateTimeField(source="starts_at", allow_null=True, help_text="Null: at approval.")
    through = s.CharField(source="request.parsed_through", allow_null=True)
    last_day = s.DateField(allow_null=True)
    ends_at = s.DateTimeField(allow_null=True, help_text="The first moment with no class covered.")
    circular = s.CharField(allow_null=True, help_text="The circular or notice that granted it, if any.")
    circular_exchange = s.CharField(allow_null=True, help_text="Whose that is.")
    decided_at = s.DateTimeField(source="request.decided_at", allow_null=True)
    amends = s.IntegerField(source="request.amends_id", allow_null=True)
    renews = s.IntegerField(source="request.renews_id", allow_null=True)
    replaced_by = s.IntegerField(source="replaced_by.pk", allow_null=True)
    part_of = s.IntegerField(
        source="request.part_of_id",
        allow_null=True,
        required=False,
        help_text="The relief that this grant carries on, as after an undoing. That one's status counts it.",
    )
    withdrawals = RecordedWithdrawalSerializer(many=True)
    warnings = DecisionWarningSerializer(
        many=True,
        required=False,
        help_text="Only in the answer to a withdrawal: `renewed`, if a renewal goes on.",
    )
    explanation = s.CharField(source="request.explanation", required=False, help_text="Not public.")
    firm = s.CharField(source="request.firm", required=False, help_text="Not public.")
    reason = s.CharField(
        source="request.reason", required=False, help_text="Of a rejection or a cancellation. Not public."
    )
    created_at = s.DateTimeField(source="request.created_at", required=False, help_text="Not public.")
    created_by = s.CharField(
        source="request.created_by", required=False, allow_null=True, help_text="For staff only."
    )
    decided_by = s.CharField(
        source="request.decided_by", required=False, allow_null=True, help_text="For staff only."
    )

    def to_representation(self, instance: RequestRow) -> dict[str, Any]:
        """Leaves out what the context's `viewer` may not see. None is the public."""
        with timezone.override(instance.request.clock.zone):
            data = super().to_representation(instance)
        viewer = self.context["viewer"]
        if viewer and viewer.is_clerk:
            return data
        del data["created_by"], data["decided_by"]
        if not viewer or viewer.pk != instance.request.created_by_id:
            del data["explanation"], data["firm"], data["reason"], data["created_at"]
            for withdrawal in data["withdrawals"]:
                del withdrawal["reason"]
        return data
