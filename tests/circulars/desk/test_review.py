import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from circulars.actions.drafts import create_draft
from circulars.models import Draft
from tests.circulars.samples import BAND_TEXT, WIDTH_TEXT, successor_data
from tests.support import approval

IMPORT = "/desk/circulars/import/"


def test_an_import_is_reviewed_beside_its_source_resolved_and_published_with_its_original(
    client, clerk, approver
):
    content = (WIDTH_TEXT + "\n<i>GOOG</i> is exempt.").encode()
    client.force_login(clerk)
    page = client.post(IMPORT, {"file": SimpleUploadedFile("notice.txt", content)}, follow=True).text
    assert '<li id="line-21" class="changed">&lt;i&gt;GOOG&lt;/i&gt; is exempt.</li>' in page
    assert "2.5x column 1" in page
    address = Draft.objects.get().get_absolute_url()
    client.force_login(approver)
    assert "Approve and publish" not in client.get(address).text
    assert "Resolve each first" in client.post(f"{address}approve/", {"version": 1}, follow=True).text
    client.force_login(clerk)
    client.post(f"{address}resolve/", {"version": 1, "resolution.0": "Delisted"})
    client.force_login(approver)
    assert (
        "RG14-020 is published"
        in client.post(f"{address}approve/", approval(client.get(address).text), follow=True).text
    )
    assert client.get("/circulars/RG14-020/original/").content == content


def test_pasted_text_replaces_a_pending_draft_only_when_asked(client, clerk):
    client.force_login(clerk)
    assert "OEPW: " in client.post(IMPORT, {"text": BAND_TEXT}, follow=True).text
    assert "already has a draft" in client.post(IMPORT, {"text": BAND_TEXT}).text
    client.post(IMPORT, {"text": BAND_TEXT, "overwrite": "on"})
    assert Draft.objects.get().version == 2


@pytest.mark.parametrize(
    ("sent", "message"),
    [
        ({}, "Either choose"),
        ({"text": "Hello"}, "not a circular"),
        ({"text": "format: 1"}, "Number: This is required"),
    ],
)
def test_a_refused_import_says_why_and_makes_no_draft(client, clerk, sent, message):
    client.force_login(clerk)
    assert message in client.post(IMPORT, sent).text
    assert not Draft.objects.exists()


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (WIDTH_TEXT.replace("\t$15\t", "\tas agreed\t"), "Bid-ask differentials, column 2, row B: "),
        (WIDTH_TEXT.replace("Regulatory Circular RG14-020", ""), "Number: This is required"),
        (WIDTH_TEXT.replace("*Relief applies", "*Perhaps"), "Relief 1, term 1, phases: "),
        (BAND_TEXT.replace("\t1.20", "\tas agreed"), "Opening prescribed width"),
    ],
    ids=lambda value: value[:20],
)
def test_an_import_with_mistakes_can_be_reviewed_and_edited(client, clerk, text, place):
    client.force_login(clerk)
    assert place in client.post(IMPORT, {"text": text}, follow=True).text
    address = Draft.objects.get().get_absolute_url()
    assert " marked" in client.get(f"{address}edit/").text
    assert client.get(f"{address}pdf/").url == client.get(f"{address}lookup/").url == address


def test_the_approver_is_warned_of_a_rival_draft_and_of_names_that_match_nothing(client, clerk):
    data = successor_data()
    data["tables"]["width"]["columns"][2] |= {"classes": ["RUTT", "NDX"], "groups": ["UltraShorts"]}
    client.force_login(clerk)
    create_draft(clerk, successor_data(number="RIVAL-1"))
    page = client.get(create_draft(clerk, data).get_absolute_url()).text
    assert "The draft of RIVAL-1 also replaces RG13-018." in page
    for warning in ("directory: RUTT.", "group “UltraShorts”", "the widest applies: NDX.", "in the past"):
        assert warning in page


def test_a_draft_prints_as_one_and_can_be_rejected(client, clerk, approver):
    address = create_draft(clerk, successor_data()).get_absolute_url()
    client.force_login(approver)
    assert "Draft 1, not published" in client.get(f"{address}print/").text
    page = client.post(f"{address}reject/", {"version": 1, "reason": "Too wide"}, follow=True).text
    assert "Rejected by approver" in page


@pytest.mark.parametrize(
    "page", ["", "edit/", "print/", "pdf/", "text/", "yaml/", "original/", "lookup/", "check/"]
)
def test_nobody_but_staff_sees_a_draft(client, clerk, requester, page):
    address = create_draft(clerk, successor_data()).get_absolute_url() + page
    assert client.get(address).url.startswith("/sign-in/")
    client.force_login(requester)
    assert client.get(address).status_code == 403
    assert client.get("/circulars/RG14-001/").status_code == 404
