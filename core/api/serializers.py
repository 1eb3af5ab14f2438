"""The base of every serializer that reads input, and the serializers of core's own routes."""

from typing import Any, NamedTuple

from django.http import QueryDict
from django.urls import reverse
from rest_framework import serializers as s

from core.api.fields import Filter, Many, Text, Whole, YesNo
from core.guards import Assessment
from core.models.proposals import Proposal
from core.workflow import MOST_TOGETHER, WHY_REJECTED, Outline, Workflow, parse_reason
from widthdesk.exceptions import BadInput
from widthdesk.values.exchanges import parse_exchange, parse_exchange_or_all, parse_time_zone
from widthdesk.values.text import MAX_PROSE, MOST_UNKNOWN, parse_prose, unknown_name
from widthdesk.values.validation import Node

# The base classes have comments and not docstrings, which the schema would publish for every subclass.


class Input(s.Serializer):
    # Names that are read elsewhere, such as a list's `page`.
    also_known: tuple[str, ...] = ()

    @classmethod
    def read(cls, data: Any, partial: bool = False, **context: Any) -> dict[str, Any]:
        """The validated values of a JSON body, a form or a query. Raises BadInput."""
        serializer = cls(data=data, partial=partial, context=context)
        serializer.refuse_unknown(data)
        if not serializer.is_valid():
            raise BadInput(_by_field(serializer.errors, ""))
        return dict(serializer.validated_data)

    def refuse_unknown(self, data: Any) -> None:
        known = [*self.fields, *self.also_known]
        if not isinstance(data, QueryDict):
            body = Node(data, "body")
            body.has_only(known)
            body.raise_errors()
            return
        errors: dict[str, list[str]] = {}
        for name, values in data.lists():
            if name not in known:
                if len(errors) < MOST_UNKNOWN:
                    errors[name[:100]] = [unknown_name(name, known, "a parameter")]
            elif len(values) > 1 and not isinstance(self.fields.get(name), s.ListField):
                errors[name] = ["This is given more than once. Give it once."]
        if errors:
            raise BadInput(errors)


class ListFilters(Input):
    also_known = ("page",)


def exchange_filter(or_all: bool = False, **options: Any) -> Filter:
    """The `exchange` of a query. ApiView reads it into `self.exchange`."""
    if or_all:
        options.setdefault("help_text", "An exchange's code, or `all`. Default: the desk's own.")
        return Filter(parse_exchange_or_all, **options)
    options.setdefault("help_text", "An exchange's code. Default: the desk's own.")
    return Filter(parse_exchange, **options)


class ExchangeFilter(Input):
    exchange = exchange_filter()


class DecisionFilters(ListFilters):
    exchange = exchange_filter(or_all=True, help_text="An exchange's code. Default: `all`.")


class ExchangeSerializer(Input):
    code = Text(parse_exchange, max_length=16, help_text="Up to 16 letters, digits, hyphens and underscores.")
    name = Text(lambda value: " ".join(parse_prose(value, 200).split()), max_length=200)
    time_zone = Text(parse_time_zone, max_length=64, help_text="Like America/New_York, or ET or CT.")


def _by_field(detail: Any, path: str) -> dict[str, list[str]]:
    """Flattens DRF's nested errors, under paths like `terms.0.width`."""
    if isinstance(detail, str):
        detail = [detail]
    if isinstance(detail, list) and all(isinstance(item, str) for item in detail):
        return {path or "body": [str(item) for item in detail]} if detail else {}
    flat: dict[str, list[str]] = {}
    items = detail.items() if isinstance(detail, dict) else enumerate(detail)
    for key, item in items:
        item_path = path if key == "non_field_errors" else f"{path}.{key}".lstrip(".")
        flat |= _by_field(item, item_path)
    return flat


class ApprovalSerializer(Input):
    version = Whole(help_text="The version that the approver read.")
    acknowledged = Many(
        Text(max_length=40),
        required=False,
        max_length=20,
        help_text="The codes of all its serious warnings. Needed only with `sender_failed` or `teaches`.",
    )


class ListedApprovalSerializer(ApprovalSerializer):
    kind = Text(max_length=40)
    id = Whole()
    acknowledged = Many(
        Text(max_length=40), required=False, max_length=20, help_text="The codes of its serious warnings."
    )


