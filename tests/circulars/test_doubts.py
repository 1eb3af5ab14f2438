"""Pages and print say what is doubtful, why nothing changes, and only the changes that someone made."""

import pytest
import time_machine

from circulars.actions.drafts import create_draft
from circulars.workflow import DRAFTS
from core.rulebooks import present
from tests.circulars.desk.forms import Editor
from tests.circulars.samples import bundled_data, printed_relief, publish, successor_data
from tests.exchanges import flat_circular, put_on_file
from widthdesk.importing.files import read_file


def notice(width="10", phase="electronic", starts="2026-03-02", through="2026-03-06", **fields):
    entry = {"classes": ["IBM"], "through": through, "terms": [{"phases": [phase], "width": width}]}
    heading = {"format": 3, "exchange": "MIAX", "number": "N-1", "chain": "notices", "issued": starts}
    return heading | {"relief": [entry]} | fields


def headline(clerk, data, correction=False):
    draft = create_draft(clerk, data, correction)
    book = DRAFTS.rulebook(draft)
    return DRAFTS.assess(draft, book, present(book)).headline


@pytest.fixture
def miax(db):
    """Its table of $5 holds from January 2, 2026."""
    put_on_file(flat_circular("MIAX"))


def test_an_old_circular_is_not_called_in_force(client, clerk):
    client.force_login(clerk)
    for address in ("/circulars/", "/desk/circulars/"):
        page = client.get(address).text
        assert "In force" not in page and page.count("Newest on file, but old") == 2
    assert "The exchange may have replaced it" in client.get("/circulars/RG13-018/").text
    assert "may have replaced" not in client.get("/circulars/RG12-102/").text


def test_a_recent_circular_is(client, db):
    with time_machine.travel("2013-03-01 15:00 +0000"):
        assert client.get("/circulars/").text.count("In force") == 2


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (notice(starts="2025-03-03", through="2025-03-07"), "No table on file covers"),
        (notice(phase="open_outcry"), "sets a limit in the phases that it names"),
        (notice("4"), "no wider than the table"),
        (notice(relief=[{"classes": ["IBM"], "unstated": True, "through": "2026-03-06"}]), "gives no figure"),
        (notice(relief=[], unlisted_relief_through="2026-03-06"), "names no class"),
        (
            flat_circular("MIAX", format=2, number="B-2", replaces="BASE-1", issued="2026-05-01"),
            "hold already",
        ),
    ],
)
def test_a_draft_that_changes_no_limit_says_why(miax, clerk, data, reason):
    said = headline(clerk, data)
    assert said.startswith("Changes no limit. ") and reason in said


@pytest.mark.parametrize(("subject", "reason"), [("", "says the same"), ("Another", "sets no limit")])
def test_so_does_a_correction(miax, clerk, approver, subject, reason):
    publish(clerk, approver, notice())
    assert reason in headline(clerk, notice(subject=subject), correction=True)


@pytest.mark.parametrize("fields", [{}, {"list": "change"}])
def test_days_that_no_table_covers_are_named_before_and_after_publishing(miax, exchange_desk, client, fields):
    days = "on file for MIAX from December 29, 2025 through January 1, 2026"
    data = notice(starts="2025-12-29", **fields)
    draft = exchange_desk.draft(data)
    assert any(days in warning for warning in draft["warnings"])
    exchange_desk.post(
        exchange_desk.approver, "circulars/N-1/approve/?exchange=MIAX", {"version": draft["version"]}
    )
    assert days in client.get("/circulars/N-1/?exchange=MIAX").text


def test_a_new_circular_that_nobody_touched_has_no_changes(client, clerk, api):
    client.force_login(clerk)
    for number, query in [("W-1", ""), ("B-1", "?chain=bands")]:
        saved = Editor(client, f"/desk/circulars/new/{query}").press("save", {"number": number})
        assert "No width, class or relief differs" in client.get(saved.response.url).text
        assert api(clerk).get(f"/api/v1/circulars/{number}/").json()["changes"] == []


def test_a_date_or_relief_that_is_still_to_run_is_a_change(api, clerk):
    data = successor_data(issued="2013-02-04")
    data["tables"] = bundled_data("RG13-018")["tables"]
    data["tables"]["width"]["columns"][1]["classes"] = ["NDX", "RUT", "SPX", "SPXPM"]
    create_draft(clerk, data)
    moved, relief = api(clerk).get("/api/v1/circulars/RG14-001/").json()["changes"]
    assert moved == "SPXPM is in column 2, with no date of its own."
    assert relief.startswith("Relief is no longer listed for KYAK") and "still runs to its end" in relief


def test_print_gives_a_cycles_last_day_and_its_pdf_reads_back(client, clerk, approver):
    """April 18, 2014 was Good Friday."""
    relief = [printed_relief(through="2014-04")]
    publish(clerk, approver, successor_data(relief=relief, unlisted_relief_through="2014-04"))
    for form in ("print", "text"):
        words = " ".join(client.get(f"/circulars/RG14-001/{form}/").text.split())
        assert words.count("April 2014 cycle (last day April 17, 2014)") == 2
    reading = read_file(client.get("/circulars/RG14-001/pdf/").content)
    assert "(last day April 17, 2014)" in " ".join(reading.source.split())
    assert not reading.unread
