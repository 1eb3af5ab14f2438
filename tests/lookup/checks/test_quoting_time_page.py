"""The report of quoting time on the pages."""

import re
from html import unescape

import pytest
from django.template import Context, Template
from django.test import Client
from django.utils.html import strip_tags

from circulars.actions.drafts import create_draft
from lookup.models import NeedReport, QuoteCheck
from lookup.templatetags.quote_reports import without_flags
from tests.circulars.samples import successor_data
from tests.core.forms.pages import forms_in
from tests.lookup.checks.test_api import send
from tests.lookup.checks.test_quoting_time_api import (
    ASSIGNED,
    CALL,
    LOG,
    assigned_file,
    shares,
    twice_the_width,
)
from tests.lookup.checks.test_uploads import a_file, sent, work
from tests.widthdesk.tablefiles.fix_logs import SERIES, message
from widthdesk.quotes.options import ALL_OPTIONS, OPTIONS

pytestmark = pytest.mark.django_db

HEADER = "symbol,timestamp,bid,ask,firm\n"
NORTH = "?on=CBOE&day=2013-03-05&member=North"


def reported(client, data=LOG, **fields):
    return sent(client, data, **{"report": "quoting_time", "by": "firm", "required": "60", **fields})


def words_of(response):
    return " ".join(unescape(strip_tags(response.text.replace("</t", " </t").replace("</d", " </d"))).split())


def again(client, url, **changes):
    """Sends the page's own form, with these changes."""
    [form] = [each for each in forms_in(client.get(url).text) if each.attributes.get("id") == "again"]
    answer = client.post(url, form.data({}) | changes)
    work()
    return answer


def summary():
    return QuoteCheck.objects.get().summary


def test_the_lowest_day_is_listed_first_and_drawn(client):
    page = words_of(client.get(reported(client)))
    assert (
        "South, Mar 5, 2013 1 1 0.00% 53.84% 46.15% below North, Mar 5, 2013 1 1 15.38% 0.00% 84.61% met"
        in page
    )
    assert "South, Mar 5, 2013 below 1 series, open from 08:30 to 15:00 CT: 23,400 seconds" in page
    assert "08:30 to 12:00 0.00% 0.00% 100.00% 12:00 to 15:00 100.00% 0.00% 0.00%" in page
    assert "What was assumed" in page
    assert "Quoting time: 1 of 2 below 60%" in words_of(client.get("/check/"))


def test_a_link_draws_another_day_with_its_breach_where_it_was(client):
    url = reported(client)
    assert NORTH in unescape(client.get(url).text)
    response = client.get(url + NORTH)
    assert "10:00:00 to 11:00:00 CT 3,600 6.50 5.00 RG13-018" in words_of(response)
    chart = response.context["drawn"]["chart"]
    # 5,400 seconds after the open, for 3,600, of 23,400.
    [wide] = [block for block in chart["blocks"] if block["kind"] == "too_wide"]
    for shape in (wide, *chart["marks"]):
        assert (shape["x"], shape["width"]) == pytest.approx((100 * 54 / 234, 100 * 36 / 234), abs=0.002)
    assert [hour["label"][:2] for hour in chart["hours"]] == ["09", "10", "11", "12", "13", "14", "15"]
    assert client.get(url + "?member=Nobody&day=x&page=x").context["drawn"]["member"] == "South"


def test_a_breachs_link_explains_it_as_it_was_judged(client, clerk, approver):
    url = reported(client)
    twice_the_width(clerk, approver)
    query = unescape(re.search(r'href="/\?([^"]*symbol=IBM[^"]*)"', client.get(url + NORTH).text)[1])
    assert client.get(f"/?{query}").status_code == 200
    assert "ask=9.90" in query
    answer = client.get(f"/api/v1/width/?{query}").json()
    assert (answer["max_width"], answer["complies"]) == ("5.00", False)


def test_a_half_day_ends_at_noon_in_chicago(client):
    page = words_of(client.get(reported(client, HEADER + "IBM131221C00200000,2013-11-29 10:15,1,2,North\n")))
    assert "open from 08:30 to 12:00 CT: 12,600 seconds" in page
    assert "Within the limit 50.00% 6,300 s" in page


