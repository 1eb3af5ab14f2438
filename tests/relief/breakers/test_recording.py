"""RG13-018 triples the width under a breaker: 0.50 becomes 1.50."""

import pytest
from django.utils import timezone

from circulars.actions.reference import set_closure
from core.models import AuditEntry, Event
from core.rulebooks import current_rulebook
from relief.actions.breakers import record_breaker
from relief.models import Breaker
from tests.asking import width
from tests.support import moment

URL = "/api/v1/breakers/"
FRIDAY = {"symbol": "ibm", "triggered_at": "2013-03-01 10:00"}


def test_a_breaker_runs_from_its_trigger_to_the_end_of_the_next_trading_day(api, clerk):
    before = timezone.now().isoformat()
    made = api(clerk).post(URL, FRIDAY)
    assert (made.status_code, made.json()["ends_at"]) == (201, "2013-03-05T00:00:00-06:00")
    times = ["2013-03-01 09:59:59", "2013-03-01 10:00", "2013-03-04 23:59", "2013-03-05 00:00"]
    assert [width("IBM", at) for at in times] == ["0.50", "1.50", "1.50", "0.50"]
    assert width("IBM", known_at=before) == "0.50"
    assert Event.objects.get(kind="breaker.triggered").subject == "IBM"
    assert AuditEntry.objects.get(action="breaker.recorded").actor == "clerk"


def test_the_same_breaker_sent_twice_is_one(api, clerk):
    first, second = api(clerk).post(URL, FRIDAY), api(clerk).post(URL, FRIDAY | {"symbol": "IBM7"})
    assert (second.status_code, second.json()["id"]) == (200, first.json()["id"])


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"symbol": "SPXW"}, "symbol", "SPX is an index"),
        ({"symbol": "a\0"}, "symbol", "not a symbol"),
        ({"symbol": ["IBM"]}, "symbol", "single value"),
        ({"triggered_at": None}, "triggered_at", "required"),
        ({"triggered_at": "2013-03-01"}, "triggered_at", "no time of day"),
        ({"triggered_at": "2113-03-01 10:00"}, "triggered_at", "yet to come"),
        ({"trigger": "x"}, "body", "not a field"),
    ],
)
def test_a_bad_breaker_is_refused_by_field(api, clerk, change, field, words):
    response = api(clerk).post(URL, FRIDAY | change)
    assert response.status_code == 400 and words in response.json()[field][0]
    assert not Breaker.objects.exists()


def test_a_rescission_ends_it_and_leaves_what_was_known(api, clerk):
    url = f"{URL}{api(clerk).post(URL, FRIDAY).json()['id']}/rescind/"
    before = timezone.now().isoformat()
    assert api(clerk).post(url, {"reason": "Over already"}).status_code == 409
    assert api(clerk).post(url, {"at": "2013-03-01 12:00"}).status_code == 400
    done = api(clerk).post(url, {"reason": "A private word", "at": "2013-03-01 12:00"})
    assert done.json()["status"] == "rescinded"
    assert [width("IBM", "2013-03-01 11:59"), width("IBM", "2013-03-01 12:00")] == ["1.50", "0.50"]
    assert width("IBM", known_at=before) == "1.50"
    assert Event.objects.get(kind="breaker.rescinded").subject == "IBM"
    assert "private" not in api().get(URL).text + api().get("/api/v1/events/").text


def test_the_list_finds_breakers_by_class_and_by_day(api, clerk):
    record_breaker(clerk, "IBM", moment("2013-03-01 10:00"))
    record_breaker(clerk, "KO", moment("2013-02-28 10:00"))

    def found(**query):
        return [breaker["symbol"] for breaker in api().get(URL, query).json()["results"]]

    assert (found(), found(symbol="ko")) == (["IBM", "KO"], ["KO"])
    days = ["2013-02-28", "2013-03-01", "2013-03-02", "2013-03-04", "2013-03-05"]
    assert [found(on=day) for day in days] == [["KO"], ["IBM", "KO"], ["IBM"], ["IBM"], []]
    set_closure(clerk, moment("2013-03-04 10:00").date(), "Storm")
    assert found(on="2013-03-05") == ["IBM"] and width("IBM", "2013-03-05 10:00") == "1.50"
    assert api().get(URL, {"sybmol": "KO"}).status_code == 400
    assert api().get(f"{URL}{10**30}/").status_code == 404


def test_a_clerk_records_voids_and_records_again_by_page(client, clerk):
    client.force_login(clerk)
    assert "is recorded" in client.post("/desk/breakers/", FRIDAY, follow=True).text
    page = f"/desk/breakers/{Breaker.objects.get().pk}/"
    assert "Never applied" in client.post(page, {"in_error": "on", "reason": "Typo"}, follow=True).text
    assert width("IBM", "2013-03-01 10:00") == "0.50"
    assert "already rescinded" in client.post(page, {"in_error": "on", "reason": "Twice"}).text
    client.post("/desk/breakers/", FRIDAY)
    assert width("IBM", "2013-03-01 10:00") == "1.50"


def test_the_page_makes_a_fixed_number_of_queries(client, clerk, django_assert_num_queries):
    client.force_login(clerk)
    for minute in range(12):
        record_breaker(clerk, "IBM", moment(f"2013-03-01 10:{minute:02}"))
    current_rulebook()
    with django_assert_num_queries(8):
        client.get("/desk/breakers/")
