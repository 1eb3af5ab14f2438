from itertools import product
from string import ascii_uppercase
from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from circulars.actions.drafts import create_draft
from lookup.models import NeedReport
from relief import actions
from relief.models import ReliefRequest
from tests.circulars.samples import successor_data
from tests.relief.support import DOUBLE, STANDARD, TRIPLE, asked, filled, grant, listed, opening_width, times
from tests.support import approval

NEW = "/desk/relief/new/"
pending = ReliefRequest.objects.filter(status="pending")


@pytest.fixture(autouse=True)
def _signed_in(clock, client, clerk):
    client.force_login(clerk)


def test_the_common_case_needs_only_a_symbol_and_an_explanation(client):
    assert "March 2040 cycle, to March 16" in client.get(NEW).text
    response = client.post(NEW, filled(client, NEW, classes=" ibm ", explanation="Takeover"))
    request = pending.get()
    assert response.url == request.get_absolute_url()
    assert (request.classes, request.terms, request.starts_at, request.through) == (
        ["IBM"],
        times(2),
        None,
        "2040-03",
    )


def test_a_form_sent_twice_makes_one_request_and_a_fresh_form_another(client):
    form = filled(client, NEW, classes="IBM", explanation="Takeover")
    assert client.post(NEW, form).url == client.post(NEW, form).url
    client.post(NEW, filled(client, NEW, classes="IBM", explanation="Takeover"))
    assert pending.count() == 2


def test_hundreds_of_pasted_classes_are_filed_and_shown(client):
    symbols = ["Z" + "".join(pair) for pair in product(ascii_uppercase, repeat=2)]
    form = filled(client, NEW, classes="\r\n".join(symbols), explanation="Storm", electronic_near="$20")
    assert "676 classes" in client.post(NEW, form, follow=True).text
    assert pending.get().classes == symbols


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"explanation": ""}, "explanation"),
        ({"explanation": "a\x01"}, "explanation"),
        ({"classes": ","}, "classes"),
        ({"classes": "a\0"}, "classes"),
        ({"all_classes": "on"}, "classes"),
        ({"opening_near": ""}, "opening_near"),
        ({"electronic_leaps": "20"}, "electronic_leaps"),
        ({"starts": "31/1/2040"}, "starts"),
        ({"starts": "2040-04-01"}, "end"),
        ({"end": "other"}, "through"),
        ({"end": "other", "through": "2013-03"}, "through"),
    ],
    ids=str,
)
def test_a_mistake_is_shown_beside_its_field(client, changes, field):
    response = client.post(NEW, filled(client, NEW, **{"classes": "IBM", "explanation": "Why"} | changes))
    assert f'id="id_{field}_error"' in response.text
    assert not pending.exists()


def test_without_javascript_a_button_previews_and_saves_nothing(client):
    page = client.post(NEW, filled(client, NEW, classes="SVXY") | {"preview": ""}).text
    assert "DPM Group One" in page and "0.50 →" in page and "_error" not in page
    assert not pending.exists()


@pytest.mark.parametrize("starts", [None, "2040-03-06", "2040-03-06 10:15:30", "2039-11-06T01:30:00-06:00"])
def test_saving_the_edit_form_untouched_changes_only_the_version(client, clerk, starts):
    request = actions.submit(clerk, asked(starts=starts, through="2045-01", firm="Example Trading"))
    before, url = pending.values().get(), request.get_absolute_url() + "edit/"
    form = filled(client, url)
    assert client.post(url, form).status_code == 302
    assert pending.values().get() == before | {"version": 2}
    assert client.post(url, form | {"key": "another tab"}).status_code == 409


def test_approval_binds_to_the_version_on_the_page(client, clerk, approver):
    request = actions.submit(clerk, asked())
    url = request.get_absolute_url()
    client.force_login(approver)
    assert 'name="version" value="1"' in client.get(url).text
    actions.edit(clerk, request.pk, {"terms": times(3)})
    stale = client.post(url + "approve/", {"version": 1})
    assert stale.status_code == 409
    assert "now at version 2" in stale.text and "3x at the opening" in stale.text
    assert client.post(url + "approve/").status_code == 409
    client.get(url + "approve/?version=2")
    assert opening_width() == STANDARD
    assert [client.post(url + "approve/", approval(stale.text)).status_code for _ in "12"] == [302, 302]
    assert opening_width() == TRIPLE


def test_the_second_of_two_approvers_is_told_of_the_conflict(client, clerk, approver, second_approver):
    url = grant(clerk, approver).get_absolute_url()
    client.force_login(second_approver)
    response = client.post(url + "reject/", {"version": 1, "reason": "No"})
    assert (response.status_code, "already approved" in response.text) == (409, True)


def test_a_request_is_rejected_with_a_reason_or_cancelled(client, clerk, approver):
    first, second = (actions.submit(clerk, asked()).get_absolute_url() for _ in range(2))
    client.force_login(approver)
    assert client.post(first + "reject/", {"version": 1}).status_code == 400
    assert (
        "Too wide" in client.post(first + "reject/", {"version": 1, "reason": "Too wide"}, follow=True).text
    )
    client.post(second + "cancel/")
    assert not pending.exists()
    assert [client.get(second + verb).status_code for verb in ("edit/", "amend/", "withdraw/")] == [409] * 3


