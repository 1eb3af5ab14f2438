import re
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from circulars.actions.drafts import create_draft
from circulars.actions.importing import given_by_clerk, import_file
from circulars.originals import Upload
from tests.asking import run
from tests.circulars.samples import WIDTH_TEXT, bundled_data, publish, publish_draft, successor_data
from tests.exchanges import AGX_AT_20, STORMY_DAY, flat_circular, notice
from tests.support import approval

pytestmark = pytest.mark.django_db


def test_a_notice_goes_from_the_api_through_approval_to_its_public_page(exchange_desk, client, approver):
    exchange_desk.miax()
    entry = STORMY_DAY | {
        "except_classes": ["IBM"],
        "exchanges": ["MIAX", "EMERALD"],
        "through": "2026-03-04",
    }
    draft = exchange_desk.draft(notice("MIAX", "N-9", entry, AGX_AT_20, source="https://example.com/a?b&c"))
    assert client.get("/circulars/N-9/?exchange=MIAX").status_code == 404
    client.force_login(approver)
    review = client.get(draft["url"]).text
    assert '<span class="badge">EMERALD</span>' in review and "Live grants" not in review
    approved = client.post(f"{draft['url']}approve/", approval(review))
    client.logout()
    page = client.get(approved.url).text
    for words in [
        "Notice N-9",
        'href="https://example.com/a?b&amp;c"',
        "On MIAX and EMERALD, from Mar 3, 2026 through March 4, 2026",
        "on top of other relief",
        "For all classes except:",
        "/AGX/?exchange=MIAX&amp;at=2026-01-28",
    ]:
        assert words in page
    assert "DPM" not in page and "competitive" not in page


def test_relief_in_the_three_usual_phases_is_told_to_leave_out_an_exchanges_reopenings(exchange_desk):
    exchange_desk.miax()
    exchange_desk.ise()
    terms = [{"phases": ["opening", "open_outcry", "electronic"], "width": "9"}]
    entry = AGX_AT_20 | {"terms": terms, "exchanges": ["MIAX", "ISE"]}
    warnings = exchange_desk.draft(notice("MIAX", "N-9", entry))["warnings"]
    assert [each.partition("” ")[2] for each in warnings if "reopenings" in each] == [
        "leaves out reopenings, which have a width on ISE."
    ]


def test_notices_are_listed_newest_first_and_paged(exchange_desk, client, monkeypatch):
    monkeypatch.setattr("circulars.views.public.NOTICES_A_PAGE", 2)
    exchange_desk.miax()
    exchange_desk.publish(notice("EMERALD", "E-1", AGX_AT_20, issued="2026-02-10"))

    def listed(query):
        return [each.number for each in client.get(f"/circulars/?{query}").context["page"]]

    assert listed("exchange=EMERALD") + listed("exchange=EMERALD&page=2") == ["2026-03-03", "E-1", "2026-07"]
    assert (listed("exchange=MIAX"), listed("")) == (["2026-03-03", "2026-07"], [])


def test_last_days_listed_days_and_an_empty_exchange_are_shown(clock, exchange_desk, client):
    exchange_desk.add("BOX")
    assert "BOX Options has no circular or notice on file" in client.get("/circulars/?exchange=BOX").text
    exchange_desk.publish(flat_circular("BOX", through="2026-06-30"))
    exchange_desk.publish(flat_circular("BOX", number="DAYS-1", days=["2040-03-05", "2040-04-18"]))
    exchange_desk.publish(
        flat_circular("BOX", number="DAYS-2", replaces="DAYS-1", issued="2040-04-02", days=["2040-05-16"])
    )
    response = client.get("/circulars/?exchange=BOX")
    (standing,) = response.context["chains"]["Bid-ask differentials"]
    assert (standing.last_day, standing.in_force) == (date(2026, 6, 30), False)
    assert [(link.number, link.days, link.in_force) for link in response.context["listed"]] == [
        ("DAYS-2", (date(2040, 5, 16),), False),
        ("DAYS-1", (date(2040, 3, 5),), True),
    ]
    assert "Mar 5, 2040; Apr 18, 2040" in client.get("/circulars/DAYS-1/?exchange=BOX").text


PAGES = [
    "/circulars/",
    "/circulars/BASE-1/",
    "/circulars/2026-07/",
    "/circulars/compare/",
    "/desk/circulars/",
    "/desk/circulars/import/",
    "/desk/circulars/issue/",
]


def test_another_exchanges_desk_sees_nothing_of_cboe(exchange_desk, client, clerk, settings):
    exchange_desk.miax()
    draft = exchange_desk.draft(
        flat_circular("MIAX", "6", number="B-2", replaces="BASE-1", issued="2026-06-01")
    )
    settings.WIDTHDESK_EXCHANGE = "MIAX"
    client.force_login(clerk)
    printed = [
        f"/circulars/{number}/{form}/" for number in ("BASE-1", "2026-07") for form in ("print", "text")
    ]
    for path in [*PAGES, *printed, draft["url"], "/desk/classes/import/"]:
        response = client.get(path)
        found = re.findall(r"CBOE|Cboe|Chicago|\bPAR\b|RG\d|competitive|\bCT\b", response.text)
        assert (path, response.status_code, found) == (path, 200, [])


