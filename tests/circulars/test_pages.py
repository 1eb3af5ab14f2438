import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from circulars.actions.drafts import create_draft
from core.rulebooks import current_rulebook
from tests.circulars.samples import bundled_data, publish, successor_data

pytestmark = pytest.mark.django_db


def links(client):
    chain = client.get("/circulars/").context["chains"]["Bid-ask differentials"]
    return [(link.number, bool(link.circular), link.in_force) for link in chain]


def test_the_timeline_shows_what_is_in_force_and_what_is_missing(client):
    assert links(client) == [
        ("RG13-018", True, True),
        ("RG12-102", True, False),
        ("RG11-035", True, False),
        ("RG11-007", False, False),
        ("RG09-145", True, False),
        ("RG09-127", False, False),
    ]


def test_a_circular_that_is_overtaken_before_it_starts_is_never_in_force(client, clerk, approver):
    publish(clerk, approver, successor_data(effective="2014-06-02"))
    publish(clerk, approver, successor_data(number="RG14-002", replaces="RG14-001", issued="2014-02-03"))
    assert links(client)[:2] == [("RG14-002", True, True), ("RG14-001", True, False)]


def test_a_circular_is_shown_against_its_predecessor(client):
    page = client.get("/circulars/rg11-035/").text
    assert "Changes from RG09-145" in page
    assert "RUT moves from column 1 to column 2." in page


def test_an_earlier_version_can_be_read_and_compared(client, clerk, approver):
    publish(clerk, approver, bundled_data("RG13-018") | {"effective": "2013-02-01"}, correction=True)
    assert "has since been corrected" in client.get("/circulars/RG13-018/?version=1").text
    assert "Version 1, since corrected" in client.get("/circulars/RG13-018/print/?version=1").text
    assert "effective date changes" in client.get("/circulars/compare/?old=RG13-018@1&new=RG13-018").text


def test_only_staff_can_compare_a_draft_and_only_the_changed_tier_is_marked(client, clerk, requester):
    address = f"/circulars/compare/?old=RG13-018&new=draft:{create_draft(clerk, successor_data()).pk}"
    client.force_login(requester)
    refused = client.get(address)
    assert refused.status_code == 404
    assert "RG14-001" not in refused.text
    client.force_login(clerk)
    page = client.get(address).text
    assert page.count('class="num changed"') == 2
    assert '<dd class="num changed">$0.60</dd>' in page


def test_a_circular_prints_under_the_operators_name(client, settings):
    settings.WIDTHDESK_OPERATOR = "Example Desk"
    assert "Prepared by Example Desk" in client.get("/circulars/RG12-095/print/").text
    assert b"(Example Desk)" in client.get("/circulars/RG12-095/pdf/").content
    assert "number: RG12-095" in client.get("/circulars/RG12-095/yaml/").text


def test_an_original_is_attached_by_staff_and_never_served_as_a_page(client, clerk):
    client.force_login(clerk)
    client.post("/desk/circulars/attach/RG13-018/", {"file": SimpleUploadedFile('a"b.html', b"<script>")})
    client.logout()
    response = client.get("/circulars/RG13-018/original/")
    assert (response.content, response["Content-Type"]) == (b"<script>", "application/octet-stream")
    assert response["Content-Disposition"] == 'attachment; filename="a_b.txt"'
    client.force_login(clerk)
    client.post("/desk/circulars/attach/RG13-018/", {"remove": "yes"})
    assert client.get("/circulars/RG13-018/original/").status_code == 404


@pytest.mark.parametrize("path", ["RG11-007/", "%00/", "RG13-018/?version=2", "RG13-018/pdf/?version=x"])
def test_what_is_not_on_file_is_not_found(client, path):
    assert client.get(f"/circulars/{path}").status_code == 404


@pytest.mark.parametrize(
    "path", ["/circulars/", "/circulars/RG13-018/", "/desk/circulars/", "/api/v1/circulars/"]
)
def test_more_circulars_and_drafts_take_no_more_queries(client, clerk, approver, path):
    def queries():
        current_rulebook()
        with CaptureQueriesContext(connection) as captured:
            assert client.get(path).status_code == 200
        return len(captured)

    client.force_login(clerk)
    publish(clerk, approver, successor_data())
    create_draft(clerk, successor_data(number="RG14-009"))
    before = queries()
    publish(clerk, approver, successor_data(number="RG14-002", replaces="RG14-001", issued="2014-02-03"))
    create_draft(clerk, successor_data(number="RG14-003"))
    assert queries() == before
