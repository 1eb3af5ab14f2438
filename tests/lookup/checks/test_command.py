import gzip
import io
import json
import os
import pty
import subprocess
import sys
import zipfile
from decimal import Decimal

import fastexcel
import polars as pl
import pytest
from django.core.management import CommandError, call_command

from tests.support import ROOT
from tests.widthdesk.quotes.checking import QUOTES, column, vendors_file
from widthdesk.quotes.report import xlsx

FORMULAS = "symbol,bid,ask,=note\n=1+1,1,2,@SUM(A1)\n-IBM130420C195,1,2,-0.5\nIBM,1,2, +cmd|x\n"


@pytest.fixture
def run(db, tmp_path):
    def run(text, *arguments):
        """The exit status and what was printed."""
        (tmp_path / "quotes.csv").write_text(text)
        printed = io.StringIO()
        try:
            call_command("check_quotes", tmp_path / "quotes.csv", *map(str, arguments), stdout=printed)
        except SystemExit as stop:
            return stop.code, printed.getvalue()
        except CommandError as error:
            return error.returncode, str(error)
        return 0, printed.getvalue()

    return run


def test_the_expiration_that_a_warning_asks_for_widens_the_limit_of_leaps(run):
    given = [
        vendors_file("barchart-leaps-no-expiration"),
        "--phase=opening",
        "--symbol=IBM",
        "--at=2013-02-01",
    ]
    status, printed = run(*given)
    assert status == 1
    assert "(--expiration DATE)" in printed
    assert run(*given, "--expiration", "2014-01-18")[0] == 0
    assert run(*given, "--expiration", "soon")[0] == 2


def test_the_exit_status_tells_all_well_from_a_fault_from_an_unusable_file(run):
    assert run(QUOTES.replace("4.24", ""))[0] == 0
    assert run(QUOTES)[0] == 1
    assert run("")[0] == 2
    assert run(QUOTES, "--phase", "lunch") == (
        2,
        "phase: “lunch” is not known. Use one of: opening, open_outcry, electronic, reopening.",
    )


def test_json_has_the_counts_by_verdict(run):
    summary = json.loads(run(QUOTES, "--json")[1])
    assert summary["quotes"] == 3
    assert summary["verdicts"] == {
        "ok": 2,
        "too_wide": 1,
        "crossed": 0,
        "no_quote": 0,
        "no_circular": 0,
        "unreadable": 0,
    }


def test_known_at_leaves_out_what_was_recorded_later(run):
    data = "symbol,date,phase,bid,ask\nSVXY,2012-07-23,opening,1.00,1.70\n"
    assert run(data)[0] == 0
    assert run(data, "--known-at", "2012-07-23")[0] == 1


def test_the_printed_summary_names_columns_offenders_and_bad_lines_in_plain_text(run):
    printed = run(QUOTES + "[red]\x1b[2J,2013-02-01,opening,1,2,x\n")[1]
    for words in (
        "1  too wide",
        "bid=bid",
        "Line 5 is unreadable: symbol: “[red]?[2J”",
        "not one market maker's",
    ):
        assert words in printed
    assert "\x1b" not in printed


def test_the_name_of_the_result_picks_its_format(run, tmp_path, monkeypatch):
    monkeypatch.setattr(xlsx, "SHEET_ROWS", 2)
    for name in ("r.xlsx", "r.parquet", "r.tsv.gz"):
        run(QUOTES, "--out", tmp_path / name)
    book = fastexcel.read_excel(tmp_path / "r.xlsx")
    assert [book.load_sheet(name).to_polars()["max_width"].to_list() for name in book.sheet_names] == [
        [0.8, 0.8],
        [1],
    ]
    assert pl.read_parquet(tmp_path / "r.parquet")["width"].to_list() == list(
        map(Decimal, ["0.80", "0.81", "0.75"])
    )
    assert gzip.decompress((tmp_path / "r.tsv.gz").read_bytes()).startswith(b"line\tsymbol\t")


def test_text_never_becomes_a_formula(run, book, tmp_path):
    assert column(book, FORMULAS, "symbol", "'=note", at="2013-03-04", keep=["=note"]) == [
        ("'=1+1", "'@SUM(A1)"),
        ("'-IBM130420C195", "-0.5"),
        ("IBM", "'+cmd|x"),
    ]
    run(FORMULAS, "--at", "2013-03-04", "--keep", "=note", "--out", tmp_path / "r.xlsx")
    sheet = zipfile.ZipFile(tmp_path / "r.xlsx").read("xl/worksheets/sheet1.xml")
    assert b"<t>=1+1</t>" in sheet
    assert b"<f>" not in sheet


def test_a_kept_column_never_takes_the_place_of_one_of_ours(book):
    data = "symbol,bid,ask,Verdict\nIBM,1,9,fine\n"
    assert column(book, data, "verdict", "input_Verdict", at="2013-03-04", keep=["verdict"]) == [
        ("too_wide", "fine")
    ]


def test_a_failed_check_spoils_neither_the_input_nor_an_earlier_result(run, tmp_path):
    (tmp_path / "r.csv").write_text("earlier")
    assert run("symbol,date,bid,ask\n", "--out", tmp_path / "r.csv")[0] == 2
    assert "overwrite" in run(QUOTES, "--out", tmp_path / "quotes.csv")[1]
    assert "can't be written" in run(QUOTES, "--out", tmp_path / "absent" / "r.csv")[1]
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        "r.csv": "earlier",
        "quotes.csv": QUOTES,
    }


@pytest.mark.processes
def test_a_pipe_in_a_pipe_out_and_progress_on_the_terminal(site):
    screen, terminal = pty.openpty()
    done = subprocess.run(
        [sys.executable, "manage.py", "check_quotes", "-", "--out", "-"],
        input=gzip.compress(QUOTES.encode()),
        stdout=subprocess.PIPE,
        stderr=terminal,
        cwd=ROOT,
        env=site.environment | {"TERM": "xterm"},
        timeout=90,
    )
    shown = os.read(screen, 100_000).decode(errors="replace")
    os.close(screen)
    os.close(terminal)
    assert done.returncode == 1
    assert pl.read_csv(done.stdout)["verdict"].to_list() == ["ok", "too_wide", "ok"]
    assert "Checking" in shown
