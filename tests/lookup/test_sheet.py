import csv
from datetime import date
from decimal import Decimal
from itertools import product

import pytest
import time_machine

from core.actors import Machine
from core.changes import changing
from relief import actions
from relief.models import Breaker
from tests.asking import width
from tests.lookup import support
from tests.lookup.support import documented_client
from tests.relief.support import DOUBLE, STANDARD, grant
from tests.support import moment
from widthdesk.engine.facts import Facts, OptionClass, Root, Withdrawal
from widthdesk.engine.sheet import Sheet
from widthdesk.values.clock import INSTANT
from widthdesk.values.terms import PHASES

SYMBOLS = [
    "IBM",
    "KYAK",
    "KYAK1",
    "SDS",
    "SPX",
    "SPXW",
    "SPXPM",
    "OEX",
    "BRKB",
    "UVXY",
    "XYZ",
    "XYZ7",
    "NEW",
    "ZZZ",
]
BIDS = ["0", "1.9999", "2", "3.5", "5", "5.0001", "100", "100.0001", "250"]


@pytest.fixture
def busy_day(clerk, approver):
    def grant(**fields):
        request = actions.submit(
            clerk, {"starts": "2013-02-01", "through": "2013-02", "explanation": "Test"} | fields
        )
        actions.approve(approver, request.pk, 1)

    tiers = [{"below": "3.5", "width": "0.6"}, {"width": "7"}]
    grant(
        classes=["XYZ", "SPX"],
        terms=[{"phases": ["opening", "electronic"], "series": "near", "tiers": tiers}],
    )
    grant(all_classes=True, terms=[{"phases": ["open_outcry"], "series": "leaps", "multiple": "1.5"}])
    with changing(Machine.OPERATOR) as change:
        for symbol in ("NEW", "KYAK"):
            Breaker.objects.create(symbol=symbol, triggered_at=moment("2013-02-04 10:15"), **change.stamp())


@pytest.mark.parametrize(
    "at", ["2010-06-01 12:00", "2013-02-04 10:00", "2013-02-04 10:15", "2013-02-19 09:00"]
)
def test_the_documented_client_agrees_with_the_width_route(api, busy_day, at):
    sheet, max_width = api().get("/api/v1/sheet/", {"at": at}).json(), documented_client()
    today = moment(at).date()
    expirations = [
        today,
        *(today.replace(year=today.year + 1, month=m) for m in (1, 12)),
        today.replace(month=11),
    ]
    cases = list(product(SYMBOLS, PHASES, BIDS, expirations))
    questions = [{"symbol": s, "phase": p, "bid": b, "expiration": str(e), "at": at} for s, p, b, e in cases]
    for (symbol, phase, bid, expiration), answer in zip(
        cases, api().post("/api/v1/width/", questions).json(), strict=True
    ):
        found = max_width(sheet, symbol, phase, Decimal(bid), expiration, today)
        assert found == Decimal(answer["max_width"]), (symbol, phase, bid, expiration)


def test_the_csv_has_every_table_with_the_default_under_a_star(api):
    response = api().get("/api/v1/sheet/?format=csv&at=2013-02-01", HTTP_ACCEPT="text/csv")
    rows = list(csv.DictReader(response.content.decode().splitlines()))

    def widths(*key):
        return [r["width"] for r in rows if (r["symbol"], r["table"], r["phase"], r["series"]) == key]

    assert widths("*", "width", "electronic", "near") == ["5.00", "8.00", "12.00"]
    assert widths("KYAK", "width", "opening", "near")[:2] == ["1.00", "1.60"]
    assert widths("SPXW", "oepw", "", "")[:2] == ["1.00", "1.60"]
    assert {row["valid_until"] for row in rows} == {"2013-02-16T00:00:00-06:00"}


