"""Caches that a worker's threads share."""

import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from django.test import Client

from core.api.views import operation as schema
from lookup.answers import WIDTH
from tests.lookup.support import width
from tests.support import moment
from tests.widthdesk.quotes.checking import column
from widthdesk.engine.facts import Facts
from widthdesk.engine.rulebook import Editions
from widthdesk.engine.sheet import Sheet
from widthdesk.values.clock import NEVER

AT = "2013-03-04 10:00"
# RG13-018, row A, for a bid under $2: near term and LEAPS.
OPENING = {"IBM": ("0.50", "1.00"), "SPXQ": ("1.00", "1.00"), "UVXY": ("10.00", "10.00")}


class Forgetful(dict):
    """A cache whose entries another thread replaces at once, so that they are freed."""

    def __setitem__(self, key, value):
        pass

    def setdefault(self, key, value):
        return value


@pytest.fixture
def hasty_switches():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    yield
    sys.setswitchinterval(usual)


def with_empty_caches(book):
    fresh = book.extended(Facts())
    fresh.editions = Editions(book.editions.circulars, book.editions.closures)
    return fresh


def opening_widths(book):
    sheet = Sheet(book, moment(AT), NEVER)
    tables = list(sheet.tables)
    indexes = {symbol: sheet.entries[symbol].width["opening"].values() for symbol in OPENING}
    return {
        symbol: tuple(f"{tables[i].tiers[0].width:.2f}" for i in each) for symbol, each in indexes.items()
    }


def test_the_sheet_and_the_file_check_are_right_whatever_the_engines_cache_drops(book):
    book = with_empty_caches(book)
    for chain in book.editions.latest.chains.values():
        for circular in chain.circulars:
            circular.base_limits = Forgetful()
    assert opening_widths(book) == OPENING
    quotes = "symbol,bid,ask\n" + "".join(f"{symbol},1,2\n" for symbol in OPENING)
    assert column(book, quotes, "max_width", at=AT, phase="opening") == ["0.50", "1.00", "10.00"]


def test_sheets_and_lookups_that_fill_the_caches_together_are_right(book, hasty_switches):
    def look_up(book):
        return {
            symbol: tuple(f"{width(book, AT, symbol, leaps=leaps):.2f}" for leaps in (False, True))
            for symbol in OPENING
        }

    with ThreadPoolExecutor(4) as threads:
        for _ in range(15):
            fresh = with_empty_caches(book)
            results = [threads.submit(work, fresh) for work in (opening_widths, look_up) * 2]
            assert [result.result() for result in results] == [OPENING] * 4


def test_changing_one_answers_warnings_changes_no_other(db):
    question = {"symbol": "IBM", "bid": Decimal(1), "at": "2013-03-03"}
    WIDTH.answer(question)["warnings"][0]["code"] = "mine"
    assert WIDTH.answer(question)["warnings"][0]["code"] == "market_closed"


def test_the_first_requests_for_the_schema_can_come_together(hasty_switches):
    schema._schema.cache_clear()
    with ThreadPoolExecutor(6) as threads:
        responses = list(threads.map(lambda _: Client().get("/api/v1/schema/"), range(6)))
    assert len({(response.status_code, response.content) for response in responses}) == 1
    assert schema._schema.cache_info().misses == 1
