"""Doubt stands beside the figure: on the relief list, in downloads, and in a file's summary."""

import csv
import io
import json
from contextlib import suppress

import fastexcel
import polars as pl
import pytest
from django.core.management import call_command

from tests.lookup.checks.test_uploads import sent
from tests.lookup.test_pages import text_of
from tests.relief.support import grant
from tests.widthdesk.quotes.checking import check, column
from widthdesk.quotes.check import check_file

pytestmark = pytest.mark.django_db

OLD = "RG13-018, issued January 30, 2013, is the newest on file"
# RG13-018 is over a year old from January 31, 2014.
AROUND_THE_YEAR = "symbol,date,bid,ask\nIBM,2014-01-30,1,2\nIBM,2014-01-31,1,2\nIBM,2020-01-31,1,9\n"
BASES = ["RG13-018", "RG13-018; old_circular (of 2013)", "RG13-018; old_circular (of 2013)"]


def rows_of(response):
    return list(csv.DictReader(response.text.splitlines()))


def test_an_empty_relief_list_says_where_the_record_ends(client):
    page = text_of(client.get("/relief/?at=2026-03-03"))
    assert page.index(OLD) < page.index("None on file. The record of CBOE begins on")
    assert "and ends with RG13-018, issued January 30, 2013." in page
    assert OLD not in text_of(client.get("/relief/?at=2013-03-01"))
    assert "No circular or notice of CBOE is on file" in text_of(client.get("/relief/?known_at=2001-01-02"))


def test_the_relief_lists_downloads_say_that_the_rule_is_old(client, clerk, approver):
    grant(clerk, approver, starts="2013-03-04", through=None)
    for route in ("/api/v1/relief-list.csv", "/relief.csv"):
        assert OLD in rows_of(client.get(f"{route}?at=2026-03-03"))[0]["record_warnings"]
        assert "warnings" not in client.get(f"{route}?at=2013-03-05").text
    workbook = client.get("/api/v1/relief-list.xlsx?at=2026-03-03").content
    assert OLD in fastexcel.read_excel(workbook).load_sheet(0).to_polars()["record_warnings"][0]
    answer = client.get("/api/v1/relief-list/?at=2026-03-03").json()
    assert [warning["code"] for warning in answer["warnings"]] == ["old_circular"]


def test_an_empty_list_has_its_warning_in_its_name(client):
    response = client.get("/api/v1/relief-list.csv?at=2026-03-03")
    assert "relief-list-CBOE-2026-03-03-old_circular.csv" in response["Content-Disposition"]


def test_the_sheets_csv_marks_each_row_of_an_old_circular(client):
    # RG12-095 has been old since July 2013, and RG13-018 is not yet.
    rows = rows_of(client.get("/api/v1/sheet.csv?at=2013-10-01"))
    marks = {row["circular"]: row["old_circular"] for row in rows}
    assert marks == {"RG13-018": "false", "RG12-095": "true"}
    assert "old_circular" not in client.get("/api/v1/sheet.csv?at=2013-03-01").text


def test_a_classs_history_marks_the_old_circulars_that_still_hold(client):
    rows = rows_of(client.get("/api/v1/classes/IBM/history.csv"))
    assert {row["notice"] for row in rows if row["record_warnings"]} == {"RG13-018", "RG12-095"}
    assert "warnings" not in client.get("/api/v1/classes/IBM/history.csv?known_at=2013-03-01").text


@pytest.mark.parametrize("ending", ["csv", "xlsx", "parquet"])
def test_each_row_of_a_result_says_whether_its_rule_was_old(book, tmp_path, ending):
    out = tmp_path / f"result.{ending}"
    check_file(AROUND_THE_YEAR.encode(), book, out=out)
    read = {"csv": pl.read_csv, "xlsx": pl.read_excel, "parquet": pl.read_parquet}[ending]
    assert read(out)["basis"].to_list() == BASES


def test_a_limit_by_the_underlying_says_so_too(book):
    data = "symbol,date,bid,ask,underlying_bid,underlying_ask\nIBM200417C100,2020-01-31,1,7,200,207\n"
    assert column(book, data, "basis") == ["RG13-018; underlying's width; old_circular (of 2013)"]


@pytest.mark.parametrize(
    ("row", "reason", "remedy"),
    [
        (
            "IBM,2005-03-01,1,2",
            "CBOE: No circular on file covers their dates. The first, RG09-145",
            "ask the desk",
        ),
        ("IBM,2013-03-01,1,0", "The ask is empty or 0 for 1", "Choose the column"),
        ("IBM,2013-03-01,2,1", "The ask is below the bid for 1", "swapped"),
        ("IBM,2013-03-01,1,2e9", "on line 2", "Correct the file"),
    ],
)
def test_a_file_with_nothing_judged_gives_the_reason_and_the_remedy(client, tmp_path, row, reason, remedy):
    data = f"symbol,date,bid,ask\n{row}\n"
    page = text_of(client.get(sent(client, data)))
    assert page.index("No quote could be judged") < page.index(reason) < page.index(remedy)
    assert "Too wide 0" not in page
    assert "--" not in page
    assert "none judged" in client.get("/check/").text

    (tmp_path / "quotes.csv").write_text(data)

    def printed(*flags):
        out = io.StringIO()
        with suppress(SystemExit):
            call_command("check_quotes", tmp_path / "quotes.csv", *flags, stdout=out)
        return out.getvalue()

    assert printed().startswith("Warning (nothing_judged)")
    assert "0  too wide" not in printed()
    assert reason in json.loads(printed("--json"))["warnings"][0]["message"]


def test_quotes_that_no_circular_covers_are_explained_among_others_too(book):
    summary, _ = check(book, "symbol,date,bid,ask\nIBM,2005-03-01,1,2\nIBM,2013-03-01,1,2\n")
    assert [warning["code"] for warning in summary["warnings"]] == ["not_covered"]
