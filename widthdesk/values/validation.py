"""Reads nested JSON or YAML data, and collects every error under its path."""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any, TypeVar

from widthdesk.exceptions import BadInput, BadValue
from widthdesk.values.text import MOST_UNKNOWN, parse_text, quoted, unknown_name

T = TypeVar("T")

_MOST_REMEMBERED = 50_000
_LONGEST_REMEMBERED = 500


class Node:
    """A value in nested data, with its path, such as `tables.width.columns.0.number`.

    All the nodes of one document add to the same `errors`.
    """

    def __init__(self, value: Any, path: str = "", errors: dict[str, list[str]] | None = None) -> None:
        self.value = value
        self.path = path
        self.errors = {} if errors is None else errors

    def __getitem__(self, key: str) -> "Node":
        return self._child(key, self.value.get(key) if isinstance(self.value, dict) else None)

    def _child(self, key: object, value: Any) -> "Node":
        return Node(value, f"{self.path}.{key}" if self.path else str(key), self.errors)

    @property
    def given(self) -> bool:
        return self.value is not None and self.value != ""

    @property
    def is_valid(self) -> bool:
        """Whether no error has been found here or below."""
        if not self.path:
            return not self.errors
        return not any(path == self.path or path.startswith(self.path + ".") for path in self.errors)

    def refuse(self, message: str) -> None:
        """Records an error under this node's path."""
        self.errors.setdefault(self.path or "document", []).append(message)

    def has_only(self, keys: Collection[str]) -> bool:
        """Records an error for each key outside `keys`, and gives whether this is a mapping at all."""
        if not isinstance(self.value, dict):
            found = f"{quoted(self.value)} won't do" if self.given else "This is required"
            self.refuse(f"{found}. Give a mapping with these fields: {', '.join(keys)}.")
            return False
        unknown = [key for key in self.value if key not in keys]
        for key in unknown[:MOST_UNKNOWN]:
            self.refuse(unknown_name(key, keys))
        return True

    def optional(self, parse: Callable[[Any], T]) -> T | None:
        """The parsed value, or None if it is left out or bad. A bad one is recorded as an error."""
        if not self.given:
            return None
        try:
            if isinstance(self.value, dict | list):
                raise BadValue(f"{quoted(self.value)} is not a single value. Give just one.")
            return parse(self.value)
        except BadValue as error:
            self.refuse(str(error))
            return None

    def required(self, parse: Callable[[Any], T]) -> T | None:
        """Like `optional`, but a value that is left out is an error too."""
        if not self.given:
            self.refuse("This is required.")
        return self.optional(parse)

    def text(self, longest: int = 200) -> str:
        return self.optional(lambda value: parse_text(value, longest)) or ""

    def items(self, most: int, required: bool = False) -> list["Node"]:
        """A node for each entry of a list. After an error, there are none."""
        if self.given and not isinstance(self.value, list):
            self.refuse(f"{quoted(self.value)} is not a list. Give a list, even of one.")
        elif not self.value:
            if required:
                self.refuse("Give at least one.")
        elif len(self.value) > most:
            self.refuse(f"{len(self.value):,} entries are too many. Give at most {most:,}.")
        else:
            return [self._child(index, value) for index, value in enumerate(self.value)]
        return []

    def raise_errors(self) -> None:
        if self.errors:
            raise BadInput(self.errors)


def remembered(read: Callable[[Node], T]) -> Callable[[Node], T]:
    """A decorator that reads valid data once, however often it comes. Callers share the immutable result."""
    results: dict[str, T] = {}

    @wraps(read)
    def read_once(node: Node) -> T:
        # Unlike equality, this tells 1 from true.
        key = repr(node.value)
        try:
            return results[key]
        except KeyError:
            pass
        alone = Node(node.value)
        result = read(alone)
        if alone.errors:
            # Again, so that the errors are recorded under their own paths.
            return read(node)
        if len(results) >= _MOST_REMEMBERED:
            results.clear()
        if len(key) <= _LONGEST_REMEMBERED:
            results[key] = result
        return result

    return read_once
