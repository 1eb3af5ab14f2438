"""Every kind of proposal goes through the same workflow, on its page and through the API."""

import pytest

from circulars.actions.drafts import create_draft
from circulars.actions.reference import classify, propose_root
from core.models import AuditEntry, Mail
from core.workflow import NOT_ASSESSED, workflow_named
from relief import actions
from tests.asking import width
from tests.circulars.samples import successor_data
from tests.relief.support import asked
from tests.support import approval
from widthdesk.values.listings import Listing, RootAssignment

DECISIONS = "/api/v1/decisions/"
# Each kind: how it is proposed, and a class whose width it takes from 0.50 to the figure.
KINDS = {
    "relief": (lambda user: actions.submit(user, asked(starts="2014-01-06")), "IBM", "1.00"),
    "circular": (lambda user: create_draft(user, successor_data()), "IBM", "0.60"),
    "class": (lambda user: classify(user, "SVXY", Listing(group="UltraShort"), "Leveraged"), "SVXY", "10.00"),
    "root": (lambda user: propose_root(user, "SPXX", RootAssignment("SPX"), "A new root"), "SPXX", "1.00"),
}


@pytest.fixture(params=KINDS)
def kind(request):
    return request.param


@pytest.fixture
def proposal(kind, second_approver, approver):
    """Written by `second_approver`."""
    return KINDS[kind][0](second_approver)


@pytest.fixture
def in_effect(kind):
    _, symbol, figure = KINDS[kind]
    return lambda: {"0.50": False, figure: True}[width(symbol, "2014-01-07")]


@pytest.fixture
def decision(api, clerk, proposal):
    [listed] = api(clerk).get(DECISIONS).json()["results"]
    return listed


def mail_to(user):
    return list(Mail.objects.filter(to=user.email).order_by("pk"))


def test_the_api_approves_once_for_a_second_person_at_the_version_read(
    api, decision, in_effect, clerk, approver, second_approver
):
    assert (decision["status"], decision["version"], decision["obstacle"]) == ("pending", 1, None)
    for user, version, status in [(clerk, 1, 403), (second_approver, 1, 403), (approver, 2, 409)]:
        assert api(user).post(decision["approve_url"], {"version": version}).status_code == status
    assert not in_effect()
    assert api(approver).post(decision["approve_url"], {"version": 1}).json()["status"] == "approved"
    assert in_effect()
    assert api(approver).post(decision["approve_url"], {"version": 1}).status_code == 409
    assert api(clerk).get(DECISIONS).json()["results"] == []
    assert api(clerk).get(f"{DECISIONS}{decision['kind']}/{decision['id']}/").json()["status"] == "approved"


def test_the_page_refuses_a_stale_version_and_takes_a_double_click_as_one(
    client, proposal, in_effect, approver, second_approver
):
    page = proposal.get_absolute_url()
    client.force_login(second_approver)
    assert client.post(f"{page}approve/", {"version": 1}).status_code == 403
    client.force_login(approver)
    assert f'action="{page}approve/"' in client.get(page).text
    stale = client.post(f"{page}approve/", {"version": 2})
    assert (stale.status_code, "You saw version 2" in stale.text, in_effect()) == (409, True, False)
    assert [client.post(f"{page}approve/", approval(stale.text)).status_code for _ in range(2)] == [302, 302]
    assert in_effect()
    assert AuditEntry.objects.filter(user=approver, action__endswith=".approved").count() == 1
    assert client.post(f"{page}reject/", {"version": 1, "reason": "Late"}).status_code == 409


@pytest.mark.parametrize(
    ("verb", "outcome"), [("approve", "approved"), ("reject", "rejected"), ("cancel", "cancelled")]
)
def test_approvers_are_told_of_a_proposal_and_its_writer_of_the_outcome(
    api, decision, in_effect, approver, second_approver, verb, outcome
):
    [asking] = mail_to(approver)
    assert asking.subject.endswith("awaits a decision") and decision["url"] in asking.body
    assert not mail_to(second_approver)
    body = {"version": 1} if verb == "approve" else {"reason": "Not today"}
    assert api(approver).post(decision[f"{verb}_url"], body).json()["status"] == outcome
    [answer] = mail_to(second_approver)
    assert answer.subject.endswith(f"is {outcome}")
    assert ("Reason: Not today" in answer.body, in_effect()) == (verb != "approve", verb == "approve")


