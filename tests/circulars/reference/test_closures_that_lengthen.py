"""A closure that makes relief or a breaker last longer needs a second person. It is Monday, March 5, 2040."""

from datetime import date, timedelta

import pytest

from circulars.actions.reference import set_closure
from circulars.backdating import CLOSURES
from core.models import BackdatedChange
from relief.actions.breakers import record_breaker, rescind_breaker
from tests.asking import run, width
from tests.relief.support import grant, times
from tests.support import moment

pytestmark = pytest.mark.usefixtures("clock")
TUESDAY, THIRD_FRIDAY = date(2040, 3, 6), date(2040, 3, 16)
TRIGGER = "2040-03-05 08:31"


def close_weeks_ahead(clerk):
    """Closes each weekday from March 6 through April 26."""
    for count in range(52):
        day = TUESDAY + timedelta(days=count)
        if day.weekday() < 5:
            set_closure(clerk, day, "A storm")


def only_warning():
    [(code, message, *_)] = BackdatedChange.objects.get().cautions
    assert code == "backdated"
    return message


@pytest.mark.parametrize("url", ["/desk/classes/closures/", "/admin/circulars/closure/add/"])
@pytest.mark.parametrize(("mode", "on_wednesday"), [("countersign", "1.50"), ("approve", "0.50")])
def test_closing_the_day_after_a_trigger(client, clerk, approver, settings, url, mode, on_wednesday):
    settings.WIDTHDESK_BACKDATING = mode
    record_breaker(clerk, "IBM", moment(TRIGGER))
    clerk.is_superuser = True
    clerk.save()
    client.force_login(clerk)
    assert client.post(url, {"day": "2040-03-06", "reason": "A storm"}).status_code == 302
    assert only_warning().startswith("It makes the breaker on IBM last through March 7, 2040.")
    assert width("IBM", "2040-03-07") == on_wednesday
    CLOSURES.reject(approver, BackdatedChange.objects.get().pk, "No storm")
    assert width("IBM", "2040-03-07") == "0.50"


def test_a_breaker_and_then_weeks_of_closures_wait_for_approval(clerk, settings):
    settings.WIDTHDESK_BACKDATING = "approve"
    record_breaker(clerk, "IBM", moment(TRIGGER))
    close_weeks_ahead(clerk)
    assert BackdatedChange.objects.get().data["day"] == "2040-03-06"
    assert width("IBM", "2040-03-07") == "0.50"


def test_wider_relief_does_not_hide_that_a_breaker_lasts_longer(clerk, approver):
    every_phase = ["opening", "open_outcry", "electronic"]
    grant(clerk, approver, terms=[{"phases": every_phase, "no_limit": True}])
    record_breaker(clerk, "IBM", moment(TRIGGER))
    set_closure(clerk, TUESDAY, "A storm")
    assert "the breaker on IBM" in only_warning()


@pytest.mark.parametrize(
    ("scope", "named"), [({"classes": ["IBM"]}, "IBM"), ({"classes": [], "all_classes": True}, "all classes")]
)
def test_reopening_the_last_day_of_a_cycle(clerk, approver, scope, named):
    set_closure(clerk, THIRD_FRIDAY, "A storm")
    grant(clerk, approver, terms=times(2), through="2040-03", **scope)
    set_closure(clerk, THIRD_FRIDAY, "", closed=False)
    assert only_warning().startswith(f"It makes the relief for {named} last through March 16, 2040.")


def test_one_person_is_enough_where_nothing_lasts_longer(clerk, approver):
    grant(clerk, approver, classes=["KO"], through="2040-03")
    breaker, _ = record_breaker(clerk, "IBM", moment(TRIGGER))
    for day in (date(2040, 3, 5), date(2040, 3, 7), THIRD_FRIDAY):
        set_closure(clerk, day, "A storm")
    rescind_breaker(clerk, breaker.pk, "Lifted", moment("2040-03-06 12:00"))
    set_closure(clerk, TUESDAY, "A storm")
    set_closure(clerk, TUESDAY, "", closed=False)
    assert not BackdatedChange.objects.exists()


@pytest.mark.parametrize("way", ["page", "api", "command"])
def test_weeks_of_closures_and_then_a_breaker_wait_for_approval(api, client, clerk, settings, tmp_path, way):
    settings.WIDTHDESK_BACKDATING = "approve"
    close_weeks_ahead(clerk)
    assert not BackdatedChange.objects.exists()
    fields = {"symbol": "IBM", "triggered_at": TRIGGER}
    if way == "page":
        client.force_login(clerk)
        client.post("/desk/breakers/", fields)
    elif way == "api":
        assert api(clerk).post("/api/v1/breakers/", fields).status_code == 202
    else:
        listed = tmp_path / "list.txt"
        listed.write_text("Symbol,Security Name,Market Category,Trigger Time\nIBM,,Q,3/5/2040 9:31:00 AM\n")
        run("import_breakers", listed)
    assert "makes the breaker on IBM last through April 27, 2040." in only_warning()
    assert width("IBM", "2040-04-27") == "0.50"


def test_a_breaker_needs_no_one_over_a_holiday_or_a_countersigned_closure(clerk, approver, clock):
    record_breaker(clerk, "IBM", moment(TRIGGER))
    set_closure(clerk, TUESDAY, "A storm")
    closure = BackdatedChange.objects.get()
    CLOSURES.approve(approver, closure.pk, closure.version)
    record_breaker(clerk, "KO", moment(TRIGGER))
    # The day before Good Friday.
    clock("2040-03-29 10:00")
    record_breaker(clerk, "GE", moment("2040-03-29 09:00"))
    assert BackdatedChange.objects.get() == closure
    assert (width("KO", "2040-03-07"), width("GE", "2040-04-02")) == ("1.50", "1.50")