class ApprovalsSerializer(Input):
    decisions: s.ListSerializer[Any] = s.ListSerializer(
        child=ListedApprovalSerializer(), min_length=1, max_length=MOST_TOGETHER
    )
    backdated = YesNo(help_text="True acknowledges `backdated` for them all.")


class DecisionKeySerializer(s.Serializer):
    kind = s.CharField()
    id = s.IntegerField()


class RefusedDecisionSerializer(DecisionKeySerializer):
    reason = s.CharField()


class ApprovedTogetherSerializer(s.Serializer):
    approved = DecisionKeySerializer(many=True, help_text="In the order of approval.")
    refused = RefusedDecisionSerializer(many=True)


class RejectionSerializer(Input):
    reason = Text(parse_reason, if_missing=WHY_REJECTED, max_length=MAX_PROSE)
    version = Whole(required=False)


class CancellationSerializer(Input):
    reason = Text(parse_reason, required=False, max_length=MAX_PROSE)


class Decision(NamedTuple):
    """A proposal of any kind, as the API shows it."""

    workflow: Workflow[Any]
    proposal: Proposal
    outline: Outline
    obstacle: str | None
    assessment: Assessment

    def status(self) -> str:
        return "to_countersign" if self.proposal.pending and self.proposal.in_effect else self.proposal.status

    def summary(self) -> str:
        return "; ".join(self.outline.lines)

    def starts(self) -> Any:
        return self.outline.starts_at

    def exchanges(self) -> list[str]:
        return self.workflow.exchanges(self.proposal)


SERIOUS = "True of those that the desk has an approver tick, such as `backdated`. They come first."
HEADLINE = "Whose limits it changes, by how much and from when, in a sentence."


class DecisionWarningSerializer(s.Serializer):
    code = s.CharField()
    message = s.CharField()
    serious = s.BooleanField(help_text=SERIOUS)


class EffectSerializer(s.Serializer):
    headline = s.CharField(help_text=HEADLINE)
    backdated = s.BooleanField(help_text="Whether it needs a second person.")
    warnings = DecisionWarningSerializer(source="cautions", many=True)


class ButtonUrl(s.CharField):
    def get_attribute(self, instance: Decision) -> str:
        verb = str(self.field_name).removesuffix("_url")
        return reverse(f"api-decision-{verb}", args=[instance.workflow.kind, instance.proposal.pk])


class DecisionSerializer(s.Serializer):
    kind = s.CharField(
        source="workflow.kind",
        help_text="`relief`, `circular`, `class`, `breaker`, `closure` or `withdrawal`. More may be added.",
    )
    id = s.IntegerField(source="proposal.pk")
    status = s.CharField(
        help_text="Until it is decided `pending`, or `to_countersign` if it is in effect already."
    )
    summary = s.CharField()
    headline = s.CharField(source="assessment.headline", help_text=f"{HEADLINE} Empty once it is decided.")
    exchanges = s.ListField(child=s.CharField(), help_text="Empty if it is about what all exchanges share.")
    explanation = s.CharField(source="proposal.explanation", default="")
    version = s.IntegerField(source="proposal.version")
    starts = s.DateTimeField(allow_null=True, help_text="When it is to take effect. Null: at approval.")
    created_at = s.DateTimeField(source="proposal.created_at")
    created_by = s.CharField(source="proposal.created_by", allow_null=True)
    reason = s.CharField(source="proposal.reason", help_text="Of a rejection or a cancellation.")
    obstacle = s.CharField(allow_null=True, help_text="Why it can't be approved as it stands.")
    warnings = DecisionWarningSerializer(source="assessment.cautions", many=True)
    url = s.CharField(source="proposal.get_absolute_url", help_text="The path of its review page.")
    approve_url = ButtonUrl(help_text="A path that takes a POST with `version`.")
    reject_url = ButtonUrl(help_text="Rejecting a change that is in effect undoes it.")
    cancel_url = ButtonUrl()


class HealthSerializer(s.Serializer):
    release = s.CharField()
    revision = s.IntegerField(help_text="Of the rules.")
    beat_last_ran = s.DateTimeField(allow_null=True, help_text="When its schedule last reached a worker.")
    beat_is_late = s.BooleanField(help_text="Not for three minutes. Notices wait; widths are still right.")
    mailbox_last_read = s.DateTimeField(allow_null=True, help_text="Null if never, or if none is set up.")
    mailbox_is_late = s.BooleanField(help_text="It is unreachable, or was not read for five minutes.")
