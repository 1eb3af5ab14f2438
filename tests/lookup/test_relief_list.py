import csv
import re
from datetime import datetime
from html import unescape

import fastexcel
import pytest
from django.utils.html import strip_tags

from circulars.models import ClassRecord
from core.actors import Machine
from core.changes import changing
from tests.exchanges import QUOTED, flat_circular, notice, put_on_file

ASKED = {"exchange": "NYSE", "at": "2026-03-02"}


def entry(classes, width, starts, through="2026-03-20"):
    terms = [{"phases": QUOTED, "width": width}]
    return {"classes": classes.split(), "starts": starts, "through": through, "terms": terms}


@pytest.fixture
def nyse(exchange_desk):
    """AGQ is given $10 and then $20, by notices that only add."""
    put_on_file(flat_circular("NYSE"))
    exchange_desk.publish(notice("NYSE", "N-1", entry("AGQ SPX", "10", "2026-01-05")))
    exchange_desk.publish(notice("NYSE", "N-2", entry("AGQ", "20", "2026-02-23")))
    return exchange_desk


def results(client, **query):
    response = client.get("/api/v1/relief-list/", ASKED | query)
    assert response.status_code == 200, response.text
    return response.json()["results"]


def widths(client, **query):
    return {row["symbol"]: row["width"] for row in results(client, **query)}


def test_the_api_has_a_row_for_each_class_with_the_width_that_holds(client, nyse):
    agq, spx = results(client)
    assert [agq[name] for name in ("symbol", "width", "starts", "through", "notice")] == [
        "AGQ",
        "20.00",
        "2026-02-23",
        "2026-03-20",
        "N-2",
    ]
    assert agq["terms"] == [{"phases": QUOTED, "series": "all", "width": "20.00"}]
    assert (spx["name"], spx["width"]) == ("S&P 500 Index", "10.00")


def test_the_api_takes_a_day_a_known_at_and_classes(client, nyse):
    assert widths(client, at="2026-02-20") == {"AGQ": "10.00", "SPX": "10.00"}
    assert widths(client, known_at="2020-01-01") == {}
    assert widths(client, classes="spxw, IBM") == {"SPX": "10.00"}
    assert widths(client, classes="", known_at="") == {"AGQ": "20.00", "SPX": "10.00"}
    assert widths(client, classes=",".join(["AGQ"] * 300)) == {"AGQ": "20.00"}
    assert widths(client, exchange="CBOE") == {}


@pytest.mark.parametrize("route", ["relief-list/", "relief-list.csv", "relief-list.xlsx"])
@pytest.mark.parametrize(
    ("name", "value"),
    [("at", "2026-02-30"), ("at", "2026-03-08 02:30"), ("classes", "<b>"), ("exchange", "X"), ("on", "1")],
)
def test_a_bad_parameter_is_named(client, db, route, name, value):
    response = client.get(f"/api/v1/{route}", {name: value})
    assert (response.status_code, list(response.json())) == (400, [name])


@pytest.fixture
def odd_names(db):
    with changing(Machine.OPERATOR) as change:
        ClassRecord.objects.create(symbol="AGQ", name="=1+1", kind="etf", **change.stamp())
        ClassRecord.objects.create(symbol="SPX", name="<r>a<b</r>", kind="index", **change.stamp())


def test_the_csv_has_plain_figures_and_no_formula(client, nyse, odd_names):
    response = client.get("/api/v1/relief-list.csv", ASKED)
    header, agq, _ = csv.reader(response.text.splitlines())
    assert header == ["symbol", "name", "width", "terms", "starts", "through", "notice"]
    terms = "$20.00 wide at the opening and electronically, near term and LEAPS"
    assert agq == ["AGQ", "'=1+1", "20.00", terms, "2026-02-23", "2026-03-20", "N-2"]
    assert "relief-list-NYSE-2026-03-02.csv" in response["Content-Disposition"]


