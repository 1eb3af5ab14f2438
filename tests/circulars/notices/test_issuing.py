import pytest

from circulars.actions.drafts import create_draft
from circulars.actions.notices import issue_notice
from circulars.models import Circular
from circulars.review import desk_grants, review_data, unannounced
from core.exceptions import NotAllowed
from core.rulebooks import current_rulebook
from relief.models import Grant
from tests.asking import ask, width
from tests.exchanges import AGX_AT_20, QUOTED, flat_circular, notice, put_on_file
from widthdesk.documents.write import relief_to_data

pytestmark = pytest.mark.django_db
PAGE = "/desk/circulars/issue/?exchange=MIAX"
REQUEST = {
    "exchanges": ["MIAX"],
    "classes": ["IBM", "UVXY"],
    "starts": "2040-03-06",
    "through": "2040-03-30",
    "terms": [{"phases": QUOTED, "width": "20"}],
}


@pytest.fixture
def desk(clock, exchange_desk, client, clerk):
    put_on_file(flat_circular("MIAX"), flat_circular("EMERALD"))
    client.force_login(clerk)
    return exchange_desk


def grant(desk, **fields):
    return desk.grant(**{name: value for name, value in (REQUEST | fields).items() if value})["id"]


def withdraw(desk, grant, **fields):
    desk.post(desk.approver, f"relief/{grant}/withdraw/", {"reason": "A private reason"} | fields)


def issue(desk, *grants, **fields):
    return desk.clerk.post("/api/v1/notices/", {"grants": grants, "exchange": "MIAX"} | fields, format="json")


def words(client, number="2040-001"):
    return " ".join(client.get(f"/circulars/{number}/text/?exchange=MIAX").text.split())


def test_a_notice_is_published_in_one_step_and_makes_no_grant(desk):
    granted = grant(desk)
    before = (Grant.objects.count(), current_rulebook().grants_by_id, current_rulebook().withdrawals)
    response = issue(desk, granted)
    issued = response.json()
    assert (response.status_code, issued["status"], issued["number"]) == (201, "published", "2040-001")
    assert [entry["grant"] for entry in issued["relief"]] == [granted]
    assert (Grant.objects.count(), current_rulebook().grants_by_id, current_rulebook().withdrawals) == before
    assert [width(symbol, "2040-03-07", exchange="MIAX") for symbol in ("IBM", "AAPL")] == ["20.00", "5.00"]
    assert "2040-001" in str(ask("IBM", "2040-03-07", exchange="MIAX")["steps"])


def test_it_goes_out_as_the_operators_original_and_names_no_firm_or_explanation(
    desk, client, api, requester, settings
):
    settings.WIDTHDESK_OPERATOR = "Example Desk"
    asked = desk.post(api(requester), "relief/", REQUEST | {"explanation": "Our hedge failed"})
    desk.post(desk.approver, f"relief/{asked['id']}/approve/", {"version": 1})
    issue(desk, asked["id"], subject="<b>March</b>")
    client.logout()
    dpm = current_rulebook().classes["UVXY"][0].dpm
    for form in ("", "print/", "text/"):
        page = client.get(f"/circulars/2040-001/{form}?exchange=MIAX").text
        assert "Example Desk" in page and "Rule 603(b)(4)" in page
        assert [
            word for word in ("hedge", requester.firm, dpm, "estate", "Original from") if word in page
        ] == []
        assert ("<b>March" in page) == (form == "text/")
    pdf = client.get("/circulars/2040-001/pdf/?exchange=MIAX")
    assert pdf["Content-Disposition"] == 'attachment; filename="2040-001.pdf"'


def test_the_page_ticks_the_grant_that_it_came_from_and_a_double_click_makes_one_notice(desk, client):
    first, second = grant(desk), grant(desk, classes=["AAPL"])
    page = client.get(f"{PAGE}&grant={second}").text
    assert f'value="{second}" checked' in page and f'value="{first}">' in page
    answers = [client.post(PAGE, {"grants": [second]}).url for _ in range(2)]
    assert answers == ["/circulars/2040-001/?exchange=MIAX"] * 2
    assert issue(desk, second).status_code == 200
    assert Circular.objects.filter(chain="notices").count() == 1
    assert [relief.grant for relief in unannounced("MIAX")] == [first]
    assert "announced already" in client.get(f"{PAGE}&grant={second}").text


