"""Finds a published circular by its number as typed, in its latest version or an earlier one."""

from circulars.document.read import parse_number
from circulars.models import Circular
from circulars.stored import with_tables
from core.values import BadValue


def tidy_number(typed: object) -> str:
    """Empty for what can be no circular's number."""
    try:
        return parse_number(typed)
    except BadValue:
        return ""


def find_circular(number: str, version: int | None = None) -> Circular | None:
    versions = with_tables().filter(number=tidy_number(number)).order_by("version")
    return (versions.filter(version=version) if version else versions).last()