def test_a_rejection_needs_a_reason_and_the_version_read(api, client, decision, approver):
    client.force_login(approver)
    assert list(api(approver).post(decision["reject_url"], {"reason": " "}).json()) == ["reason"]
    assert api(approver).post(decision["reject_url"], {"reason": "No", "version": 2}).status_code == 409
    assert client.post(decision["url"] + "reject/", {"version": 1}).status_code == 400
    assert client.post(decision["url"] + "reject/", {"reason": "No", "version": 2}).status_code == 409
    assert client.post(decision["url"] + "reject/", {"reason": "No"}).status_code == 409


def test_decisions_come_most_urgent_first_with_their_warnings_and_obstacles(api, clerk):
    actions.submit(clerk, asked(classes=["KO"], starts="2150-01-05"))
    create_draft(clerk, successor_data(issued="2149-01-06", replaces="RG12-102"))
    classify(clerk, "SVXY", Listing(group="UltraShort"), "Leveraged")
    actions.submit(clerk, asked(classes=["NOSUCH"]))
    now, move, draft, later = api(clerk).get(DECISIONS).json()["results"]
    assert [each["kind"] for each in (now, move, draft, later)] == ["relief", "class", "circular", "relief"]
    assert "NOSUCH" in now["summary"] and "SVXY as a stock in the group UltraShort" in move["summary"]
    assert [warning["code"] for warning in now["warnings"]] == ["unusual_length", "unknown_class", "no_end"]
    assert "RG12-102" in draft["obstacle"]


def test_an_unknown_kind_or_id_is_not_found(api, approver):
    for path in ("halt/1/", "class/99999/", f"circular/{10**30}/"):
        assert api(approver).get(DECISIONS + path).status_code == 404
        assert api(approver).post(f"{DECISIONS}{path}approve/", {"version": 1}).status_code == 404


def test_a_409_tells_a_stale_version_from_a_matter_already_decided(api, decision, approver):
    def cause(version):
        return api(approver).post(decision["approve_url"], {"version": version}).json().get("cause")

    assert [cause(2), cause(1), cause(1), cause(2)] == [
        "stale_version",
        None,
        "already_decided",
        "already_decided",
    ]


@pytest.fixture(params=["check", "assess", "notes", "describe"])
def broken(request, monkeypatch, kind, proposal, contained_faults):
    """Makes one step of the workflow fail, for this proposal alone. Gives the step."""
    workflow = workflow_named("class" if kind == "root" else kind)
    sound = getattr(type(workflow), request.param)

    def step(self, asked, *others):
        if asked == proposal:
            raise KeyError("oepw")
        return sound(self, asked, *others)

    monkeypatch.setattr(type(workflow), request.param, step)
    yield request.param
    assert contained_faults
    contained_faults.clear()


def test_a_proposal_that_cant_be_assessed_says_so_spoils_no_other_and_can_be_cancelled(
    api, client, proposal, broken, clerk, approver
):
    other = actions.submit(clerk, asked(classes=["KO"], starts="2014-01-06"))
    client.force_login(approver)
    inbox = client.get("/desk/").text
    assert other.get_absolute_url() in inbox and proposal.get_absolute_url() in inbox
    listed = {each["url"]: each for each in api(clerk).get(DECISIONS).json()["results"]}
    assert listed[other.get_absolute_url()]["obstacle"] is None
    page = client.get(proposal.get_absolute_url())
    assert page.status_code == 200 and f"{proposal.get_absolute_url()}cancel/" in page.text
    if broken != "describe":
        assert listed[proposal.get_absolute_url()]["obstacle"] == NOT_ASSESSED
        assert "be worked out" in page.text and 'id="approve"' not in page.text
    assert client.post(f"{proposal.get_absolute_url()}cancel/", follow=True).status_code == 200
    proposal.refresh_from_db()
    assert proposal.status == "cancelled"


@pytest.mark.parametrize("broken", ["assess", "check"], indirect=True)
def test_a_proposal_that_cant_be_assessed_is_not_approved(api, broken, decision, in_effect, approver):
    refusal = api(approver).post(decision["approve_url"], {"version": 1})
    assert (refusal.status_code, refusal.json()["detail"]) == (409, NOT_ASSESSED)
    assert not in_effect()