def test_the_workbook_has_numbers_dates_and_text(client, nyse, odd_names):
    response = client.get("/api/v1/relief-list.xlsx", ASKED)
    agq, spx = fastexcel.read_excel(response.content).load_sheet(0).to_polars().rows(named=True)
    assert [agq[name] for name in ("name", "width", "through")] == ["=1+1", 20, datetime(2026, 3, 20)]
    assert spx["name"].strip() == "<r>a<b</r>"


def section(client, status, **query):
    """The text of one of the page's sections."""
    page = client.get("/relief/", ASKED | query).text
    return " ".join(strip_tags(page.split(f'id="{status}">')[1].split("</section>")[0]).split())


def test_the_page_has_one_row_for_a_class(client, nyse):
    current = section(client, "current")
    assert current.startswith("Current 2 ")
    assert current.count("AGQ") == 1
    assert "$20.00 wide Feb 23, 2026 Mar 20, 2026 Notice N-2 SPX" in current


def test_relief_to_come_or_ended_has_one_row_for_its_classes(client, nyse):
    many = " ".join(f"Q{first}{second}" for first in "ABC" for second in "DEFG")
    nyse.publish(notice("NYSE", "N-3", entry(many, "40", "2026-03-23", "2026-06-19")))
    assert "Upcoming 1 Class Terms From Through Granted by 12 classes" in section(client, "upcoming")
    assert "AGQ SPX $10.00 wide" in section(client, "ended", at="2026-03-23")


@pytest.mark.parametrize("typed", ["SPXW,IBM", "spx ibm", " SPX, IBM, "])
def test_the_page_and_its_downloads_keep_to_some_classes(client, nyse, typed):
    assert "AGQ" not in section(client, "current", classes=typed)
    page = client.get("/relief/", ASKED | {"classes": typed}).text
    assert "Not on the list on Mar 2, 2026: IBM." in page
    listed, workbook, grants = map(unescape, re.findall(r'href="([^"]*\.(?:csv|xlsx)[^"]*)"', page))
    assert [row["symbol"] for row in csv.DictReader(client.get(listed).text.splitlines())] == ["SPX"]
    assert fastexcel.read_excel(client.get(workbook).content).load_sheet(0).height == 1
    assert [row["class"] for row in csv.DictReader(client.get(grants).text.splitlines())] == ["SPX"]


def test_the_page_names_a_word_that_is_no_class(client, db):
    assert "Not a symbol: “&lt;b&gt;”" in client.get("/relief/", {"classes": "IBM <b>"}).text


def test_the_csv_of_grants_still_has_each_grant_of_a_class(client, nyse):
    rows = csv.DictReader(client.get("/relief.csv", ASKED | {"symbol": "AGQ"}).text.splitlines())
    assert [(row["status"], row["circular"]) for row in rows] == [("current", "N-1"), ("current", "N-2")]


def test_the_list_says_what_is_known_to_be_missing(client, nyse):
    def codes(**query):
        return [each["code"] for each in client.get("/api/v1/relief-list/", ASKED | query).json()["warnings"]]

    unstated = {"classes": ["KO"], "unstated": True, "starts": "2026-03-02", "through": "2026-03-20"}
    nyse.publish(notice("NYSE", "N-3", unstated))
    assert (codes(), codes(classes="AGQ")) == (["relief_not_on_file"], [])
    assert (codes(at="2026-03-23"), widths(client, at="2026-03-23")) == (["list_lapsed"], {})
    assert "Notice N-3 widens KO by a figure that is not on file" in client.get("/relief/", ASKED).text


def test_relief_that_gives_way_to_a_new_width_is_not_said_to_end(client, nyse):
    change = notice("NYSE", "N-3", entry("SPX", "40", "2026-03-09"), list="change", removed=["AGQ"])
    nyse.publish(change)
    current = section(client, "current")
    assert "Feb 23, 2026 Mar 8, 2026 Ends early" in current
    assert "Jan 5, 2026 Mar 8, 2026 Then replaced" in current
