"""Every public page gives relief that ends at midnight the same last day."""

import pytest

from relief import actions
from tests.lookup.test_pages import text_of
from tests.relief.support import grant
from tests.support import moment


@pytest.mark.parametrize(
    ("route", "words"),
    [
        ("/?q=IBM+1&at=2040-03-07", "through March 8, 2040"),
        ("/classes/IBM/", "Mar 8, 2040 Relief"),
        ("/relief/?at=2040-03-07", "Mar 8, 2040 Ends early"),
        ("/changes/", "ends for IBM: it runs through March 8, 2040"),
        ("/changes.atom", "it runs through March 8, 2040"),
        ("/api/v1/classes/IBM/history.csv", "It runs through March 8, 2040"),
    ],
)
def test_a_withdrawal_at_midnight_ends_with_the_day_before(client, clock, clerk, approver, route, words):
    granted = grant(clerk, approver, classes=["IBM"], starts="2040-03-06", through="2040-03-30")
    actions.withdraw(approver, granted.pk, "Calm again", moment("2040-03-09 00:00"), ["IBM"])
    page = text_of(client.get(route))
    assert words in page.replace("IBM :", "IBM:")
    assert "Mar 9" not in page
    assert "March 9" not in page
