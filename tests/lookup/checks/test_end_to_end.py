import pytest
from playwright.sync_api import expect

from lookup import actions
from lookup.checks.senders import Sender
from lookup.models import QuoteCheck
from tests.lookup.checks.test_quoting_time_api import ASSIGNED, LOG
from tests.lookup.checks.test_uploads import a_file, work
from tests.relief.support import grant
from tests.support import assert_accessible
from tests.widthdesk.quotes.checking import QUOTES, quotes_of_widths


@pytest.mark.processes
@pytest.mark.long
def test_a_job_survives_a_killed_worker(site, requester, settings):
    site.redis()
    site.environment |= {
        "WIDTHDESK_UPLOAD_DIR": str(settings.WIDTHDESK_UPLOAD_DIR),
        "WIDTHDESK_CHECK_STALL_SECONDS": "4",
    }
    data = QUOTES + "IBM,2013-02-01,opening,1,2,North\n" * 200_000
    check = actions.submit(Sender(requester), a_file(data), {}, "csv")
    site.celery("beat", "--schedule", site.folder / "schedule")
    first = site.celery("worker", "--concurrency", 1)
    first.wait_until(QuoteCheck.objects.filter(state="running").exists)
    first.kill()
    assert QuoteCheck.objects.get().state == "running"

    site.celery("worker", "--concurrency", 1).wait_until(QuoteCheck.objects.filter(state="done").exists)
    check.refresh_from_db()
    assert (check.run, check.summary["verdicts"]["too_wide"]) == (2, 200_001)
    assert check.result_path.read_bytes().count(b"\n") == 200_004


@pytest.mark.browser
def test_a_trader_sends_a_file_mends_it_and_follows_an_offender(page, settings):
    settings.WIDTHDESK_GUEST_UPLOAD_BYTES = 1024

    def choose(text):
        page.get_by_label("File of quotes").set_input_files(
            {"name": "day.csv", "mimeType": "text/csv", "buffer": text.encode()}
        )

    def finish(button):
        page.get_by_role("button", name=button).click()
        page.get_by_text("Waiting for a worker").wait_for()
        work()

    page.goto("/check/")
    choose(QUOTES * 20)
    page.get_by_text("over the limit of 1 KB").wait_for()
    assert_accessible(page)
    choose(QUOTES.replace("ask", "high"))
    finish("Check the file")
    page.get_by_text("No column holds the ask").wait_for()
    page.get_by_label("Ask", exact=True).select_option("#5")
    finish("Check again")
    page.get_by_text("Furthest over the limit").wait_for()
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the full result").click()
    assert "too_wide" in download.value.path().read_text()
    page.get_by_role("link", name="IBM").click()
    assert "0.80" in page.inner_text("main")


@pytest.mark.browser
def test_the_report_on_a_grant_of_several_terms_fits_a_phone(page, clerk, approver):
    terms = [{"phases": [phase], "multiple": "30"} for phase in ("opening", "electronic")]
    grant(clerk, approver, classes=["IBM"], starts="2013-03-04", through="2013-03", terms=terms)
    data = quotes_of_widths("IBM", ["10.0001"]) + "IBM,2013-03-05,electronic,1,101.0001\n"
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto("/check/")
    page.get_by_label("File of quotes").set_input_files(
        {"name": "day.csv", "mimeType": "text/csv", "buffer": data.encode()}
    )
    page.get_by_role("button", name="Check the file").click()
    page.get_by_text("Waiting for a worker").wait_for()
    work()
    page.get_by_role("columnheader", name="For 95% of all").wait_for()
    assert page.evaluate("() => document.documentElement.scrollWidth") == 360
    assert_accessible(page)


@pytest.mark.browser
@pytest.mark.processes
def test_a_trader_gets_quoting_time_from_a_real_worker(page, site):
    def choose(label, name, text):
        page.get_by_label(label).set_input_files(
            {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
        )

    site.redis()
    server = site.serve()
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"http://127.0.0.1:{server.port}/check/")
    expect(page.get_by_label("Required, in percent")).to_be_hidden()
    page.get_by_role("radio", name="Quoting time").check()
    choose("File of quotes", "log.csv", LOG)
    page.get_by_label("Required, in percent").fill("60")
    assert_accessible(page)
    page.get_by_role("button", name="Check the file").dblclick()
    page.get_by_text("taken for one member's").wait_for(timeout=90_000)
    assert QuoteCheck.objects.count() == 1

    page.get_by_label("Member's column").select_option("firm")
    choose("File of assigned series", "series.csv", ASSIGNED)
    page.get_by_label("Close, in New York").fill("4")
    page.get_by_role("button", name="Check again").click()
    # The refused form keeps the chosen file.
    page.get_by_text("no usable close").wait_for()
    page.get_by_label("Close, in New York").fill("")
    page.get_by_role("button", name="Check again").click()
    page.get_by_role("link", name="North, Mar 5").click(timeout=90_000)
    # 19,800 seconds of the 46,800 in which its two series were open.
    expect(page.locator("#day")).to_contain_text("42.30% 19,800 s")
    assert page.evaluate("() => document.documentElement.scrollWidth") == 390
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the full result").click()
    assert "North,IBM,2,46800.000,19800.000,3600.000,23400.000" in download.value.path().read_text()
    page.locator("#day").get_by_role("link", name="IBM").click()
    expect(page.locator("main")).to_contain_text("$5.00")
