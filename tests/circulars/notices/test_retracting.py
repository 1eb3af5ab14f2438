import pytest

from tests.asking import width
from tests.exchanges import AGX_AT_20, flat_circular, notice, put_on_file
from tests.lookup.test_pages import text_of

MIAX = "?exchange=MIAX"
RETRACT = f"/api/v1/circulars/N-1/retract/{MIAX}"
PAGE = f"/circulars/N-1/{MIAX}"


@pytest.fixture
def desk(exchange_desk, clock):
    put_on_file(flat_circular("MIAX"))
    exchange_desk.publish(notice("MIAX", "N-1", AGX_AT_20))
    clock.move_to("2040-03-06 15:00 +0000")
    return exchange_desk


def agx(**query):
    return width("AGX", "2026-02-02 10:00", exchange="MIAX", **query)


def retract(desk):
    draft = desk.clerk.post(RETRACT).json()
    return desk.post(desk.approver, f"circulars/N-1/approve/{MIAX}", {"version": draft["version"]})


def test_a_retraction_changes_nothing_until_another_person_approves_it(
    desk, api, client, approver, second_approver
):
    author = api(second_approver)
    response = author.post(RETRACT)
    draft = response.json()
    assert (response.status_code, draft["status"], draft["retracted"]) == (201, "draft", True)
    assert agx() == "20.00"
    approval = {"version": draft["version"]}
    assert author.post(f"/api/v1/circulars/N-1/approve/{MIAX}", approval, format="json").status_code == 403
    client.force_login(approver)
    assert "Retraction of N-1 on MIAX" in client.get("/desk/").text


def test_a_retracted_notice_says_so_in_every_form(desk, client):
    assert retract(desk)["retracted"] is True
    assert "was retracted on Mar 6, 2040, 10:00 ET" in text_of(client.get(PAGE))
    assert "was retracted on Mar 6, 2040, 10:00 ET" in text_of(client.get(f"{PAGE}&version=1"))
    assert "N-1 Retracted" in text_of(client.get(f"/circulars/{MIAX}"))
    assert "published in error" in client.get(f"/circulars/N-1/text/{MIAX}").text
    assert "since retracted" in client.get(f"/circulars/N-1/text/{MIAX}&version=1").text


def test_asking_twice_gives_one_draft(desk):
    first, second = desk.clerk.post(RETRACT), desk.clerk.post(RETRACT)
    assert (second.status_code, second.json()["url"]) == (200, first.json()["url"])


def test_what_cannot_be_retracted_is_refused_with_the_reason(desk):
    assert desk.clerk.post("/api/v1/circulars/N-1/retract/").status_code == 404
    assert "Only a notice" in desk.clerk.post(f"/api/v1/circulars/BASE-1/retract/{MIAX}").text
    assert desk.clerk.post(RETRACT, {"exchange": "CBOE"}, format="json").status_code == 400
    assert desk.clerk.post(RETRACT, {"version": 2}, format="json").json()["cause"] == "stale_version"
    desk.draft(notice("MIAX", "N-1", AGX_AT_20, correction=True, subject="Another"))
    assert "pending correction" in desk.clerk.post(RETRACT).json()["detail"]
    desk.post(desk.clerk, f"circulars/N-1/cancel/{MIAX}", {})
    retract(desk)
    assert desk.clerk.post(RETRACT).json()["cause"] == "already_decided"


def test_a_clerk_drafts_it_in_one_step_from_the_page(desk, client, clerk):
    assert "Retract" not in client.get(PAGE).text
    client.force_login(clerk)
    action = f"/desk/circulars/retract/N-1/{MIAX}"
    assert f'action="{action}"' in client.get(PAGE).text
    assert "Retract" not in client.get(f"/circulars/BASE-1/{MIAX}").text
    assert client.get(action).url == PAGE
    review = text_of(client.post(action, follow=True))
    assert "Retraction of N-1" in review
    assert "Approving this retracts Notice N-1" in review


def test_a_retracted_notice_is_as_if_never_published_until_it_is_reinstated(desk, client):
    retract(desk)
    assert (agx(), agx(known_at="2040-03-05")) == ("5.00", "20.00")
    history = client.get(f"/api/v1/classes/AGX/history/{MIAX}").json()["results"]
    assert [history[-1][name] for name in ("kind", "cause", "notice")] == ["withdrawal", "retraction", "N-1"]
    desk.publish(notice("MIAX", "N-1", AGX_AT_20, correction=True))
    assert agx() == "20.00"
    assert "was retracted" not in client.get(PAGE).text


def test_the_desks_relief_outlives_the_notice_that_announced_it(desk, client):
    grant = desk.grant(**AGX_AT_20 | {"classes": ["IBM"], "exchanges": ["MIAX"], "through": "2040-06-29"})
    desk.post(desk.clerk, f"notices/{MIAX}", {"grants": [grant["id"]], "number": "N-2"})
    draft = desk.post(desk.clerk, f"circulars/N-2/retract/{MIAX}", {})
    desk.post(desk.approver, f"circulars/N-2/approve/{MIAX}", {"version": draft["version"]})
    (row,) = client.get(f"/api/v1/relief-list/{MIAX}").json()["results"]
    assert (row["symbol"], row["width"], row["notice"]) == ("IBM", "20.00", None)
    assert "holds until it ends or is withdrawn" in client.get(f"/circulars/N-2/{MIAX}").text
