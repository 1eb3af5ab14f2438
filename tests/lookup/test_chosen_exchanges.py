"""“Complies on all” goes by the chosen exchanges. At the opening ISE allows $0.75 under $2, and MIAX $5."""

import pytest
from playwright.sync_api import expect

from tests.exchanges import flat_circular, put_on_file, tiered_circular
from tests.lookup.test_exchange_pages import part

# RG13-018 gives SPX $1.00 at the opening.
SPX = {"q": "SPX 1.50 2.40", "at": "2026-03-03", "phase": "opening"}


@pytest.fixture(autouse=True)
def _three_exchanges(db):
    put_on_file(flat_circular("MIAX"), tiered_circular("ISE"))


def on_all(client, **query):
    return part(client.get("/", SPX | query), 'id="side-by-side"', "</dl>")


def test_an_exchange_that_is_not_chosen_sets_no_limit(client):
    assert "$0.75 Too wide" in on_all(client)
    chosen = on_all(client, exchanges="cboe, miax")
    assert "Compares CBOE, MIAX. Not chosen: ISE." in chosen
    assert "$1.00 Complies" in chosen


def test_the_choice_is_remembered_for_every_page_until_another_is_made(client):
    on_all(client, exchanges=["MIAX"])
    assert "$5.00 Complies" in on_all(client)
    assert "Not chosen: CBOE, ISE." in client.get("/classes/SPX/").text
    client.get("/", SPX | {"exchanges": "ISE"}, headers={"HX-Request": "true"})
    assert "$5.00 Complies" in on_all(client)
    on_all(client, exchanges="all")
    assert "$0.75 Too wide" in on_all(client)


def test_an_unknown_exchange_is_named_and_not_remembered(client):
    assert "“MAIX” is not an exchange on file" in on_all(client, exchanges="CBOE,MAIX")
    assert "Compares CBOE, ISE, MIAX." in on_all(client)
    client.cookies["exchanges"] = "GONE"
    assert "Compares CBOE, ISE, MIAX." in on_all(client)


def test_a_tick_outlasts_a_new_answer_and_keeps_the_question(page):
    page.goto("/?q=IBM+1&at=2026-03-03&phase=opening")
    page.get_by_text("Choose exchanges").click()
    page.get_by_role("checkbox", name="ISE").uncheck()
    page.get_by_label("Symbol, bid and ask").fill(SPX["q"])
    expect(page.locator("#on-all")).to_contain_text("Too wide")
    page.get_by_role("button", name="Compare these").click()
    expect(page.locator("#on-all")).to_contain_text("$1.00 Complies")