def test_each_exchanges_day_is_in_its_own_time(client, exchange_desk):
    exchange_desk.miax()
    rows = "".join(f"IBM260320C00200000,2026-03-04 10:00,1,2,North,{venue}\n" for venue in ("CBOE", "MIAX"))
    url = reported(client, HEADER.replace("firm", "firm,venue") + rows)
    again(client, url, column_exchange="#6")
    for exchange, hours, within in (
        ("CBOE", "08:30 to 15:00 CT", "18,000"),
        ("MIAX", "09:30 to 16:00 ET", "21,600"),
    ):
        page = words_of(client.get(url, {"on": exchange, "day": "2026-03-04", "member": "North"}))
        assert f"North, Mar 4, 2026 on {exchange} met 1 series, open from {hours}" in page
        assert f"% {within} s Too wide" in page


def test_a_share_with_no_limit_on_file_is_not_known(client):
    page = words_of(client.get(reported(client, HEADER + "IBM090321C00200000,2009-03-05 08:00,1,2,North\n")))
    assert page.index("had no limit on file") < page.index("Each member's day")
    assert "1 1 not known 0.00% not known not known" in page and "Within the limit not known" in page
    assert "0 of 1 below 60% 1 not known" in words_of(client.get("/check/"))


def test_a_log_in_which_nothing_counts_says_why_and_names_the_field(client):
    page = words_of(client.get(reported(client, HEADER + "IBM150117C00200000,2013-03-05 08:00,1,2,North\n")))
    assert "No quote stood while" in page and "Below 60%" not in page and "--" not in page
    assert "nothing counts" in client.get("/check/").text


def test_thousands_of_days_come_in_pages_and_can_be_searched(client):
    rows = "".join(f"{CALL},2013-03-05 09:{n // 60:02}:{n % 60:02},1,2,M{n:04}\n" for n in range(2000))
    url = reported(client, HEADER + rows)
    response = client.get(url)
    assert len(response.content) < 60_000
    assert [row["member"] for row in response.context["member_days"][:2]] == ["M1999", "M1998"]
    assert client.get(url, {"page": 2}).context["drawn"]["member"] == "M1984"
    found = client.get(url, {"find": "m0000 03-05"})
    # From 09:00 it has 21,600 seconds.
    assert "M0000, Mar 5, 2013 1 1 0.00% 7.69% 92.30% met" in words_of(found)
    assert "Only the 100 lowest can be drawn" in found.text and not found.context["drawn"]


def test_members_and_files_names_stay_text(client):
    log = LOG.replace("North", "<i>&member=x#").replace("firm", "<b>")
    url = reported(client, log, by="<b>", assigned=a_file(ASSIGNED, "<u>.csv"))
    link = unescape(re.search(r'href="(\?on=[^"]*%3Ci[^"]*)#day"', client.get(url).text)[1])
    response = client.get(url + link + "&find=<s>")
    assert response.context["drawn"]["member"] == "<i>&member=x#"
    assert not re.search("<[ibus]>", response.text)


def test_one_file_gets_either_report_and_keeps_its_assigned_series(client):
    url = sent(client, LOG, keep="firm")
    assert 'value="quoting_time" id="id_report_1" checked' in client.get(url, {"report": "quoting_time"}).text
    assert '<option value="firm">' in client.get(url).text
    again(client, url, report="quoting_time", by="firm")
    assert shares(summary()) == {"North": "0.846153", "South": "0.461538"}

    again(client, url, assigned=assigned_file(), required="40")
    assert QuoteCheck.objects.get().size == len(LOG) + len(ASSIGNED)
    again(client, url, report="check")
    assert summary()["verdicts"]["too_wide"] == 2
    again(client, url, report="quoting_time")
    assert shares(summary()) == {"North": "0.423076", "South": "0.230769"}

    again(client, url, drop_assigned="on")
    check = QuoteCheck.objects.get()
    assert (shares(check.summary)["North"], check.size) == ("0.846153", len(LOG))
    assert sorted(path.name for path in check.folder.iterdir()) == ["input", "result-6.csv"]


