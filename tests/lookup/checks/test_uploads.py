import gzip
import os
import re
from datetime import timedelta
from html import unescape
from unittest.mock import patch

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.template import Context, Template
from django.test import Client
from django.utils import timezone

from core.models import AuditEntry
from lookup import tasks
from lookup.models import NeedReport, QuoteCheck
from tests.relief.support import grant
from tests.widthdesk.quotes.checking import QUOTES
from tests.widthdesk.tablefiles import hostile
from tests.widthdesk.tablefiles.support import zipped

pytestmark = pytest.mark.django_db


def a_file(data=QUOTES, name="day.csv"):
    return SimpleUploadedFile(name, data.encode() if isinstance(data, str) else data)


def work():
    for check in QuoteCheck.objects.all():
        # The heartbeat's thread has a connection of its own, which would wait for the test's transaction.
        with patch("lookup.checks.worker._Heartbeat._beat"):
            tasks.check_file(str(check.id))


def sent(client, data=QUOTES, **fields):
    """The address of the check, once a worker has had it."""
    url = client.post("/check/", {"file": a_file(data), **fields}).url
    work()
    return url


def test_a_file_waits_then_shows_its_summary_and_offers_its_result(client):
    url = client.post("/check/", {"file": a_file(), "keep": "firm"}).url
    assert "Waiting for a worker" in client.get(url).text
    assert client.get(url + "result/").status_code == 404
    work()
    assert client.get(url, headers={"HX-Request": "true"})["HX-Refresh"] == "true"
    assert "1 of 1</strong> quote needed it" in client.get(url).text
    download = client.get(url + "result/")
    assert download["Content-Disposition"] == 'attachment; filename="day-checked.csv"'
    assert b"0.81,0.80,too_wide,RG13-018,South" in download.getvalue()


def test_a_missing_expiration_is_warned_of_until_the_form_gives_one(client):
    data = "symbol,date,strike,bid,ask\nIBM,2013-02-01,200,1,2\n"
    page = client.get(sent(client, data)).text
    assert "give the expiration.</p>" in page
    assert 'name="expiration"' in page
    assert "near term" not in client.get(sent(client, data, expiration="2015-01-17")).text


def test_an_offenders_link_explains_it_as_it_was_judged(client, clerk, approver):
    url = sent(client)
    grant(clerk, approver, starts="2013-02-01")
    page = client.get(url).text
    assert "have changed since this check" in page
    query = unescape(re.search(r'href="/\?([^"]*symbol=IBM[^"]*)"', page)[1])
    assert client.get(f"/?{query}").status_code == 200
    answer = client.get(f"/api/v1/width/?{query}").json()
    assert (answer["max_width"], answer["complies"]) == ("0.80", False)


def test_only_the_sender_sees_a_check(client, requester, administrator):
    member, other = Client(), Client()
    member.force_login(requester)
    other.force_login(administrator)
    for sender, url in ((client, sent(client)), (member, sent(member))):
        for stranger in {client, member, other, Client()} - {sender}:
            answers = [
                stranger.get(url),
                stranger.get(url + "result/"),
                stranger.post(url + "remove/"),
                stranger.post(url),
            ]
            assert {answer.status_code for answer in answers} == {404}
            assert url not in stranger.get("/check/").text
        assert url in sender.get("/check/").text


def test_columns_are_chosen_on_the_page_without_sending_the_file_again(client):
    url = sent(client, "symbol,bid,best bid,ask\nIBM,1,9,9.5\n")
    assert "could each be the bid" in client.get(url).text
    assert "is not a date" in client.post(url, {"at": "soon"}).text
    client.post(url, {"at": "2013-03-04", "column_bid": "#3", "result_format": "parquet"})
    work()
    check = QuoteCheck.objects.get()
    assert check.summary["verdicts"]["ok"] == 1
    assert sorted(path.name for path in check.folder.iterdir()) == ["input", "result-2.parquet"]
    assert '<option value="#3" selected>' in client.get(url).text


def test_a_files_text_stays_text_on_the_page(client):
    page = client.get(
        sent(client, "symbol,date,bid,ask,<b>\n<script>,2013-03-04,1,2,x\n<i>a footer</i>")
    ).text
    assert "&lt;script&gt;" in page
    assert not re.search("<script>|<b>|<i>", page)


