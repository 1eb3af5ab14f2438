"""The inbox's rows, approving many at once, and moving through it. The clock stands at March 5, 2040."""

import re

import pytest

from circulars.actions.drafts import create_draft
from relief import actions
from relief.actions.breakers import record_breaker
from relief.models import ReliefRequest
from tests.circulars.samples import successor_data
from tests.relief.support import asked, grant, listed, times
from tests.support import moment

pytestmark = pytest.mark.usefixtures("clock")


def ask_for(user, symbol, **fields):
    return actions.submit(user, asked(classes=[symbol], through="2040-03") | fields)


def tickable(client):
    return re.findall(r'name="item" value="([\w-]+)"', client.get("/desk/").text)


def test_every_kind_waits_in_one_list_with_the_most_urgent_first(client, clerk, approver):
    [renewal] = actions.renew(clerk, [grant(clerk, approver, through="2040-03").pk])
    draft = create_draft(clerk, successor_data(issued="2040-03-07"))
    record_breaker(clerk, "GE", moment("2013-03-04 09:00"))
    needed_now = ask_for(clerk, "KO", terms=times(20))
    client.force_login(approver)
    first, breaker, *later = listed(client)["pending"]
    assert (first, breaker.kind, later) == (needed_now, "breaker", [draft, renewal])
    page = client.get("/desk/").text
    assert "<title>(4) Inbox" in page and "<title>(4) " in client.get("/circulars/").text
    row = page.split('<ol class="inbox">')[1].split("</li>")[0]
    assert "Widens KO by up to 20x, from now." in row and "Unusual size" in row
    assert page.count(">Circulars</a>") == 1


def test_a_firm_sees_and_counts_only_its_own(client, requester, clerk):
    own, _ = ask_for(requester, "KO"), ask_for(clerk, "IBM")
    record_breaker(clerk, "GE", moment("2013-03-04 09:00"))
    client.force_login(requester)
    assert listed(client)["pending"] == [own]
    assert 'data-count="1"' in client.get("/desk/inbox/pulse/").text


def test_the_pulse_is_silent_until_something_changes(client, clerk):
    client.force_login(clerk)
    url = re.search(r'hx-get="(/desk/inbox/pulse/[^"]+)"', client.get("/desk/").text)[1]
    assert client.get(url).status_code == 204
    ask_for(clerk, "KO")
    assert "desk-changed" in client.get(url)["HX-Trigger"]


def test_routine_ones_are_approved_together_each_at_the_version_shown(client, clerk, approver):
    routine = [ask_for(clerk, symbol) for symbol in ("IBM", "KO", "GE")]
    unusual, own = ask_for(clerk, "SPY", terms=times(20)), ask_for(approver, "QQQ")
    draft = create_draft(clerk, successor_data(issued="2040-03-07"))
    client.force_login(approver)
    shown = tickable(client)
    assert shown == [f"relief-{each.pk}-1" for each in routine] + [f"circular-{draft.pk}-1"]
    actions.edit(clerk, routine[1].pk, {"terms": times(3)})
    forged = [f"relief-{unusual.pk}-1-unusual_size", f"relief-{own.pk}-1", "halt-1-1", "-"]
    for _ in "12":
        page = client.post("/desk/inbox/approve/", {"item": shown + forged}, follow=True).text
        assert "3 are approved" in page and "You saw version 1, but it is now at version 2" in page
    assert set(ReliefRequest.objects.filter(decided_by=approver)) == {routine[0], routine[2]}
    assert len(listed(client)["pending"]) == 3


def test_next_and_previous_go_round_what_the_approver_can_decide(client, clerk, approver):
    first, _, last = ask_for(clerk, "IBM"), ask_for(approver, "KO"), ask_for(clerk, "GE")
    client.force_login(approver)

    def leads_to(**query):
        return client.get(
            "/desk/inbox/next/", {name: f"relief-{each.pk}" for name, each in query.items()}
        ).url

    assert leads_to(after=first) == leads_to(before=first) == last.get_absolute_url()
    assert leads_to() == leads_to(after=last) == first.get_absolute_url()
    actions.approve(approver, last.pk, 1)
    assert (leads_to(after=last), leads_to(after=first)) == (first.get_absolute_url(), "/desk/")


def test_an_open_review_is_told_of_an_edit_and_not_moved_to_it(client, clerk, approver):
    request = ask_for(clerk, "IBM")
    client.force_login(approver)

    def poll():
        return client.get(request.get_absolute_url(), {"version": 1}, headers={"HX-Request": "true"})

    assert poll().status_code == 204
    actions.edit(clerk, request.pk, {"terms": times(3)})
    assert "now at version 2" in poll().text and "approve/" not in poll().text
