"""A form whose request has changed under it keeps what was typed, and offers a way on."""

import pytest

from relief import actions
from relief.models import ReliefRequest
from tests.relief.support import asked, filled, grant, times

pytestmark = pytest.mark.usefixtures("clock")


@pytest.fixture
def pending(clerk):
    return actions.submit(clerk, asked(classes=["IBM", "SPX"], through="2040-03"))


def test_a_conflict_shows_both_changes_and_saves_only_when_told_to(client, clerk, approver, pending):
    url = f"/desk/relief/{pending.pk}/edit/"
    client.force_login(clerk)
    mine = filled(client, url, classes="IBM SPX AAPL")
    actions.edit(approver, pending.pk, {"classes": ["IBM"]})
    actions.edit(approver, pending.pk, {"through": "2040-03-09"})

    page = client.post(url, mine)
    conflict = page.context["conflict"]
    cycle = "“the March 2040 cycle (last day March 16, 2040)”"
    assert page.status_code == 409 and "IBM SPX AAPL" in page.text
    assert conflict.happened == f"{approver} edited relief {pending.pk} after you opened it."
    assert conflict.theirs == ["Classes: takes out SPX.", f"Through: “March 9, 2040”, in place of {cycle}."]
    assert conflict.mine == ["Classes: adds AAPL, SPX.", f"Through: {cycle}, in place of “March 9, 2040”."]

    actions.edit(approver, pending.pk, {"terms": times(3)})
    again = client.post(url, mine | {"keep_mine": conflict.current}).context["conflict"]
    assert [line.partition(":")[0] for line in again.theirs] == ["Terms"]

    assert client.post(url, mine | {"keep_mine": again.current}).status_code == 302
    pending.refresh_from_db()
    assert (pending.classes, pending.through, pending.version) == (["IBM", "SPX", "AAPL"], "2040-03", 5)


def test_a_firm_is_not_told_who_edited_its_request(client, requester, clerk):
    pending = actions.submit(requester, asked())
    url = f"/desk/relief/{pending.pk}/edit/"
    client.force_login(requester)
    mine = filled(client, url, firm="")
    actions.edit(clerk, pending.pk, {"classes": [], "all_classes": True})
    conflict = client.post(url, mine).context["conflict"]
    assert conflict.happened.startswith("Someone edited")
    assert conflict.mine == ["Classes: IBM, in place of all classes."]


@pytest.mark.parametrize("approved", [True, False])
def test_an_edit_of_what_was_decided_meanwhile_goes_on_in_another_form(
    client, clerk, approver, pending, approved
):
    url = f"/desk/relief/{pending.pk}/edit/"
    client.force_login(clerk)
    mine = filled(client, url, classes="AAPL")
    if approved:
        actions.approve(approver, pending.pk, 1)
    else:
        actions.reject(approver, pending.pk, "Too wide")
    other_form = client.post(url, mine).context["instead"]["url"]
    assert "AAPL" in client.post(other_form, mine | {"preview": ""}).text
    client.post(other_form, mine)
    filed = ReliefRequest.objects.get(status="pending")
    assert (filed.classes, filed.amends) == (["AAPL"], pending if approved else None)


def test_an_amendment_of_what_was_withdrawn_meanwhile_can_be_a_new_request(client, clerk, approver):
    relief = grant(clerk, approver)
    url = f"/desk/relief/{relief.pk}/amend/"
    client.force_login(clerk)
    mine = filled(client, url, explanation="Wider still")
    actions.withdraw(approver, relief.pk, "Calm")
    page = client.post(url, mine)
    assert "has been withdrawn" in page.text and "Take it to a new request" in page.text


def test_a_rejected_request_is_copied_whole(client, clerk, approver):
    rejected = actions.submit(clerk, asked(starts="2040-03-07 09:15", through="2040-03-09", firm="Example"))
    actions.reject(approver, rejected.pk, "Not yet")
    client.force_login(clerk)
    url = f"/desk/relief/new/?copy={rejected.pk}"
    assert url in client.get(rejected.get_absolute_url()).text
    client.post(url, filled(client, url))
    assert ReliefRequest.objects.get(status="pending").as_input() == rejected.as_input()
