"""Reads an API call's body, query and counts, with every mistake under its field."""

from collections.abc import Collection

from rest_framework.request import Request

from core.shapes import Node
from core.values import BadValue, quoted


def body_of(request: Request, fields: Collection[str]) -> Node:
    """Raises BadInput for a body that is no mapping, or that has another field."""
    whole = Node(request.data, "body")
    whole.has_only(fields)
    whole.raise_mistakes()
    return Node(request.data)


def query_of(request: Request, names: Collection[str]) -> Node:
    node = Node(request.query_params.dict())
    for name in list(node.value)[:20]:
        if name not in names:
            node[name].refuse(f"{quoted(name)} is not a parameter. Use: {', '.join(names)}.")
        elif len(request.query_params.getlist(name)) > 1:
            node[name].refuse("This is given more than once. Give it once.")
    return node


def parse_count(value: object) -> int:
    """An id or a version."""
    text = str(value).strip().removesuffix(".0")
    if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text)):
        raise BadValue(f"{quoted(value)} won't do. Give a whole number from 1, as the API showed it.")
    return int(text)
