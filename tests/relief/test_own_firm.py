"""A firm's user files only under their account's firm, by every way in."""

import pytest

from core.models import User
from relief import actions
from relief.models import ReliefRequest
from tests.relief.support import asked, filled

API = "/api/v1/relief/"
OWN, OTHER = "Example Trading", "Another Firm"
WAYS = ["new", "edit", "amend"]


@pytest.fixture
def own(clock, requester, approver):
    """The ids of a pending request and a grant of the requester's."""
    pending, granted = (
        actions.submit(requester, asked(classes=[symbol], through="2040-03")) for symbol in ("KO", "IBM")
    )
    actions.approve(approver, granted.pk, 1)
    return {"pending": pending.pk, "grant": granted.pk}


def by_api(client, way, own, **fields):
    if way == "edit":
        return client.patch(f"{API}{own['pending']}/", {"explanation": "Again"} | fields)
    path = {"new": "", "preview": "preview/", "amend": f"{own['grant']}/amend/"}[way]
    return client.post(API + path, asked(**fields))


def page_of(way, own):
    path = {"new": "new", "edit": f"{own['pending']}/edit", "amend": f"{own['grant']}/amend"}[way]
    return f"/desk/relief/{path}/"


def stored():
    return list(ReliefRequest.objects.order_by("pk").values_list("firm", "version"))


@pytest.mark.parametrize("way", [*WAYS, "preview"])
@pytest.mark.parametrize(("firm", "cause"), [(OWN, f"belongs to “{OWN}”"), ("", "has no firm")])
def test_the_api_refuses_another_firms_name(api, requester, own, way, firm, cause):
    User.objects.filter(pk=requester.pk).update(firm=firm)
    before = stored()
    response = by_api(api(requester), way, own, firm=OTHER)
    assert response.status_code == 400 and cause in response.text and OTHER in response.text
    assert stored() == before


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("fields", [{}, {"firm": ""}, {"firm": None}, {"firm": " example  TRADING "}])
def test_a_name_that_is_left_out_or_their_own_gives_the_accounts(api, requester, own, way, fields):
    assert by_api(api(requester), way, own, **fields).json()["firm"] == OWN


@pytest.mark.parametrize("way", WAYS)
def test_the_page_has_no_box_for_the_firm_and_refuses_another(client, requester, own, way):
    client.force_login(requester)
    url = page_of(way, own)
    page = client.get(url).text
    assert f"It is filed for {OWN}." in page and 'name="firm"' not in page
    before = stored()
    form = filled(client, url, classes="GE", explanation="Again", firm=None)
    assert f"file for “{OTHER}”" in client.post(url, form | {"firm": OTHER}).text
    assert stored() == before
    assert client.post(url, form).status_code == 302
    assert ReliefRequest.objects.get(explanation="Again").firm == OWN


@pytest.mark.parametrize("way", ["edit", "amend", "renew"])
def test_another_firms_name_on_an_earlier_request_is_not_carried_on(api, requester, own, way):
    ReliefRequest.objects.update(firm=OTHER)
    if way == "renew":
        (answer,) = api(requester).post(f"{API}renew/", {"ids": [own["grant"]]}).json()
    else:
        answer = by_api(api(requester), way, own).json()
    assert answer["firm"] == OWN


@pytest.mark.parametrize("way", WAYS)
def test_staff_name_any_firm(api, client, clerk, own, way):
    client.force_login(clerk)
    assert 'name="firm"' in client.get(page_of(way, own)).text
    assert by_api(api(clerk), way, own, firm=OTHER).json()["firm"] == OTHER
