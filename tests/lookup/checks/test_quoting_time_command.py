import io
import json

import polars as pl
import pytest
from django.core.management import CommandError, call_command

from tests.widthdesk.quotes.quoting_time.reporting import log

# Within the limit for half of the day.
HALF = log("08:30 1 2 =North", "11:45 1 9 =North", more=",firm")


@pytest.fixture
def run(db, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "half.csv").write_text(HALF)

    def run(*arguments):
        """The exit status and what was printed."""
        printed = io.StringIO()
        try:
            call_command("quoting_time", *arguments, stdout=printed)
        except SystemExit as stop:
            return stop.code, printed.getvalue()
        except CommandError as error:
            return error.returncode, str(error)
        return 0, printed.getvalue()

    return run


@pytest.mark.parametrize(
    ("flags", "status"), [([], 0), (["--required", "50"], 0), (["--required", "50.1"], 1)]
)
def test_the_exit_status_says_whether_every_day_met_what_is_required(run, flags, status):
    assert run("half.csv", "--by", "firm", *flags)[0] == status


def test_it_prints_each_members_day_the_breaches_and_the_assumptions(run):
    printed = " ".join(run("half.csv", "--by", "firm", "--required", "60")[1].split())
    assert "CBOE 2013-03-05 =North 1 23,400 11,700 11,700 0 50.00% BELOW" in printed
    assert "2013-03-05T11:45:00-06:00 2013-03-05T15:00:00-06:00 11,700 8.00 5.00 RG13-018" in printed
    assert "Assumed: A series is open from 09:30 to 16:00 in New York" in printed


def test_several_files_and_the_flags_that_say_how_to_read_them(run, tmp_path):
    (tmp_path / "more.csv").write_text(log("14:22:30 _ 2 =North", more=",firm"))
    flags = ["--by", "firm", "--updates", "--close", "16:15", "--time-zone", "ET", "--all-series", "--json"]
    [day] = json.loads(run("half.csv", "more.csv", *flags)[1])["members"]
    assert (day["open_seconds"], day["too_wide_seconds"]) == ("24300.000", "9450.000")


def test_each_format_keeps_a_members_name_as_text(run, tmp_path):
    for name in ("out.csv", "out.xlsx", "out.parquet"):
        assert run("half.csv", "--by", "firm", "--out", name)[0] == 0
    assert pl.read_csv("out.csv").row(0)[2:5] == ("'=North", "IBM", 1)
    assert pl.read_parquet("out.parquet")["member"][0] == "=North"
    sheets = pl.read_excel("out.xlsx", sheet_id=0, has_header=True)
    assert list(sheets) == ["Quoting time", "Assumed"]
    assert sheets["Quoting time"].select("member", "share").row(0) == ("=North", 0.5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["half.csv", "--out", "half.csv"], "would overwrite"),
        (["x.csv", "--assigned", "half.csv", "--out", "half.csv"], "would overwrite"),
        (["-", "--assigned", "-"], "only once"),
        (["half.csv", "missing.csv", "--out", "out.csv"], "missing.csv"),
        (["half.csv", "--by", "trader", "--out", "out.csv"], "No column is named “trader”"),
    ],
)
def test_a_refusal_writes_nothing(run, tmp_path, arguments, message):
    status, printed = run(*arguments)
    assert (status, message in printed) == (2, True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("half.csv", HALF)]