def test_a_file_of_series_that_is_refused_changes_nothing(client, settings):
    url = reported(client, assigned=assigned_file())
    settings.WIDTHDESK_GUEST_UPLOAD_BYTES = 1024
    assert "assigned series is empty" in again(client, url, assigned=assigned_file("")).text
    for size in (1000, 200_000):
        answer = again(client, url, assigned=assigned_file("x" * size))
        assert (answer.status_code, "limit of 1 KB" in answer.text) == (413, True)
    QuoteCheck.objects.update(state="running")
    client.post(url, {"report": "quoting_time", "assigned": assigned_file(CALL)})
    client.post(url, {"report": "quoting_time", "drop_assigned": "on"})
    check = QuoteCheck.objects.get()
    assert (check.run, check.assigned_path.read_text()) == (1, ASSIGNED)
    assert len(list(check.folder.iterdir())) == 3


def test_checking_again_needs_its_csrf_token(client):
    url = reported(client)
    strict = Client(enforce_csrf_checks=True)
    strict.cookies = client.cookies
    assert strict.post(url, {"by": "firm"}).status_code == 403


def test_options_sent_to_the_api_are_kept_by_the_pages_form(client, api, requester):
    client.force_login(requester)
    options = {"all_series": "true", "updates": "1", "day_first": "false", "by": "FIRM"}
    url = f"/check/{send(api(requester), LOG, report='quoting_time', **options).json()['id']}/"
    work()
    again(client, url)
    kept = {"all_series": "yes", "updates": "yes", "day_first": "no", "by": "FIRM", "report": "quoting_time"}
    assert QuoteCheck.objects.get().options == kept


def test_a_wrong_column_of_members_is_mended_without_the_file(client):
    url = reported(client, by="frim")
    assert "No column is named “frim”" in client.get(url).text
    again(client, url, by="")
    assert "choose it (“Member's column”)." in words_of(client.get(url))


def test_a_fix_tag_can_be_typed(client):
    quote = message("S", SERIES, "132=1|133=2", sender="North", sent="20130305-18:00:00")
    url = reported(client, quote, by="#99")
    assert '<input type="text" name="by"' in client.get(url).text
    again(client, url, by="")
    assert '<input type="text" name="by"' in client.get(url).text
    again(client, url, by="49")
    assert shares(summary()) == {"North": "0.461538"}


def test_every_option_has_one_field(client, clerk):
    client.force_login(clerk)
    trial = create_draft(clerk, successor_data()).get_absolute_url() + "check/"
    for url, options, left_out in (("/check/", ALL_OPTIONS, []), (trial, OPTIONS, ["known_at"])):
        names = [field["name"] for form in forms_in(client.get(url).text) for field in form.fields]
        wanted = set(options) - {"exchange", "column", *left_out}
        assert sorted(name for name in names if name in ALL_OPTIONS) == sorted(wanted)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Tell them apart (--by SenderCompID).", "Tell them apart (“Member's column”: SenderCompID)."),
        ("Count them too (--all-series).", "Count them too (“LEAPS and adjusted series”: Counted)."),
        ("Give an earlier one (--close TIME).", "Give an earlier one (“Close, in New York”)."),
        ("Say so (--updates).", "Say so (“Each row is”: Only what changed)."),
        ("Choose one (--column bid=NAME).", "Choose one."),
        ("“a (--by b)” is no symbol.", "“a (--by b)” is no symbol."),
    ],
)
def test_messages_name_fields_and_not_flags(text, shown):
    assert without_flags(text) == shown


def test_the_share_of_time_shows_on_the_page_and_on_the_grant(client, clerk, approver):
    twice_the_width(clerk, approver)
    client.force_login(clerk)
    url = sent(client, LOG, by="firm")
    assert "the report of quoting time gives the share of time" in words_of(client.get(url))
    again(client, url, report="quoting_time")
    assert "10.52% of the time quoted under it: 3,600 of 34,200 seconds" in words_of(client.get(url))
    number = summary()["relief"][0]["grant"]
    client.post(f"{url}2/attach/{number}/")
    assert f"Attached to grant {number}" in client.get(url).text

    def panel():
        template = Template("{% load panels %}{% record_panels 'relief' number %}")
        return template.render(Context({"number": number, "user": clerk}))

    assert "10.52% of the time" in panel()
    # As an earlier release stored it.
    figures = NeedReport.objects.get().figures
    for part in (figures, *figures["terms"]):
        del part["seconds"], part["needed_seconds"], part["share_of_time"]
    NeedReport.objects.update(figures=figures)
    assert "2 of 5</strong> quotes needed it" in panel() and "% of the time" not in panel()