def test_what_is_not_a_live_grant_here_is_refused_by_name_and_nothing_is_published(desk, client, clock):
    good, announced, withdrawn = (grant(desk, classes=[symbol]) for symbol in ("IBM", "AAPL", "SPY"))
    issue(desk, announced)
    withdraw(desk, withdrawn)
    faults = {
        announced: "is already published in 2040-001",
        withdrawn: "is withdrawn",
        desk.request(**REQUEST)["id"]: "is pending",
        grant(desk, exchanges=["EMERALD"]): "is on EMERALD, not on MIAX",
        grant(desk, starts="2040-03-01", through="2040-03-02"): "has ended",
        9999: "is not on file",
    }
    for response in (issue(desk, good, *faults), client.post(PAGE, {"grants": [good, *faults]})):
        assert response.status_code == 400
        assert [id for id, fault in faults.items() if f"Relief {id} {fault}" not in response.text] == []
    assert Circular.objects.filter(chain="notices").count() == 1


@pytest.mark.parametrize(
    ("sent", "message"),
    [
        ({"grants": []}, "at least one grant"),
        ({"grants": ["x"]}, "whole number"),
        ({"number": "base-1"}, "BASE-1 is already used"),
        ({"number": "a/b"}, "not a circular number"),
    ],
)
def test_bad_input_is_named(desk, client, sent, message):
    response = client.post(PAGE, {"grants": [grant(desk)]} | sent)
    assert (response.status_code, message in response.text) == (400, True)


def test_a_requester_cannot_issue(desk, api, requester):
    granted = grant(desk)
    assert api(requester).post("/api/v1/notices/", {"grants": [granted]}, format="json").status_code == 403
    with pytest.raises(NotAllowed):
        issue_notice(requester, "MIAX", [granted])


def test_the_next_number_passes_drafts_and_counts_by_exchange(desk, clerk):
    create_draft(clerk, {"format": 2} | notice("MIAX", "2040-007", AGX_AT_20))
    assert issue(desk, grant(desk)).json()["number"] == "2040-008"
    assert issue(desk, grant(desk, exchanges=["EMERALD"]), exchange="EMERALD").json()["number"] == "2040-001"


def test_one_notice_serves_every_exchange_of_its_grant(desk, client):
    issue(desk, grant(desk, exchanges=["MIAX", "EMERALD"]))
    assert unannounced("EMERALD") == []
    assert "/circulars/2040-001/?exchange=MIAX" in client.get("/circulars/?exchange=EMERALD").text


def test_a_start_within_a_day_is_given_with_its_time(desk, client):
    granted = grant(desk, starts="2040-03-06 11:30")
    drafted = notice("MIAX", "N-1", relief_to_data(desk_grants()[granted]), format=2)
    assert any("11:30 ET" in warning for warning in review_data(drafted).warnings())
    issue(desk, granted)
    said = f"Grant {granted}, for IBM, UVXY, starts on March 6, 2040 at 11:30 ET."
    assert f"{said} For these 2 classes" in words(client)
    client.logout()
    assert client.get("/circulars/2040-001/?exchange=MIAX").text.count(said) == 1


def test_a_withdrawal_ahead_is_stated_and_a_past_one_leaves_its_class_out(desk, client):
    granted = grant(desk, classes=["AAPL", "IBM", "SPY"])
    withdraw(desk, granted, classes=["SPY"])
    withdraw(desk, granted, classes=["IBM"], at="2040-03-12 13:00")
    withdraw(desk, granted, at="2040-03-20 00:00")
    entries = issue(desk, granted).json()["relief"]
    printed = [([each["symbol"] for each in entry["classes"]], entry["through"]) for entry in entries]
    assert printed == [(["AAPL"], "2040-03-19"), (["IBM"], "2040-03-12")]
    assert "for IBM, ends on March 12, 2040 at 13:00 ET." in words(client)


def test_a_class_that_leaves_a_grant_for_all_later_keeps_an_entry_until_then(desk):
    granted = grant(desk, classes=None, all_classes=True, except_classes=["SPY"])
    withdraw(desk, granted, classes=["IBM"], at="2040-03-13 00:00")
    for_all, for_ibm = issue(desk, granted).json()["relief"]
    assert (for_all["except_classes"], for_all["through"]) == (["IBM", "SPY"], "2040-03-30")
    assert (for_ibm["classes"][0]["symbol"], for_ibm["through"]) == ("IBM", "2040-03-12")
