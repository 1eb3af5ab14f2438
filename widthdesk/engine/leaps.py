"""When a series counts as a LEAPS."""

from datetime import date
from functools import lru_cache

from widthdesk.documents.parts import Document
from widthdesk.engine.facts import OptionClass
from widthdesk.values.dates import add_months
from widthdesk.values.listings import INDEX

_add_months = lru_cache(maxsize=16_384)(add_months)


def leaps_months(document: Document | None, option_class: OptionClass) -> int:
    """How many months away an expiration must be for the series to count as a LEAPS.

    Where no circular is in force, they are those of a circular that doesn't say.
    """
    rules = document or Document
    return rules.index_leaps_months if option_class.kind == INDEX else rules.leaps_months


def first_leaps_day(document: Document | None, option_class: OptionClass, day: date) -> date:
    """The first expiration that counts as a LEAPS on `day`."""
    return _add_months(day, leaps_months(document, option_class))
