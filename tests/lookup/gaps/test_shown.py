"""Where the warnings of gaps are shown: pages, commands, the library, the sheet and the file check."""

import csv
import io

import pytest
from django.template import Context, Template
from rich.console import Console

import widthdesk
from tests.asking import run
from tests.exchanges import percent_circular
from tests.lookup.gaps.notices import ALERT, Q1, full_list, list_notice
from widthdesk.quotes.report.terminal import print_summary

DOUBT = "unless relief that is not on file allows it"
LAPSE = "unless the lapsed list was renewed"


@pytest.fixture(autouse=True)
def _notices(publish):
    publish(Q1)
    publish(ALERT)


@pytest.fixture
def library(client, tmp_path):
    path = tmp_path / "rules.json"
    path.write_bytes(client.get("/api/v1/rulebook/", {"version": 3}).content)
    return widthdesk.load(path)


def page(client, typed, at):
    return client.get("/", {"q": typed, "at": at, "exchange": "MIAX"}).text


def sheet(client, at, route="sheet/"):
    return client.get(f"/api/v1/{route}", {"at": at, "exchange": "MIAX"})


def test_the_page_has_the_doubt_above_the_figure_and_in_the_verdict(client):
    text = page(client, "SNDK 10 22", "2040-03-01")
    assert text.index("widens SNDK by a figure") < text.index('class="figure')
    assert text.count("widens SNDK by a figure") == 1
    own_verdicts = text[: text.index('id="side-by-side"')]
    assert own_verdicts.count("Too wide") == own_verdicts.count(f", {DOUBT}") == 2
    assert LAPSE in page(client, "AZO 10 22", "2040-04-02")
    assert DOUBT not in page(client, "SNDK 10 12", "2040-03-01")


def test_a_limit_in_no_doubt_speaks_for_all_exchanges(client):
    text = page(client, "SNDK 10 22", "2040-03-01")
    on_all = text[text.index('id="on-all"') : text.index('<table class="compared"')]
    assert "Too wide" in on_all
    assert DOUBT not in on_all
    assert DOUBT in text[text.index('<table class="compared"') :]


def test_a_classs_page_has_the_doubt_above_its_tables(client):
    text = client.get("/classes/AZO/", {"at": "2040-04-02", "exchange": "MIAX"}).text
    assert text.index("The relief list ended on March 30, 2040") < text.index("<table")
    assert "May be wider" in text


def test_commands_qualify_a_bad_verdict(publish):
    when = ["--exchange", "MIAX", "--at", "2040-04-02"]
    lines = run("width", "AZO", "10", "--ask", "22", *when)
    assert lines[0].endswith(f"The quote doesn't comply, {LAPSE}.")
    assert lines[-1].startswith("Warning (list_lapsed)")
    assert run("width", "AZO", "10", "--ask", "9", *when)[0].endswith("The quote doesn't comply.")
    publish(percent_circular("MIAX"))
    terms = [{"table": "apr", "multiple": "2"}, {"table": "oepw", "multiple": "2"}]
    publish(full_list("B1", "2040-01-03", "2040-03-30", {"classes": ["IBM"], "terms": terms}))
    assert run("apr", "IBM", "1", "--ask", "9", *when)[0].endswith(f"{LAPSE}.")
    assert run("oepw", "IBM", "1", "2", "--price", "9", *when)[0].endswith(f"doesn't open, {LAPSE}.")


def test_the_library_warns_as_the_server_does(library):
    answer = library.width("AZO", "10", at="2040-04-02", exchange="MIAX")
    assert answer.warnings[-1]["code"] == "list_lapsed"
    answer = library.width("SNDK", "10", at="2040-03-01", exchange="MIAX")
    assert answer.warnings[-1]["code"] == "relief_not_on_file"


def test_the_sheet_marks_each_class_and_words_each_gap_once(client):
    data = sheet(client, "2040-03-01").json()
    marked = {symbol: entry["warnings"] for symbol, entry in data["symbols"].items() if entry["warnings"]}
    mark = [{"code": "relief_not_on_file", "table": "width"}]
    assert marked == {"AGQ": mark, "SNDK": mark}
    assert sum("widens AGQ, SNDK" in each["message"] for each in data["warnings"]) == 1
    rows = list(csv.DictReader(io.StringIO(sheet(client, "2040-03-01", "sheet.csv").text)))
    marked = {(row["symbol"], row["table"], row["warnings"]) for row in rows if row["warnings"]}
    assert marked == {("AGQ", "width", "relief_not_on_file"), ("SNDK", "width", "relief_not_on_file")}
    assert "warnings" not in sheet(client, "2040-02-01", "sheet.csv").text


def test_unlisted_relief_marks_the_sheets_default(client, publish):
    publish(list_notice("U1", "2040-04-02", unlisted_relief_through="2040-06-29"))
    assert sheet(client, "2040-04-02").json()["default"]["warnings"][0]["code"] == "relief_not_on_file"


@pytest.mark.parametrize(
    ("at", "until"),
    [("2040-02-01", "2040-02-06"), ("2040-03-31", "2040-04-02"), ("2040-04-03", "2040-04-07")],
)
def test_the_sheet_is_valid_until_a_warning_starts_or_ends(client, at, until):
    assert sheet(client, at).json()["valid_until"].startswith(f"{until}T00:00")


def test_a_file_check_says_it_in_each_rows_basis_and_in_its_summary(library, tmp_path):
    path = tmp_path / "quotes.csv"
    rows = [
        ("SNDK,2040-02-03", "BASE-1"),
        ("SNDK,2040-02-06", "BASE-1; relief_not_on_file (Notice A1)"),
        ("SPY,2040-02-06", "BASE-1"),
        ("AZO,2040-03-31", "BASE-1"),
        ("AZO,2040-04-02", "BASE-1; list_lapsed (ended 2040-03-30)"),
        ("AZO,2040-04-07", "BASE-1"),
        ("IBM,2040-09-04", "BASE-1; list_lapsed (ended 2040-03-30)"),
    ]
    path.write_text("symbol,date,bid,ask\n" + "".join(f"{row},10,22\n" for row, _ in rows))
    expected = [basis.replace("BASE-1", "BASE-1; old_circular (of 2026)") for _, basis in rows]
    assert library.check(path, exchange="MIAX")["basis"].to_list() == expected
    summary = library.summary(path, exchange="MIAX")
    assert (summary["verdicts"]["too_wide"], summary["too_wide_in_doubt"]) == (7, 3)
    lapsed, missing = summary["warnings"][:2]
    assert lapsed["code"] == "list_lapsed"
    assert "with AZO, IBM on it" in lapsed["message"]
    assert missing["message"].startswith("Notice A1 widens SNDK by")


def test_a_printed_summary_has_the_doubt_above_its_counts(library, tmp_path):
    path = tmp_path / "quotes.csv"
    path.write_text("symbol,date,bid,ask\nSNDK,2040-02-06,10,22\nSPY,2040-02-06,10,22\n")
    summary = library.summary(path, exchange="MIAX")
    terminal = io.StringIO()
    print_summary(summary, Console(file=terminal))
    template = Template("{% load quote_reports %}{% quote_summary summary %}")
    for text in (terminal.getvalue(), template.render(Context({"summary": summary}))):
        assert text.index("widens SNDK by a figure") < text.index("1 of those too wide may comply")
        assert text.count("widens SNDK by a figure") == 1
