"""Classes that a person typed, against the directory on file: parsers for fields, and a warning."""

from collections.abc import Iterable

from core.guards import ReviewWarning
from core.rulebooks import current_rulebook
from widthdesk.engine.facts import OptionClass
from widthdesk.exceptions import BadValue
from widthdesk.values.class_lists import read_class, read_classes
from widthdesk.values.series import parse_symbol
from widthdesk.values.text import some_of

UNKNOWN_CLASS = "unknown_class"


def parse_classes(text: object) -> list[str]:
    """Reads a typed or pasted list of classes."""
    return read_classes(str(text), current_rulebook())


def parse_class(value: object) -> str:
    """Reads one class or root, and refuses two."""
    if isinstance(value, str) and value.isalnum():
        # One word needs no directory, which saves a query for each entry of a long list.
        return parse_symbol(value)
    return read_class(value, current_rulebook())


def parse_sought_classes(text: str) -> list[str]:
    """Reads the classes of a search. Text that can be one class, like RDS A, is taken as one."""
    try:
        return [parse_class(text)]
    except BadValue:
        return parse_classes(text)


def about_unknown(classes: Iterable[OptionClass]) -> list[ReviewWarning]:
    """A warning that names the classes which the directory lacks, or no warning."""
    unknown = list(dict.fromkeys(each.symbol for each in classes if not each.listed))
    if not unknown:
        return []
    advice = "Check the spelling. An unlisted class is answered as an ordinary stock."
    return [ReviewWarning(UNKNOWN_CLASS, f"Not in the class directory: {some_of(unknown, 30)}. {advice}")]
