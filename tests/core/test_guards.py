"""Each slip is stopped, or has to be acknowledged. The clock stands at March 5, 2040, under RG13-018."""

from decimal import Decimal

import pytest

from circulars.actions.drafts import create_draft
from circulars.models import Draft
from core.models import AuditEntry
from relief import actions
from relief.models import ReliefRequest
from tests.asking import width
from tests.circulars.samples import bundled_data
from tests.relief.support import asked, filled, grant, times
from tests.support import approval

pytestmark = pytest.mark.usefixtures("clock")
NEW = "/desk/relief/new/"


def flat(amount):
    return [{"phases": ["opening"], "series": "near", **amount}]


def serious(answer):
    return {each["code"]: each["message"] for each in answer["warnings"] if each["serious"]}


@pytest.fixture
def preview(api, clerk):
    return lambda **fields: (
        api(clerk).post("/api/v1/relief/preview/", asked(through="2040-03") | fields).json()
    )


@pytest.fixture
def decision(api, clerk):
    return lambda: api(clerk).get("/api/v1/decisions/").json()["results"][-1]


# Row A of column 1 runs from $0.50 to $12.
@pytest.mark.parametrize(
    ("fields", "headline", "codes"),
    [
        ({}, "Widens IBM by up to 2x, from now.", []),
        ({"terms": times(5)}, "Widens IBM by up to 5x, from now.", []),
        ({"terms": times("5.01")}, "Widens IBM by up to 5.01x, from now.", ["unusual_size"]),
        ({"terms": flat({"width": "120"})}, "Widens IBM by up to 240x, from now.", []),
        ({"terms": flat({"width": "120.01"})}, "Widens IBM by up to 241x, from now.", ["unusual_size"]),
        ({"terms": flat({"width": "500"})}, "Widens IBM by up to 1000x, from now.", ["unusual_size"]),
        ({"terms": flat({"no_limit": True})}, "Widens IBM to no limit, from now.", ["unusual_size"]),
        (
            {"terms": flat({"tiers": [{"below": "2", "width": "1"}, {"width": "500"}]})},
            "Widens IBM by up to 625x, from now.",
            ["unusual_size"],
        ),
        ({"terms": times(1)}, "Changes no limit.", []),
        ({"through": "2041-03-05"}, "Widens IBM by up to 2x, from now.", []),
        ({"through": "2041-03-06"}, "Widens IBM by up to 2x, from now.", ["unusual_length"]),
        ({"through": "2072-03"}, "Widens IBM by up to 2x, from now.", ["unusual_length"]),
        ({"through": None}, "Widens IBM by up to 2x, from now.", ["unusual_length"]),
        ({"starts": "2040-03-07"}, "Widens IBM by up to 2x, from March 7, 2040.", []),
        # Friday is the previous trading day.
        ({"starts": "2040-03-02"}, "Widens IBM by up to 2x, from 3 days ago.", []),
        ({"starts": "2040-03-01 23:59"}, "Widens IBM by up to 2x, from 3 days ago.", ["backdated"]),
        (
            {"classes": ["IBM", "SPXW", "KO"], "terms": times(20), "starts": "2039-01-03"},
            "Widens 3 classes by up to 20x, from 14 months ago.",
            ["backdated", "unusual_length", "unusual_size"],
        ),
        (
            {"classes": [], "all_classes": True, "except_classes": ["SPX"]},
            "Widens all classes except SPX by up to 2x, from now.",
            [],
        ),
    ],
)
def test_a_preview_leads_with_its_effect_and_its_serious_warnings(preview, fields, headline, codes):
    answer = preview(**fields)
    assert (answer["headline"], list(serious(answer))) == (headline, codes)
    assert [each["code"] for each in answer["warnings"][: len(codes)]] == codes


def test_what_is_unusual_is_a_setting(preview, settings):
    settings.WIDTHDESK_UNUSUAL_DAYS = 11
    assert list(serious(preview())) == ["unusual_length"]
    settings.WIDTHDESK_UNUSUAL_DAYS = 12
    settings.WIDTHDESK_UNUSUAL_MULTIPLE = settings.WIDTHDESK_UNUSUAL_WIDTH_FACTOR = Decimal(50)
    assert not serious(preview(terms=times(20))) and not serious(preview(terms=flat({"width": "500"})))


def test_a_page_approves_only_once_each_warning_is_acknowledged_and_logs_that(client, clerk, approver):
    request = actions.submit(clerk, asked(terms=times(20), through="2072-03"))
    url = request.get_absolute_url()
    client.force_login(approver)
    page = client.get(url).text
    assert page.index("Widens IBM by up to 20x") < page.index("Unusual length") < page.index("What approval")
    for ticked in ([], ["unusual_size"], ["unusual_size", "backdated"]):
        refused = client.post(f"{url}approve/", {"version": 1, "acknowledged": ticked})
        assert refused.status_code == 400 and "Acknowledge each serious warning" in refused.text
    assert width("IBM", "2040-03-06") == "0.50"
    assert client.post(f"{url}approve/", approval(page)).status_code == 302
    entry = AuditEntry.objects.get(action="relief.warnings_acknowledged")
    assert entry.user == approver and {"unusual_size", "unusual_length"} < entry.after.keys()
    assert width("IBM", "2040-03-06") == "10.00"