def test_limits_depend_on_signing_in_and_nothing_is_kept_past_them(client, requester, settings):
    settings.WIDTHDESK_GUEST_UPLOAD_BYTES = 1024
    for size in (1025, 200_000):
        answer = client.post("/check/", {"file": a_file("x" * size)})
        assert (answer.status_code, "limit of 1 KB. Zip it, or sign in" in answer.text) == (413, True)
    assert not QuoteCheck.objects.exists()
    client.force_login(requester)
    assert client.post("/check/", {"file": a_file("x" * 1025)}).status_code == 302


def test_the_unpacked_size_and_the_room_for_guests_are_capped(client, settings):
    settings.WIDTHDESK_GUEST_UNPACKED_BYTES = 2048
    assert client.post("/check/", {"file": a_file(zipped({"q.csv": QUOTES * 50}))}).status_code == 413
    assert "limit of 2 KB once unpacked" in client.get(sent(client, gzip.compress(QUOTES.encode() * 50))).text
    settings.WIDTHDESK_GUEST_STORAGE_BYTES = 200
    assert "no room" in client.post("/check/", {"file": a_file()}).text


def test_an_upload_needs_its_csrf_token():
    assert Client(enforce_csrf_checks=True).post("/check/", {"file": a_file()}).status_code == 403


def test_uploads_are_removed_after_seven_days(client, settings, django_capture_on_commit_callbacks):
    url, check = sent(client), QuoteCheck.objects.get()
    orphan = settings.WIDTHDESK_UPLOAD_DIR / "00000000-0000-0000-0000-000000000000"
    orphan.mkdir()
    os.utime(orphan, (0, 0))
    for age, status in ((timedelta(days=6, hours=23), 200), (timedelta(days=7, seconds=1), 404)):
        with time_machine.travel(timezone.now() + age), django_capture_on_commit_callbacks(execute=True):
            assert client.get(url).status_code == status
            tasks.tend_checks()
        assert check.folder.exists() == QuoteCheck.objects.exists() == (status == 200)
    assert not orphan.exists()


def test_a_check_that_stalls_is_started_again_but_not_for_ever(client):
    sent(client)
    states = []
    for _ in range(3):
        QuoteCheck.objects.update(state="running", seen_at=timezone.now() - timedelta(minutes=2))
        tasks.tend_checks()
        states.append(QuoteCheck.objects.get().state)
    assert states == ["waiting", "waiting", "failed"]


def test_staff_attach_a_report_once_and_it_outlives_the_upload(client, clerk, requester):
    client.force_login(clerk)
    url = sent(client)
    number = QuoteCheck.objects.get().summary["relief"][0]["grant"]
    client.post(f"{url}0/attach/{number}/")
    assert not NeedReport.objects.exists()
    for _ in range(2):
        client.post(f"{url}1/attach/{number}/")
    client.post(url + "remove/")
    assert AuditEntry.objects.get(action="relief.report_attached").record_id == str(number)
    reports = Template("{% load panels %}{% record_panels 'relief' number %}")
    assert reports.render(Context({"number": number, "user": clerk})).count("<strong>1.5x</strong>") == 1
    assert not reports.render(Context({"number": number, "user": requester})).strip()


def test_reports_for_a_list_of_grants_take_one_query(clerk, django_assert_num_queries):
    page = Template("{% load panels %}{% for id in ids %}{% record_panels 'relief' id ids %}{% endfor %}")
    with django_assert_num_queries(1):
        page.render(Context({"ids": [1, 2, 3], "user": clerk}))


def test_a_file_that_hit_the_cap_is_not_checked_again(client):
    url = sent(client, hostile.shared_text(15_000))
    page = client.get(url).text
    assert "limit of 640 MB of memory" in page and "Check again" not in page
    assert "can't be checked again" in unescape(client.post(url, {"keep": "name"}, follow=True).text)
    tasks.tend_checks()
    work()
    assert list(QuoteCheck.objects.values_list("state", "run")) == [("failed", 1)]
