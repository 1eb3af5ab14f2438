"""An import of past breakers does the same work for each, however many there are."""

import sys
from datetime import timedelta
from unittest.mock import patch

import pytest

from core.rulebooks import current_rulebook
from relief.actions.breakers import import_breakers
from relief.models import Breaker
from tests.bundle import rolled_back
from tests.circulars.lists.support import symbols
from tests.support import moment
from widthdesk.engine import diff
from widthdesk.importing.short_sale_list import ShortSaleList, Trigger

FIRST = moment("2014-03-03 09:00")


def past_list(count, a_day, classes):
    """Triggers on one Monday after another, of which every third is rescinded."""
    names = symbols(classes)
    triggers = []
    for index in range(count):
        week, minute = divmod(index, a_day)
        at = FIRST + timedelta(weeks=week, minutes=minute)
        rescinded_at = None if index % 3 else at + timedelta(hours=1)
        triggers.append(Trigger(names[index % classes], at, rescinded_at))
    return ShortSaleList(triggers, [])


def calls_to_import(clerk, listed):
    """The number of functions called, Python's and built-in ones."""
    calls = 0

    def count(frame, event, argument):
        nonlocal calls
        calls += event in ("call", "c_call")

    with rolled_back():
        sys.setprofile(count)
        try:
            import_breakers(clerk, listed)
        finally:
            sys.setprofile(None)
        assert Breaker.objects.count() == len(listed.triggers)
    return calls


@pytest.mark.parametrize(("a_day", "classes"), [(2, 400), (400, 400), (5, 5)])
def test_four_times_the_breakers_take_at_most_four_times_the_calls(clock, clerk, a_day, classes):
    calls_to_import(clerk, past_list(5, a_day, classes))  # Imports and caches are filled.
    few, many = (calls_to_import(clerk, past_list(count, a_day, classes)) for count in (100, 400))
    assert many <= 4 * few


def test_the_same_limits_are_not_compared_again_for_each_day(clock, clerk):
    current_rulebook()
    resolved = []
    for count in (10, 100):
        with rolled_back(), patch.object(diff, "resolve", wraps=diff.resolve) as resolve:
            import_breakers(clerk, past_list(count, a_day=1, classes=count))
        resolved.append(resolve.call_count)
    assert resolved[0] == resolved[1] > 0