def test_an_ordinary_request_and_the_api_need_no_acknowledgement(client, api, clerk, approver):
    client.force_login(clerk)
    url = client.post(NEW, filled(client, NEW, classes="IBM", explanation="Earnings")).url
    client.force_login(approver)
    assert approval(client.get(url).text)["acknowledged"] == []
    assert client.post(f"{url}approve/", {"version": 1}).status_code == 302
    unusual = actions.submit(clerk, asked(terms=times(20)))
    assert api(approver).post(f"/api/v1/relief/{unusual.pk}/approve/", {"version": 1}).status_code == 200
    assert not AuditEntry.objects.filter(action__endswith="acknowledged")


def test_an_amendment_that_narrows_says_what_stays_in_the_past(clock, clerk, approver, decision):
    old = grant(clerk, approver, terms=times(20), through="2040-03")
    clock("2040-03-05 11:00")
    actions.amend(clerk, old.pk, {"terms": times(2), "explanation": "A slip"})
    answer = decision()
    assert answer["headline"] == "Narrows IBM by up to 90%, from now."
    [(code, message)] = serious(answer).items()
    assert code == "narrows" and f"relief {old.pk} (20x at the opening" in message
    assert (
        "stays in force from March 5, 2040 at 08:25 CT" in message and "withdraw it from its start" in message
    )


def test_an_amendment_that_only_adds_a_class_is_ordinary_unless_that_was_withdrawn(clerk, approver, decision):
    old = grant(clerk, approver, classes=["IBM", "KO"], through="2040-03")
    actions.withdraw(approver, old.pk, "Calm again", classes=["KO"])
    actions.amend(clerk, old.pk, {"classes": ["IBM", "GE"], "explanation": "More"})
    assert (decision()["headline"], serious(decision())) == ("Widens GE by up to 2x, from now.", {})
    actions.amend(clerk, old.pk, {"classes": ["IBM", "KO"], "explanation": "Back"})
    assert list(serious(decision())) == ["restores"]


def with_electronic_width(figure, effective):
    data = bundled_data("RG13-018") | {"number": "RG40-001", "replaces": "RG13-018", "relief": []}
    data["tables"]["width"]["columns"][0]["rows"]["B"]["tiers"][0]["width"] = figure
    return data | {"issued": "2040-03-05", "effective": effective}


@pytest.mark.parametrize(
    ("figure", "effective", "start", "codes"),
    [
        ("0.5", "2040-03-05", "Narrows all", ["backdated", "narrows"]),
        ("0.5", "2040-03-06", "Narrows all", ["narrows"]),
        ("50", "2040-03-06", "Widens all", ["unusual_size"]),
        ("6", "2040-03-05", "Widens all", []),
    ],
)
def test_a_circular_written_after_the_close(clock, clerk, decision, figure, effective, start, codes):
    clock("2040-03-05 16:17")
    create_draft(clerk, with_electronic_width(figure, effective))
    answer = decision()
    assert answer["headline"].startswith(start) and list(serious(answer)) == codes
    if codes:
        assert (
            f"for bids up to $100, $5.00 {start[:-4].lower()} to ${Decimal(figure):.2f}"
            in serious(answer)[codes[-1]]
        )


@pytest.mark.parametrize(("now", "effective"), [("2040-03-05", "2040-03-06"), ("2040-05-25", "2040-05-29")])
def test_a_new_circular_starts_on_the_next_trading_day(clock, client, clerk, now, effective):
    """May 28, 2040 is Memorial Day."""
    clock(f"{now} 16:17")
    client.force_login(clerk)
    fields = client.get("/desk/circulars/new/").context["editor"].fields
    assert (fields["issued"].value, fields["effective"].value) == (now, effective)


@pytest.mark.parametrize(
    "typed",
    [
        "all except SPX",
        "All but SPX, NDX",
        "all classes",
        "everything excluding SPX",
        "ALL -SPX",
        "all",
        "not SPX",
    ],
)
def test_a_sentence_in_the_classes_box_is_refused(client, clerk, typed):
    client.force_login(clerk)
    page = client.post(NEW, filled(client, NEW, classes=typed, explanation="A stormy day"))
    assert list(page.context["form"].errors) == ["classes"]
    assert not ReliefRequest.objects.filter(status="pending")


def test_the_api_and_drafts_refuse_it_too_and_a_list_may_hold_the_symbol_all(api, clerk, preview):
    assert "“except” is a word" in preview(classes=["all", "except", "SPX"])["classes"][0]
    assert preview(classes=["ALL", "IBM"])["headline"] == "Widens 2 classes by up to 2x, from now."
    data = with_electronic_width("5", "2040-03-06")
    data["tables"]["width"]["columns"][1]["classes"] = ["all", "except", "SPX"]
    assert list(api(clerk).post("/api/v1/circulars/", data).json()) == ["tables.width.columns.1.classes"]
    assert not Draft.objects.exists()
