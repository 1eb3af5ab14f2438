"""What the review of a draft that arrived says of its source and its sender."""

import pytest

from circulars.models import Draft
from core.models import AuditEntry
from tests.circulars.backlog.support import PASSED, arrive, boxes, list_notice, pending
from tests.support import approval

NOTICE = list_notice("Q1", "replace", "2040-03-06", {"IBM": 20}, through="2040-06-29")


def test_the_review_shows_the_source_the_sender_and_the_servers_word(desk):
    page = desk.get(arrive(NOTICE).get_absolute_url()).text
    assert "alerts@acme.example" in page and f"The mail server said: <code>{PASSED}</code>" in page
    assert "The text of Q1" in page and "$20.00" in page
    assert approval(page)["acknowledged"] == []


def test_a_server_that_said_nothing_is_a_lesser_warning(desk):
    page = desk.get(arrive(NOTICE, authenticity="", sender_check="").get_absolute_url()).text
    assert "The mail server said nothing of the sender." in page and "No mail server vouched" in page
    inbox = desk.get("/desk/").text
    assert "Sender unchecked" in inbox and "alerts@acme.example" in inbox and len(boxes(inbox)) == 1


def test_a_failed_check_has_to_be_acknowledged_on_the_review(desk):
    url = arrive(NOTICE, authenticity="mx.example.com; dmarc=fail", sender_check="failed").get_absolute_url()
    page = desk.get(url).text
    assert "dmarc=fail" in page and "it may be forged" in page and boxes(desk.get("/desk/").text) == []
    assert desk.post(f"{url}approve/", {"version": 1}).status_code == 400
    assert approval(page)["acknowledged"] == ["sender_failed"]
    desk.post(f"{url}approve/", approval(page))
    assert pending() == set()


@pytest.mark.parametrize("route", ["decisions/circular/{pk}/approve/", "circulars/Q1/approve/?exchange=ACME"])
def test_a_program_has_to_acknowledge_a_failed_check_too(desk, api, approver, route):
    url = f"/api/v1/{route.format(pk=arrive(NOTICE, sender_check='failed').pk)}"
    for body in ({}, {"acknowledged": None}, {"acknowledged": []}, {"acknowledged": ["backdated"]}):
        refused = api(approver).post(url, {"version": 1} | body, format="json")
        assert refused.status_code == 400 and "it may be forged" in refused.text
    assert "serious warnings: sender_failed" in api(approver).post(url, {"version": 1}, format="json").text
    assert pending() == {"Q1"}
    api(approver).post(url, {"version": 1, "acknowledged": ["sender_failed"]}, format="json")
    assert pending() == set()
    assert "sender_failed" in AuditEntry.objects.get(action="draft.warnings_acknowledged").after


def test_other_warnings_hold_up_only_a_program_that_acknowledges(desk, api, approver):
    backdated = arrive(list_notice("Q1", "replace", "2026-01-05", {"IBM": 20}, through="2026-03-31"))
    url = f"/api/v1/decisions/circular/{backdated.pk}/approve/"
    assert api(approver).post(url, {"version": 1, "acknowledged": []}, format="json").status_code == 400
    assert api(approver).post(url, {"version": 1}, format="json").status_code == 200


def test_a_mail_that_replaces_a_draft_brings_its_failed_check(desk):
    arrive(NOTICE)
    arrive(
        list_notice("Q1", "replace", "2040-03-06", {"IBM": 25}, through="2040-06-29"), sender_check="failed"
    )
    page = desk.get(Draft.objects.get(number="Q1").get_absolute_url()).text
    assert approval(page)["acknowledged"] == ["sender_failed"]


def test_a_mails_text_stays_text(desk):
    markup = "<img src=x onerror=alert(1)>"
    draft = arrive(NOTICE, sender=markup, subject=markup, authenticity=markup)
    for url in (draft.get_absolute_url(), "/desk/", "/desk/inbox/backlog/"):
        page = desk.get(url).text
        assert markup not in page and "&lt;img src=x" in page


def test_only_staff_see_the_sender(desk, requester):
    url = arrive(NOTICE).get_absolute_url()
    desk.post(f"{url}approve/", {"version": 1})
    desk.force_login(requester)
    assert desk.get(url).status_code == 403
    for public in (
        "/desk/",
        "/circulars/Q1/?exchange=ACME",
        "/api/v1/circulars/Q1/?exchange=ACME",
        "/api/v1/events/",
    ):
        response = desk.get(public)
        assert response.status_code == 200 and "acme.example" not in response.text
