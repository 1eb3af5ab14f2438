"""Serializer fields that our own parsers read, so that every route takes a value as the library does.

Null and an empty string count as no value.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s
from rest_framework.fields import SkipField, empty

from widthdesk.values.text import MAX_WHOLE_NUMBER, one_of, parse_text, parse_whole_number, parse_yes_no
from widthdesk.values.validation import Node

Parser = Callable[[Any], Any]


class Parsed(s.Field):
    """A field that one of our parsers reads. A subclass also inherits the stock field whose schema it has."""

    def __init__(self, parse: Parser, if_missing: str = "This is required.", **options: Any) -> None:
        super().__init__(**options)
        self.parse = parse
        self.if_missing = if_missing

    def read(self, node: Node) -> Any:
        value = node.optional(self.parse)
        if self.required and value in (None, "") and node.is_valid:
            node.refuse(self.if_missing)
        return value

    def run_validation(self, data: Any = empty) -> Any:
        if data is empty and (self.root.partial or not self.required):
            raise SkipField
        node = Node(None if data is empty else data, "value")
        value = self.read(node)
        if node.errors:
            errors = {}
            for path, messages in node.errors.items():
                # Paths start with the node's own name.
                _, _, within = path.partition(".")
                errors[within or "non_field_errors"] = messages
            raise s.ValidationError(errors)
        return value


class Text(Parsed, s.CharField):
    def __init__(self, parse: Parser = parse_text, *, required: bool = True, **options: Any) -> None:
        options.setdefault("allow_null", not required)
        options.setdefault("allow_blank", not required)
        super().__init__(parse, required=required, **options)


class Whole(Parsed, s.IntegerField):
    def __init__(self, min_value: int = 1, **options: Any) -> None:
        parse = partial(parse_whole_number, least=min_value, most=options.get("max_value", MAX_WHOLE_NUMBER))
        super().__init__(parse, min_value=min_value, **options)


class YesNo(Parsed, s.BooleanField):
    def __init__(self, **options: Any) -> None:
        super().__init__(parse_yes_no, required=False, **options)


class Many(Parsed, s.ListField):
    """A list, each item read by `child`. One past `max_length` is refused unread."""

    def __init__(self, child: Parsed, **options: Any) -> None:
        super().__init__(child.parse, child=child, **options)

    def read(self, node: Node) -> Any:
        if node.value is None and not self.required:
            return None
        items = node.items(self.max_length or 0, required=bool(self.min_length))
        return [item.required(self.parse) for item in items]


class Nested(Parsed, s.JSONField):
    """A structure that `parse` reads from its Node. Give its schema with `extend_schema_field`."""

    def read(self, node: Node) -> Any:
        return self.parse(node)


class Filter(Text):
    # An optional parameter of a query.
    def __init__(self, parse: Parser = parse_text, **options: Any) -> None:
        super().__init__(parse, required=False, allow_null=False, **options)


def choice(choices: Sequence[str], **options: Any) -> Filter:
    """A filter that takes one of the words."""

    @extend_schema_field({"type": "string", "enum": sorted(choices)})
    class Choice(Filter):
        pass

    return Choice(one_of(*choices), **options)
