"""`classes` on the sheet."""

import csv
from datetime import date
from decimal import Decimal

import pytest

import widthdesk
from tests.lookup.support import documented_client
from tests.support import moment
from widthdesk.engine.facts import Facts, Root
from widthdesk.engine.sheet import Sheet
from widthdesk.values.clock import ALWAYS, NEVER

pytestmark = pytest.mark.django_db

DAY = date(2013, 2, 1)


def sheet(client, classes, route="sheet/", **headers):
    return client.get(f"/api/v1/{route}", {"classes": classes, "at": DAY}, headers=headers)


def opening_width(data, root):
    return documented_client()(data, root, "opening", Decimal("1.50"), DAY, DAY)


def test_a_class_brings_its_roots_and_one_left_out_has_no_width(client):
    data = sheet(client, "kyak, SPX qqzz").json()
    assert {each["option_class"] for each in data["symbols"].values()} == {"KYAK", "SPX", "QQZZ"}
    widths = {root: opening_width(data, root) for root in ("KYAK", "KYAK1", "SPXW", "QQZZ", "SDS", "IBM")}
    assert widths == {"KYAK": 1, "KYAK1": 1, "SPXW": 1, "QQZZ": Decimal("0.50"), "SDS": None, "IBM": None}
    [unknown] = [each["message"] for each in data["warnings"] if each["code"] == "unknown_class"]
    assert unknown.endswith(": QQZZ.")
    assert "SPX" in sheet(client, "SPXW").json()["symbols"]


def test_an_adjusted_root_of_another_class_keeps_its_own_entry(book):
    merged = book.extended(Facts(roots=[Root("IBM1", "KYAK", ALWAYS)]))
    assert Sheet(merged, moment("2013-02-01"), NEVER, ["IBM"]).entries["IBM1"].option_class == "KYAK"


def test_each_list_has_its_own_sheet_and_etag(client):
    ibm = sheet(client, "IBM")
    assert sheet(client, "ibm,IBM", if_none_match=ibm["ETag"]).status_code == 304
    assert list(sheet(client, ["KO", "IBM"], if_none_match=ibm["ETag"]).json()["symbols"]) == ["IBM", "KO"]
    assert opening_width(sheet(client, "").json(), "QQZZ") == Decimal("0.50")


def test_the_csv_takes_a_long_list(client):
    rows = list(csv.DictReader(sheet(client, "IBM," * 500 + "KO", "sheet.csv").text.splitlines()))
    assert {row["symbol"] for row in rows if row["width"]} == {"IBM", "KO"}


def test_what_is_no_class_is_refused(client):
    response = sheet(client, "IBM,$$")
    assert response.status_code == 400
    assert "Not a symbol: “$$”" in response.text
    with pytest.raises(widthdesk.BadInput, match="Not a symbol"):
        widthdesk.bundled().sheet(["IBM", 5])


def test_the_library_gives_the_same_sheet(client):
    for classes in ([], ["KYAK", "SPX"]):
        served = sheet(client, ",".join(classes)).json()
        assert widthdesk.bundled().sheet(classes, at=DAY) == served | {"revision": 1}
