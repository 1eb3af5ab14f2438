import pytest

from circulars.actions.drafts import create_draft, import_draft
from tests.asking import width
from tests.circulars.samples import NUMBERS, WIDTH_TEXT, bundled_data, successor_data
from widthdesk.importing.text import read_text

LIST, NEW = "/api/v1/circulars/", "/api/v1/circulars/RG14-001/"


def numbers(response):
    return [each["number"] for each in response.json()["results"]]


def test_published_circulars_are_public(api):
    assert numbers(api().get(LIST)) == NUMBERS
    assert numbers(api().get(LIST, {"chain": "bands"})) == ["RG12-095"]
    shown = api().get(f"{LIST}rg13-018/").json()
    assert (shown["status"], shown["version"], shown["replaces"]) == ("published", 1, "RG12-102")
    assert shown["tables"]["width"]["columns"][0]["rows"]["A"]["tiers"][0] == {
        "below": "2.00",
        "width": "0.50",
    }


def test_only_staff_learn_of_a_draft(api, clerk, requester):
    create_draft(clerk, successor_data())
    assert numbers(api(clerk).get(LIST, {"status": "draft"})) == ["RG14-001"]
    assert (
        api(clerk).get(NEW).json()["changes"][0]
        == "Column 1, row A: for bids under $2, $0.50 widens to $0.60."
    )
    for outsider in (api(), api(requester)):
        assert numbers(outsider.get(LIST)) == NUMBERS
        assert outsider.get(NEW).status_code == outsider.get(NEW, {"status": "draft"}).status_code == 404
    for verb in ("approve", "reject", "cancel", "resolve"):
        assert api(requester).post(f"{NEW}{verb}/", {}).status_code == 403
    assert api(requester).patch(NEW, {}).status_code == api(requester).post(LIST, {}).status_code == 403


def test_a_draft_is_written_edited_and_approved(api, clerk, approver, second_approver):
    created = api(clerk).post(LIST, successor_data())
    assert (created.status_code, created.json()["status"], created.json()["version"]) == (201, "draft", 1)
    edited = api(approver).patch(NEW, {"issued": "2014-02-03", "version": 1}).json()
    assert (edited["version"], edited["effective"]) == (2, "2014-02-03")
    assert api(clerk).patch(NEW, {"subject": "Late", "version": 1}).status_code == 409
    tries = [(clerk, 2), (approver, 2), (second_approver, 1), (second_approver, 2), (second_approver, 2)]
    answers = [api(user).post(f"{NEW}approve/", {"version": version}) for user, version in tries]
    assert [answer.status_code for answer in answers] == [403, 403, 409, 200, 409]
    assert answers[3].json()["status"] == api().get(NEW).json()["status"] == "published"
    assert width("IBM", "2014-02-03") == "0.60"


def test_a_correction_is_asked_for_and_leaves_the_public_answer_alone_until_approved(api, clerk, approver):
    data, path = bundled_data("RG13-018") | {"subject": "Corrected"}, f"{LIST}RG13-018/"
    assert "already used" in api(clerk).post(LIST, data).json()["number"][0]
    assert api(clerk).post(LIST, data | {"correction": True}).json()["corrects"] == 1
    assert api(clerk).get(path).json()["subject"] == "Bid-Ask Differentials"
    version = api(approver).get(path, {"status": "draft"}).json()["version"]
    assert api(approver).post(f"{path}approve/", {"version": version}).json()["subject"] == "Corrected"
    assert api().get(path, {"version": 1}).json()["subject"] == "Bid-Ask Differentials"


def test_an_unread_passage_is_resolved_before_approval(api, clerk, approver):
    import_draft(clerk, read_text(WIDTH_TEXT + "\nGOOG is exempt."))
    path = f"{LIST}RG14-020/"
    assert list(api(approver).post(f"{path}approve/", {"version": 1}).json()) == ["unread"]
    assert (
        api(clerk).post(f"{path}resolve/", {"version": 1, "passage": 1, "resolution": "x"}).status_code == 400
    )
    resolved = api(clerk).post(f"{path}resolve/", {"version": 1, "passage": 0, "resolution": "Delisted"})
    assert resolved.json()["unread"][0]["resolution"] == "Delisted"
    assert api(approver).post(f"{path}approve/", {"version": 2}).status_code == 200


def test_a_draft_is_rejected_with_a_reason_or_cancelled(api, clerk, approver):
    create_draft(clerk, successor_data())
    assert list(api(approver).post(f"{NEW}reject/", {}).json()) == ["reason"]
    assert api(approver).post(f"{NEW}reject/", {"reason": "Too wide"}).json()["status"] == "rejected"
    assert api(approver).post(f"{NEW}approve/", {"version": 1}).status_code == 409
    create_draft(clerk, successor_data())
    assert api(clerk).post(f"{NEW}cancel/", {}).json()["status"] == "cancelled"


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ([], "body"),
        (successor_data(colour="red"), "body"),
        (successor_data(number="a/b"), "number"),
        (successor_data(replaces="RG12-102"), "replaces"),
        (successor_data(tables=7), "tables"),
        (successor_data(notes=["\0"]), "notes.0"),
    ],
)
def test_bad_input_is_told_by_field(api, clerk, body, field):
    response = api(clerk).post(LIST, body)
    assert (response.status_code, list(response.json())) == (400, [field])


@pytest.mark.parametrize(
    ("path", "status"), [("%00/", 404), ("RG13-018/?version=" + "9" * 30, 400), ("?chian=x", 400)]
)
def test_a_bad_address_is_refused(api, path, status):
    assert api().get(LIST + path).status_code == status