def test_a_table_that_no_circular_covers_is_null_and_not_the_default(api):
    sheet = api().get("/api/v1/sheet/?at=2012-07-13").json()
    assert sheet["symbols"]["SPX"]["oepw"] is None
    assert sheet["tables"][sheet["default"]["oepw"]][0] == {
        "min_bid": "0.00",
        "max_bid": "1.9999",
        "width": "0.50",
    }
    assert (sheet["roots"]["SPXW"], sheet["valid_until"]) == ("SPX", "2012-07-16T00:00:00-05:00")


def test_the_etag_changes_when_relief_starts_or_ends_by_the_clock(api, clerk, approver):
    terms = [{"phases": ["opening"], "multiple": "2"}]
    asked = {
        "classes": ["IBM"],
        "starts": "2090-03-07 10:15",
        "through": "2090-03-07",
        "terms": terms,
        "explanation": "x",
    }
    actions.approve(approver, actions.submit(clerk, asked).pk, 1)

    def fetch(now, etag=""):
        with time_machine.travel(moment(now), tick=False):
            return api().get("/api/v1/sheet/", HTTP_IF_NONE_MATCH=etag)

    before = fetch("2090-03-07 09:00")
    assert before.json()["valid_until"] == "2090-03-07T10:15:00-06:00"
    assert fetch("2090-03-07 10:14:59", before["ETag"]).status_code == 304
    during = fetch("2090-03-07 10:15", before["ETag"])
    assert during.status_code == 200
    assert fetch("2090-03-07 23:59", during["ETag"]).status_code == 304
    assert fetch("2090-03-08 00:00", during["ETag"]).json()["valid_until"] is None


def opening(sheet, symbol):
    return documented_client()(sheet, symbol, "opening", Decimal(1), date(2013, 3, 16), date(2013, 3, 5))


def test_an_unlisted_class_that_is_withdrawn_from_a_grant_for_all_has_its_own_entry(api, clerk, approver):
    request = grant(clerk, approver, classes=[], all_classes=True, starts="2013-03-04", through="2013-03-08")
    actions.withdraw(approver, request.pk, "Calm", at="2013-03-06", classes=["META"])
    before, after = (api().get("/api/v1/sheet/", {"at": at}).json() for at in ("2013-03-05", "2013-03-07"))
    assert (opening(before, "META"), before["valid_until"]) == (DOUBLE, "2013-03-06T00:00:00-06:00")
    assert [opening(after, symbol) for symbol in ("META", "META1", "ZZZ")] == [STANDARD, STANDARD, DOUBLE]
    assert width("META", "2013-03-07") == "0.50"


def test_each_kind_of_fact_gives_the_symbols_that_it_names_an_entry_once_it_is_recorded(book):
    recorded, relief = moment("2013-05-01"), support.grant("GRANT", recorded="2013-05-01")
    facts = Facts(
        classes=[OptionClass("CLASS", recorded)],
        roots=[Root("ROOT", "TARGET", recorded)],
        circulars=[support.successor(book, lambda columns: columns[1]["classes"].append("COLUMN"))],
        grants=[relief],
        withdrawals=[Withdrawal(relief.id, recorded, frozenset(["GONE"]), recorded)],
        breakers=[support.breaker("2013-03-04 10:15", "BREAKER", "2013-05-01")],
    )
    before, after = (
        Sheet(book.extended(facts), moment("2013-02-01"), known_at).entries.keys()
        for known_at in (recorded - INSTANT, recorded)
    )
    assert after - before == {"CLASS", "ROOT", "TARGET", "COLUMN", "GRANT", "GONE", "BREAKER"}


def test_the_sheet_as_it_was_known_has_no_later_relief(api, busy_day):
    assert "XYZ" in api().get("/api/v1/sheet/?at=2013-02-04").json()["symbols"]
    assert "XYZ" not in api().get("/api/v1/sheet/?known_at=2013-02-04").json()["symbols"]


@pytest.mark.parametrize(
    ("query", "status"), [("format=xml", 400), ("symbol=IBM", 400), ("at=2001-01-02", 422)]
)
def test_refusals(api, query, status):
    assert api().get(f"/api/v1/sheet/?{query}").status_code == status
