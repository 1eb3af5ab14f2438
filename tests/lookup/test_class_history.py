import csv
from datetime import date

import pytest

from circulars.actions.reference import classify
from circulars.workflow import REFERENCE
from widthdesk.values.listings import Listing

TEN_DOLLARS = [{"phases": ["opening", "open_outcry", "electronic"], "width": "10"}]


def history(client, symbol="IBM", **query):
    response = client.get(f"/api/v1/classes/{symbol}/history/", query)
    assert response.status_code == 200, response.text
    return response.json()["results"]


def recent(client, symbol="IBM", **query):
    """The kind, cause, time of applying and time of recording of what the test has recorded."""
    return [
        (each["kind"], each["cause"], each["applies_at"][5:16], each["recorded_at"][5:16])
        for each in history(client, symbol, **query)
        if each["recorded_at"] > "2040"
    ]


def undo_the_last(desk, other_approver):
    decision = other_approver.get("/api/v1/decisions/").json()["results"][-1]
    desk.post(other_approver, decision["reject_url"].split("/api/v1/")[1], {"reason": "Secret"})


def test_relief_that_was_granted_after_it_began_has_both_times(client, db):
    (relief,) = [each for each in history(client, "uvxy1") if each["kind"] == "relief"]
    # RG12-102, issued on July 24, grants relief from July 23 through the August cycle.
    assert [relief[name] for name in ("applies_at", "recorded_at", "ends_at", "notice")] == [
        "2012-07-23T00:00:00-05:00",
        "2012-07-24T00:00:00-05:00",
        "2012-08-18T00:00:00-05:00",
        "RG12-102",
    ]
    assert "relief" not in {each["kind"] for each in history(client, "UVXY", known_at="2012-07-23")}


def test_a_column_that_starts_later_than_its_circular_was_recorded_with_it(client, db):
    moved = history(client, "SPXPM")[-1]
    assert (moved["applies_at"][:10], moved["notice"]) == ("2013-02-19", "RG13-018")
    assert moved["recorded_at"] < "2013-02-01"


def test_a_withdrawal_stays_in_the_history_when_it_is_undone(
    client, clock, exchange_desk, api, second_approver
):
    desk = exchange_desk
    grant = desk.grant(classes=["IBM", "KO"], terms=TEN_DOLLARS, starts="2040-03-06", through="2040-04")
    clock("2040-03-12 10:00")
    body = {"reason": "Secret", "classes": ["IBM"], "at": "2040-03-07 11:00"}
    desk.post(desk.approver, f"relief/{grant['id']}/withdraw/", body)
    withdrawn = [
        ("relief", None, "03-06T00:00", "03-05T08:25"),
        ("withdrawal", None, "03-07T11:00", "03-12T10:00"),
    ]
    assert recent(client) == withdrawn
    clock("2040-03-13 09:00")
    undo_the_last(desk, api(second_approver))
    assert recent(client) == [
        *withdrawn,
        ("withdrawal", "undoing", "03-06T00:00", "03-13T09:00"),
        ("relief", "undoing", "03-06T00:00", "03-13T09:00"),
    ]
    assert recent(client, "KO") == withdrawn[:1]


def test_a_breaker_and_its_undoing_are_both_there(client, clock, exchange_desk):
    desk = exchange_desk
    desk.post(desk.clerk, "breakers/", {"symbol": "IBM", "triggered_at": "2040-02-01 09:00"})
    clock("2040-03-06 10:00")
    undo_the_last(desk, desk.approver)
    assert recent(client) == [
        ("breaker", None, "02-01T09:00", "03-05T08:25"),
        ("rescission", "undoing", "02-01T09:00", "03-06T10:00"),
    ]
    assert recent(client, known_at="2040-03-05") == [("breaker", None, "02-01T09:00", "03-05T08:25")]
    assert "Secret" not in client.get("/api/v1/classes/IBM/history.csv").text


def test_a_correction_of_a_circular_is_there_for_the_classes_that_it_changes(client, clock, exchange_desk):
    data = client.get("/api/v1/circulars/RG13-018/").json()
    for name in ("status", "version", "recorded_at"):
        del data[name]
    data["tables"]["width"]["columns"][1]["classes"].append("IBM")
    exchange_desk.publish(data | {"correction": True})
    assert recent(client) == [("circular", "correction", data["effective"][5:] + "T00:00", "03-05T08:25")]
    assert "near term in column 2" in history(client)[-1]["description"]
    assert recent(client, "KO") == []


def test_a_new_listing_applies_from_its_day_or_to_all_dates(client, clock, clerk, approver):
    listing = Listing(kind="etf", group="UltraLong", starts=date(2040, 3, 6))
    REFERENCE.approve(approver, classify(clerk, "IBM", listing, "Secret").pk, 1)
    assert ("listing", None, "03-06T00:00", "03-05T08:25") in recent(client)
    assert "RG13-018 moves it: near term in column 3" in history(client)[-1]["description"]
    REFERENCE.approve(approver, classify(clerk, "KO", Listing(kind="index"), "Secret").pk, 1)
    assert [each["applies_at"] for each in history(client, "KO") if each["kind"] == "listing"] == [None]


def test_the_class_page_links_to_the_same_history_as_csv(client, db):
    address = "/api/v1/classes/KYAK/history.csv?known_at=2013-02-01"
    assert address in client.get("/classes/KYAK/?at=2013-01-02&known_at=2013-02-01").text
    rows = list(csv.DictReader(client.get(address).text.splitlines()))
    assert [row["description"] for row in rows] == [each["description"] for each in history(client, "KYAK")]
    (relief,) = [row for row in rows if row["kind"] == "relief"]
    assert (relief["symbol"], relief["terms"]) == ("KYAK", "2x at the opening, near term and LEAPS")


@pytest.mark.parametrize("route", ["history/", "history.csv"])
def test_bad_input_is_refused(client, db, route):
    assert client.get(f"/api/v1/classes/12345/{route}").status_code == 404
    assert list(client.get(f"/api/v1/classes/IBM/{route}?known_at=soon").json()) == ["known_at"]
