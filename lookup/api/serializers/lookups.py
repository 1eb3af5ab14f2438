"""The lookups' shapes, for the OpenAPI schema alone: answering never goes through a serializer."""

from collections.abc import Callable
from typing import Any

from drf_spectacular.utils import (
    OpenApiExample,
    OpenApiParameter,
    PolymorphicProxySerializer,
    extend_schema,
    extend_schema_field,
    extend_schema_view,
)
from rest_framework import serializers

from core.api.exceptions import error_responses
from lookup.answers import BATCH_PARAMETERS, ID, MAX_QUESTIONS, Lookup
from widthdesk.parameters import LONGEST_VALUE, Parameter, Parameters
from widthdesk.values.terms import ALL_PHASES
from widthdesk.values.text import parse_yes_no


def money_field(help_text: str, example: str = "1.00", **options: Any) -> serializers.Field:
    return serializers.RegexField(r"^\d+\.\d{2,}$", help_text=f"{help_text} Like “{example}”.", **options)


class StepSerializer(serializers.Serializer):
    text = serializers.CharField()
    value = money_field("The figure so far; null for a step without one.", allow_null=True)
    source = serializers.CharField()  # type: ignore[assignment]


class WarningSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="Such as unknown_class or old_circular. New codes may be added.")
    message = serializers.CharField()


ID_SHAPE = {"oneOf": [{"type": "string", "maxLength": LONGEST_VALUE}, {"type": "number"}]}


@extend_schema_field(ID_SHAPE)
class IdField(serializers.Field):
    def __init__(self) -> None:
        super().__init__(required=False, help_text="In a batch, the question's `id` if it has one.")


class AnswerSerializer(serializers.Serializer):
    id = IdField()
    option_class = serializers.CharField()
    exchange = serializers.CharField()
    no_limit = serializers.BooleanField(help_text="If true, the answer's figure is 10000000.00.")
    bid = money_field("The bid as it was read.")
    ask = money_field("The ask as it was read.", allow_null=True)
    at = serializers.DateTimeField()
    known_at = serializers.DateTimeField(allow_null=True)
    circular = serializers.CharField(help_text="The circular that governs the class at `at`.")
    circular_issued = serializers.DateField()
    revision = serializers.IntegerField(help_text="Rises with every change to the rules.")
    steps = StepSerializer(many=True, required=False, help_text="Left out only with `steps=false`.")
    warnings = WarningSerializer(many=True)


class WidthSerializer(AnswerSerializer):
    max_width = money_field("The most by which the ask may exceed the bid.")
    max_ask = money_field("The bid plus max_width.", "2.50")
    complies = serializers.BooleanField(
        allow_null=True, help_text="False if crossed. Null without an ask, unless there is no limit."
    )
    set_by = serializers.ChoiceField(["table", "breaker", "relief", "underlying"])
    phase = serializers.ChoiceField(ALL_PHASES)
    leaps = serializers.BooleanField()
    breaker = serializers.BooleanField(help_text="Whether a short sale breaker widens the table.")


class AprSerializer(AnswerSerializer):
    apr = money_field("The widest NBBO at which a market order is within range.", "5.00")
    within = serializers.BooleanField(allow_null=True)
    routes_to = serializers.ChoiceField(
        ["par", "booth"], allow_null=True, help_text="Null if within range, or if the route isn't known."
    )


class OepwSerializer(AnswerSerializer):
    oepw = money_field("The band's width.", "0.80")
    low = money_field("The lowest opening price.", "2.80")
    high = money_field("The highest opening price.", "3.60")
    opens = serializers.BooleanField(allow_null=True)


class ItemErrorSerializer(serializers.Serializer):
    code = serializers.ChoiceField(["bad_input", "no_circular"])
    detail = serializers.CharField()

    def get_fields(self) -> dict[str, serializers.Field]:
        # Serializers use the name `fields` themselves.
        by_field = serializers.DictField(child=serializers.ListField(child=serializers.CharField()))
        return {**super().get_fields(), "fields": by_field}


class FailedItemSerializer(serializers.Serializer):
    id = IdField()
    error = ItemErrorSerializer()


def query_parameters(parameters: Parameters) -> list[OpenApiParameter]:
    return [_query_parameter(name, parameter) for name, parameter in parameters.items()]


def _query_parameter(name: str, parameter: Parameter) -> OpenApiParameter:
    has_example = parameter.required or name == "at"
    return OpenApiParameter(
        name,
        bool if parameter.parse is parse_yes_no else str,
        required=parameter.required,
        description=parameter.help,
        enum=parameter.choices or None,
        examples=[OpenApiExample("Example", parameter.example)] if has_example else None,
    )


def _property(parameter: Parameter) -> dict[str, Any]:
    """The schema of a parameter in a batch's question."""
    shape: dict[str, Any] = {"type": "string"}
    if parameter is ID:
        shape = ID_SHAPE
    elif parameter.parse is parse_yes_no:
        shape = {"type": "boolean"}
    elif parameter.choices:
        shape["enum"] = list(parameter.choices)
    elif parameter.example.replace(".", "").isdigit():
        shape = {"oneOf": [shape, {"type": "number", "minimum": 0}]}
    return {**shape, "description": parameter.help}


def describe_lookup(
    name: str, summary: str, lookup: Lookup, answer: type[serializers.Serializer]
) -> Callable[[Any], Any]:
    """A decorator that gives a lookup's view the schema of its GET and of its batch POST."""
    parameters = lookup.api_parameters
    example = {key: p.example for key, p in parameters.items() if p.required or key in ("ask", "phase", "at")}
    question = {
        "type": "object",
        "properties": {key: _property(parameter) for key, parameter in {**parameters, "id": ID}.items()},
        "required": [key for key, parameter in parameters.items() if parameter.required],
    }
    item = PolymorphicProxySerializer(
        f"{name.title()}BatchItem", [answer, FailedItemSerializer], resource_type_field_name=None, many=True
    )
    return extend_schema_view(
        get=extend_schema(
            operation_id=name,
            summary=summary,
            tags=["lookups"],
            parameters=query_parameters(parameters),
            responses={200: answer, **error_responses(422)},
        ),
        post=extend_schema(
            operation_id=f"{name}_batch",
            summary=f"{summary}, for many questions",
            description="All answers come from one revision, in order. A bad item holds its `error`.",
            tags=["lookups"],
            parameters=query_parameters(BATCH_PARAMETERS),
            request={"application/json": {"type": "array", "maxItems": MAX_QUESTIONS, "items": question}},
            examples=[OpenApiExample("One question", [example], request_only=True)],
            responses={200: item, **error_responses(413, 415)},
        ),
    )