def test_every_link_to_a_circulars_page_keeps_the_exchange(exchange_desk, client, clerk, approver):
    exchange_desk.miax()
    publish(clerk, approver, flat_circular("MIAX", "6", format=2), correction=True)
    client.force_login(clerk)
    for path in PAGES:
        page = client.get(path, {"exchange": "MIAX"}).text
        links = re.findall(r'(?:href|action)="((?:\?|/circulars/|/desk/circulars/(?!\d))[^"]*)"', page)
        assert links and [link for link in links if "exchange=" not in link] == []


def test_the_same_number_on_two_exchanges_stays_apart(exchange_desk, client, clerk, approver):
    exchange_desk.miax()
    drafts = [
        create_draft(clerk, flat_circular(code, width, format=2), correction=True)
        for code, width in [("MIAX", "6"), ("EMERALD", "7")]
    ]
    publish_draft(approver, drafts[0].pk, drafts[0].version)
    client.force_login(clerk)
    client.post(
        "/desk/circulars/attach/BASE-1/?exchange=MIAX", {"file": SimpleUploadedFile("a.txt", b"Ours")}
    )
    for code, status, exported in [("MIAX", 200, "6.00"), ("EMERALD", 404, "5.00")]:
        assert client.get(f"/circulars/BASE-1/original/?exchange={code}").status_code == status
        assert client.get(f"/circulars/BASE-1/?exchange={code}&version=2").status_code == status
        assert f"width: {exported}" in "".join(run("export_circular", "BASE-1", "--exchange", code))
    assert "width: 7.00" in "".join(run("export_circular", "BASE-1", "--exchange", "EMERALD", "--draft"))
    choices = client.get("/circulars/compare/?exchange=EMERALD").context["choices"]
    assert [key for key, _ in choices] == [f"DRAFT:{drafts[1].pk}", "BASE-1"]
    assert "Correction of BASE-1 on EMERALD" in client.get("/desk/circulars/").text


def restates(client, address):
    return "Restatement of" in client.get(f"{address}text/").text


def imported(clerk, approver, text):
    draft, _ = import_file(clerk, Upload("source.txt", text.encode()), given_by_clerk([], "", None, None))
    return publish_draft(approver, draft.pk, draft.version)


@pytest.mark.parametrize(
    ("data", "restated"),
    [
        (successor_data(), False),
        (successor_data(format=2, source="https://example.com/1"), True),
        (
            bundled_data("RG09-145")
            | {
                "number": "RG11-007",
                "replaces": "RG09-145",
                "issued": "2011-01-10",
                "effective": "2011-01-10",
            },
            True,
        ),
    ],
)
def test_a_draft_and_its_circular_have_one_nature_which_a_correction_keeps(
    client, clerk, approver, data, restated
):
    client.force_login(clerk)
    draft, address = create_draft(clerk, data), f"/circulars/{data['number']}/"
    assert restates(client, draft.get_absolute_url()) == restated
    publish_draft(approver, draft.pk, draft.version)
    assert restates(client, address) == restated
    draft = create_draft(
        clerk, data | {"format": 2, "source": "" if restated else "https://example.com/2"}, True
    )
    assert restates(client, draft.get_absolute_url()) == restated
    publish_draft(approver, draft.pk, draft.version)
    assert restates(client, address) == restated


def test_what_is_bundled_or_imported_is_a_restatement(client, clerk, approver):
    imported(clerk, approver, WIDTH_TEXT)
    client.force_login(clerk)
    client.post("/desk/circulars/attach/RG14-020/", {"remove": "yes"})
    assert restates(client, "/circulars/RG14-020/") and restates(client, "/circulars/RG13-018/")
    assert "RG13-018-restated.pdf" in client.get("/circulars/RG13-018/pdf/")["Content-Disposition"]


def test_an_original_stays_one_when_replaced_or_corrected_by_import_but_not_with_a_file_attached(
    client, clerk, approver
):
    publish(clerk, approver, successor_data(number="RG14-020"))
    imported(clerk, approver, WIDTH_TEXT)
    publish(clerk, approver, successor_data(number="RG15-001", replaces="RG14-020", issued="2015-01-05"))
    assert not restates(client, "/circulars/RG14-020/")
    client.force_login(clerk)
    client.post("/desk/circulars/attach/RG14-020/", {"file": SimpleUploadedFile("a.txt", b"Theirs")})
    assert restates(client, "/circulars/RG14-020/")
