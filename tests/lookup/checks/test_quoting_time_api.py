"""The report of quoting time through the API."""

import csv
import io

import fastexcel
import polars as pl
import pytest

from lookup.api.serializers import checks as schema
from lookup.models import NeedReport, QuoteCheck
from tests.lookup.checks.test_api import send
from tests.lookup.checks.test_uploads import a_file, work
from tests.relief.support import grant
from tests.widthdesk.tablefiles import hostile
from tests.widthdesk.tablefiles.support import zipped

CALL, PUT = "IBM130316C00200000", "IBM130316P00200000"
# The day has 23,400 seconds, from 08:30 to 15:00 in Chicago, and RG13-018 allows $5 electronically.
# North is too wide for an hour, and South has no quote for the first 12,600 seconds.
LOG = f"""symbol,timestamp,bid,ask,firm
{CALL},2013-03-05 08:00,3.40,3.60,North
{CALL},2013-03-05 10:00,3.40,9.60,North
{CALL},2013-03-05 10:30,3.40,9.90,North
{CALL},2013-03-05 11:00,3.40,3.60,North
{CALL},2013-03-05 12:00,3.40,3.60,South
"""
ASSIGNED = f"symbol\n{CALL}\n{PUT}\n"


def assigned_file(data=ASSIGNED):
    return a_file(data, "series.csv")


def twice_the_width(clerk, approver):
    terms = [{"phases": ["electronic"], "multiple": "2"}]
    return grant(clerk, approver, classes=["IBM"], starts="2013-03-04", through="2013-03", terms=terms)


def shares(summary):
    return {row["member"]: row["share"] for row in summary["members"]}


@pytest.fixture
def client(api, clerk):
    return api(clerk)


def reported(client, data=LOG, **fields):
    answer = send(client, data, **{"report": "quoting_time", "by": "firm", **fields})
    assert answer.status_code == 202, answer.json()
    work()
    return client.get(answer["Location"]).json()


def test_each_members_day_is_held_against_the_percentage(client):
    check = reported(client, required="60")
    assert [row["below_required"] for row in check["summary"]["members"]] == [False, True]
    download = client.get(check["result_url"])
    assert download["Content-Disposition"] == 'attachment; filename="day-quoting-time.csv"'
    rows = list(csv.reader(io.StringIO(download.getvalue().decode("utf-8-sig"))))
    assert [row[2:] for row in rows[1:]] == [
        ["North", "IBM", "1", "23400.000", "19800.000", "3600.000", "0.000", "0.846153"],
        ["South", "IBM", "1", "23400.000", "10800.000", "0.000", "12600.000", "0.461538"],
    ]


def test_the_result_comes_as_a_workbook_or_parquet(client):
    def result(result_format):
        return io.BytesIO(client.get(reported(client, result_format=result_format)["result_url"]).getvalue())

    assert pl.read_parquet(result("parquet"))["within_seconds"].to_list() == [19800, 10800]
    sheet = fastexcel.read_excel(result("xlsx").read()).load_sheet(0)
    assert sheet.to_polars()["within_seconds"].to_list() == [19800, 10800]


def test_the_reports_own_options_reach_it(client):
    leaps = "IBM150117C00200000,2013-03-05 08:00,3.40,3.60,South\n"
    one_side = f"{CALL},2013-03-05 13:00,3.45,,South\n"
    check = reported(client, LOG + leaps + one_side, close="16:15", all_series="true", updates="true")
    south = check["summary"]["members"][1]
    # Each series has 900 seconds more: 24,300 and 11,700 within.
    assert (south["open_seconds"], south["within_seconds"]) == ("48600.000", "36000.000")


def test_the_summary_has_exactly_the_fields_of_its_schema(client, clerk, approver):
    twice_the_width(clerk, approver)
    more = f"ZZZ130316C00200000,2013-03-05 09:00,1,9,North\n{CALL},never,1,2,North\nThe end of it\n"
    summary = reported(client, LOG + more, required="60")["summary"]
    assert all(value for name, value in summary.items() if isinstance(value, list))
    assert schema.QuotingTimeSummary(summary).data == summary


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"required": "60"}, "required"),
        ({"report": "check", "close": "16:15"}, "close"),
        ({"all_series": "false"}, "all_series"),
        ({"assigned": ASSIGNED}, "assigned"),
        ({"report": "quoting_time", "keep": ["firm"]}, "keep"),
        ({"report": "quoting_time", "required": "160"}, "required"),
        ({"report": "quoting_time", "assigned": ""}, "assigned"),
        ({"report": "quoting-time"}, "report"),
    ],
)
def test_what_the_chosen_report_cannot_take_is_refused(client, fields, named):
    if "assigned" in fields:
        fields = fields | {"assigned": assigned_file(fields["assigned"])}
    answer = send(client, LOG, **fields)
    assert (answer.status_code, list(answer.json())) == (400, [named])
    assert not QuoteCheck.objects.exists()


def test_assigned_series_count_and_go_with_the_check(client, django_capture_on_commit_callbacks):
    check = reported(client, assigned=assigned_file())
    assert shares(check["summary"]) == {"North": "0.423076", "South": "0.230769"}
    folder = QuoteCheck.objects.get().folder
    with django_capture_on_commit_callbacks(execute=True):
        client.delete(check["url"])
    assert not folder.exists()


@pytest.mark.parametrize(
    "setting",
    ["WIDTHDESK_GUEST_UPLOAD_BYTES", "WIDTHDESK_GUEST_STORAGE_BYTES", "WIDTHDESK_GUEST_UNPACKED_BYTES"],
)
def test_both_files_count_toward_the_limits(api, settings, setting):
    log, series = LOG.encode(), ASSIGNED.encode()
    both = len(log) + len(series)
    if "UNPACKED" in setting:
        log, series = zipped({"log.csv": LOG}), zipped({"series.csv": ASSIGNED})
    for limit, status in ((both - 1, 413), (both, 202)):
        setattr(settings, setting, limit)
        assert send(api(), log, report="quoting_time", assigned=assigned_file(series)).status_code == status
    assert QuoteCheck.objects.get().size == len(log) + len(series)


def test_a_file_of_series_that_hit_the_cap_is_not_kept(client):
    check = reported(client, assigned=assigned_file(hostile.shared_text(15_000)))
    assert check["error"].startswith("series.csv") and "of memory" in check["error"]
    assert [path.name for path in QuoteCheck.objects.get().folder.iterdir()] == ["input"]


def test_an_idempotency_key_compares_the_report_and_the_assigned_series(client):
    def check_id(series=None, **fields):
        if series:
            fields["assigned"] = assigned_file(series)
        body = {"file": a_file(LOG), **fields}
        return client.post("/api/v1/checks/", body, "multipart", headers={"Idempotency-Key": "k"}).json()[
            "id"
        ]

    first = check_id(ASSIGNED, report="quoting_time")
    assert check_id(ASSIGNED, report="quoting_time") == first
    assert check_id(report="check") == check_id()
    others = [check_id(CALL, report="quoting_time"), check_id(report="quoting_time"), check_id()]
    assert len({first, *others}) == 4


def test_a_report_of_need_is_attached_with_its_share_of_time(client, clerk, approver):
    twice_the_width(clerk, approver)
    check = reported(client)
    number = check["summary"]["relief"][0]["grant"]
    need = client.post(check["url"] + "attach/", {"grant": number}).json()
    # North's hour, of North's 23,400 seconds and South's 10,800.
    figures = (need["needed_seconds"], need["seconds"], need["share_of_time"])
    assert figures == ("3600.000", "34200.000", "0.105263")
    assert NeedReport.objects.get().figures == need
