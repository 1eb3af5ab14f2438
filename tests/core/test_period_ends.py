"""A period's end is its last day covered, or the time if it ends within a day."""

from datetime import UTC, datetime

import pytest
from django.template import Context, Template
from django.utils import timezone

from widthdesk.values.clock import CENTRAL, NEVER, clock_in

CHICAGO_MIDNIGHT = datetime(2013, 2, 16, 6, tzinfo=UTC)


@pytest.mark.parametrize(
    ("ends_at", "long", "short"),
    [
        (CHICAGO_MIDNIGHT, "through February 15, 2013", "through Feb 15, 2013|Feb 15, 2013"),
        (
            datetime(2013, 2, 15, 16, 15, tzinfo=UTC),
            "until February 15, 2013 at 10:15 CT",
            "until Feb 15, 2013, 10:15 CT|Feb 15, 2013, 10:15 CT",
        ),
        (NEVER, "with no end", "with no end|"),
        (None, "with no end", "with no end|"),
    ],
)
def test_the_library_and_pages_word_an_end_alike(ends_at, long, short):
    assert CENTRAL.until(ends_at) == long
    with timezone.override(CENTRAL.zone):
        assert Template("{{ at|until }}|{{ at|end }}").render(Context({"at": ends_at})) == short


def test_midnight_in_chicago_is_within_a_day_in_new_york():
    assert clock_in("America/New_York").until(CHICAGO_MIDNIGHT) == "until February 16, 2013 at 01:00 ET"
