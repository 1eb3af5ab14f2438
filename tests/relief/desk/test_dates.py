"""The desk's date boxes take the same words, and its pages give an end in one way."""

import pytest

from relief import actions
from relief.actions.breakers import record_breaker, rescind_breaker
from relief.models import ReliefRequest
from tests.relief.support import filled, grant
from tests.support import moment

NEW = "/desk/relief/new/"
pytestmark = pytest.mark.usefixtures("clock")


@pytest.mark.parametrize(
    ("starts", "through", "expected"),
    [
        ("now", "today", (None, "2040-03-05")),
        ("today", "now", ("2040-03-05T00:00:00-06:00", "2040-03-05")),
        ("Apr 24", "4/23", ("2040-04-24T00:00:00-05:00", "2041-04-23")),
        ("4/24 09:15", "Dec 24", ("2040-04-24T09:15:00-05:00", "2040-12-24")),
    ],
)
def test_a_request_takes_dates_in_words(client, clerk, starts, through, expected):
    client.force_login(clerk)
    client.post(
        NEW,
        filled(client, NEW, classes="IBM", explanation="Bid", starts=starts, end="other", through=through),
    )
    filed = ReliefRequest.objects.get(status="pending").as_input()
    assert (filed["starts"], filed["through"]) == expected


def test_today_is_the_ticked_exchanges(client, desk, clerk, clock):
    clock("2040-03-05 23:30")
    client.force_login(clerk)
    client.post(
        NEW, filled(client, NEW, classes="IBM", explanation="Bid", starts="today", exchanges=["MIAX"])
    )
    assert ReliefRequest.objects.get(status="pending").as_input()["starts"] == "2040-03-06T00:00:00-05:00"


def test_a_withdrawal_from_a_days_start_ends_relief_through_the_day_before(client, clerk, approver):
    relief = grant(clerk, approver, classes=["IBM", "KO"], through="2040-04")
    actions.withdraw(approver, relief.pk, "Calm", at="2040-03-08 10:15", classes=["KO"])
    actions.withdraw(approver, relief.pk, "Calm", at="2040-03-13")
    client.force_login(approver)
    queue = client.get("/desk/").text
    assert (
        "Mar 12, 2040" in queue and "KO: runs until Mar 8, 2040, 10:15 CT" in queue and "Mar 13" not in queue
    )
    page = client.get(f"/desk/relief/{relief.pk}/withdraw/").text
    assert "Through Mar 12, 2040" in page and "For KO, only until Mar 8, 2040, 10:15 CT" in page
    again = client.post(f"/desk/relief/{relief.pk}/withdraw/", {"reason": "Calm", "at": "3/20"})
    assert "it runs through March 12, 2040" in again.text
    preview = client.post("/desk/relief/preview/", filled(client, NEW, classes="IBM")).text
    assert "near term and LEAPS, through March 12, 2040)" in preview


def test_a_breaker_runs_through_a_day_or_until_a_time(client, clerk, clock):
    clock("2040-03-05 10:00")
    breaker, _ = record_breaker(clerk, "IBM", moment("2040-03-05 09:00"))
    client.force_login(clerk)
    url = f"/desk/breakers/{breaker.pk}/"
    assert "Through Mar 6, 2040" in client.get(url).text
    rescind_breaker(clerk, breaker.pk, "Erroneous trade", moment("2040-03-05 14:00"))
    assert "Until Mar 5, 2040, 14:00 CT" in client.get(url).text


def test_a_preview_says_that_its_figures_are_an_old_circulars(client, clerk):
    client.force_login(clerk)
    preview = client.post("/desk/relief/preview/", filled(client, NEW, classes="IBM")).text
    assert preview.index("RG13-018, issued January") < preview.index("<table>")
