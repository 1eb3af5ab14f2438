from datetime import date

import pytest

from widthdesk.values.relative_dates import spelled_out

TODAY = date(2026, 12, 24)


@pytest.mark.parametrize(
    ("typed", "nearest", "ahead"),
    [
        (" Today ", "2026-12-24", "2026-12-24"),
        ("tomorrow at 9:00 AM", "2026-12-25 9:00 am", "2026-12-25 9:00 am"),
        ("09:00", "2026-12-24 09:00", "2026-12-24 09:00"),
        ("09:34:26 ET", "2026-12-24 09:34:26 et", "2026-12-24 09:34:26 et"),
        ("Jan 15", "2027-01-15", "2027-01-15"),
        ("15th January, 10:15", "2027-01-15 10:15", "2027-01-15 10:15"),
        ("Sept. 18", "2026-09-18", "2027-09-18"),
        ("12/23", "2026-12-23", "2027-12-23"),
    ],
)
def test_a_day_with_no_year_is_the_nearest_or_for_an_end_the_next(typed, nearest, ahead):
    assert (spelled_out(typed, TODAY), spelled_out(typed, TODAY, TODAY)) == (nearest, ahead)


@pytest.mark.parametrize(
    "typed", ["", "2027-03", "March 2027", "Jan 15, 2025", "1/15/25", "Feb 30", "Soon 3", "13/1"]
)
def test_other_text_is_left_for_the_parser(typed):
    assert spelled_out(typed, TODAY) == typed
