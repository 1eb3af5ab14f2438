"""The parsers for a field that takes classes. They read by the directory that is on file."""

from core.rulebooks import current_rulebook
from widthdesk.values.class_lists import read_class, read_classes
from widthdesk.values.series import parse_symbol


def parse_classes(text: object) -> list[str]:
    """Reads a typed or pasted list of classes."""
    return read_classes(str(text), current_rulebook())


def parse_class(value: object) -> str:
    """Reads one class or root, and refuses two."""
    if isinstance(value, str) and value.isalnum():
        # One word needs no directory, which saves a query for each entry of a long list.
        return parse_symbol(value)
    return read_class(value, current_rulebook())