def test_a_grant_is_withdrawn_for_some_classes_at_a_stated_time(client, clerk, approver):
    url = grant(clerk, approver, classes=["IBM", "AAPL"]).get_absolute_url() + "withdraw/"
    client.force_login(approver)
    assert "id_classes_error" in client.post(url, {"reason": "Calm", "classes": ","}).text
    page = client.post(url, {"reason": "Calm", "classes": "aapl", "at": "3/6/2040 10:15"}, follow=True).text
    assert "From March 6, 2040 at 10:15 CT, for AAPL." in page
    assert [opening_width(symbol, "2040-03-06 10:15") for symbol in ("IBM", "AAPL")] == [DOUBLE, STANDARD]


def test_an_amendment_starts_from_the_grant(client, clerk, approver):
    old = grant(clerk, approver, through="2040-04")
    url = old.get_absolute_url() + "amend/"
    page = client.post(url, filled(client, url, opening_near="3x", explanation="Worse"), follow=True).text
    assert "1.00 →" in page and f"It ends relief {old.pk}" in page
    assert (pending.get().amends, pending.get().through) == (old, "2040-04")


def test_renewal_shows_the_new_periods_and_leaves_out_what_has_no_end(client, clerk, approver):
    ids = [grant(clerk, approver, through=through).pk for through in ("2040-03", "2040-03", None)]
    page = client.get("/desk/relief/renew/", {"id": ids}).text
    assert "From Mar 17, 2040 through the April 2040 cycle" in page and "has no end" in page
    form = {"id": ids[:2], "key": "form"}
    assert [client.post("/desk/relief/renew/", form).status_code for _ in "12"] == [302, 302]
    assert pending.count() == 2
    assert client.get("/desk/relief/renew/?id=x").url == "/desk/"


def test_whoever_renews_or_approves_a_renewal_sees_the_report_of_need(client, clerk, approver):
    old = grant(clerk, approver, through="2040-03")
    figures = {"needed": 0, "quotes": 80, "first_day": "2040-03-05", "last_day": "2040-03-05"}
    NeedReport.objects.create(
        grant_id=old.pk,
        upload=uuid4(),
        run=1,
        file_name="day.csv",
        figures=figures,
        attached_by=clerk,
        attached_at=timezone.now(),
    )
    pages = [client.get(old.get_absolute_url()), client.get("/desk/relief/renew/", {"id": old.pk})]
    pages.append(client.get(actions.renew(clerk, [old.pk])[0].get_absolute_url()))
    assert ["0 of 80" in page.text for page in pages] == [True] * 3


def test_the_queue_sorts_requests_by_where_they_stand(client, clerk, approver):
    waiting = actions.submit(clerk, asked(classes=["SPX"], firm="Example Trading"))
    ending, later = grant(clerk, approver, through="2040-03-08"), grant(clerk, approver, starts="2040-04-02")
    assert listed(client) == {
        "pending": [waiting],
        "ending": [ending],
        "in_force": [ending],
        "upcoming": [later],
    }
    assert listed(client, q="spxw") == listed(client, q="trading") == {"all": [waiting]}
    assert [each.classes for each in listed(client, show="ended", q="kyak")["ended"]] == [["KYAK"]]
    assert listed(client, show="pending", phase="electronic") == {"pending": []}
    assert client.get("/desk/", {"q": "\0"}).status_code == 400


def test_a_grant_with_a_withdrawal_due_this_week_ends_soon(client, clerk, approver):
    soon, later = grant(clerk, approver), grant(clerk, approver)
    actions.withdraw(approver, soon.pk, "Planned", at="2040-03-08 15:00")
    actions.withdraw(approver, later.pk, "Planned", at="2040-03-09 08:30")
    assert listed(client, show="ending") == {"ending": [soon]}


def test_staff_are_told_of_draft_circulars_that_await_a_decision(client, requester, clerk):
    create_draft(clerk, successor_data())
    assert "Draft of RG14-001" in client.get("/desk/").text
    client.force_login(requester)
    assert "RG14-001" not in client.get("/desk/").text


def test_a_requester_sees_only_their_own_and_no_staff_names(client, requester, clerk, approver):
    own, other = grant(requester, approver), actions.submit(clerk, asked())
    client.force_login(requester)
    assert listed(client, show="all") == {"all": [own]}
    for verb in ["", "edit/", "amend/"]:
        assert client.get(other.get_absolute_url() + verb).status_code == 404
    assert "approver" not in client.get(own.get_absolute_url()).text


def test_users_text_stays_text(client, clerk, approver):
    request = grant(clerk, approver, explanation="<b>bold</b>", firm="<b>firm</b>", through="2040-03")
    url = request.get_absolute_url()
    for each in ["/desk/", url, url + "amend/", f"/desk/relief/renew/?id={request.pk}"]:
        page = client.get(each).text
        assert "&lt;b&gt;" in page and "<b>" not in page


def test_lists_make_no_more_queries_for_more_rows(client, clerk, approver):
    def count_with_more():
        ids = [grant(clerk, approver, through="2040-03-07").pk for _ in range(3)]
        actions.renew(clerk, ids[:1])
        ids = list(ReliefRequest.objects.values_list("pk", flat=True))
        # The inbox works out each row once a revision.
        client.get("/desk/")
        with CaptureQueriesContext(connection) as queries:
            client.get("/desk/")
            client.get("/desk/relief/renew/", {"id": ids})
        return len(queries)

    assert count_with_more() == count_with_more()
