"""What was given for one symbol never decides the verdict on the next."""

import html
import re
from urllib.parse import parse_qsl

import pytest
from playwright.sync_api import expect

from circulars.actions.drafts import create_draft
from tests.circulars.samples import successor_data
from tests.lookup.test_pages import text_of

pytestmark = pytest.mark.django_db

# As a file's result links to a LEAPS. RG09-145 allows a bid of 3 $0.80 at the opening, and LEAPS twice that.
LINK = "/?symbol=IBM&bid=3&ask=5&at=2011-02-01&expiration=2013-01-19&type=call&strike=100"
BREAKER_EXAMPLE = "/?q=IBM+3.43+4.23&at=Mar+1+2013&breaker=true"
PASTED = "IBM 2/19/11 C150 3 4.5"


def form_of(response):
    """What a browser would send from the page's form."""
    form = response.context["form"]
    note = re.search(r'name="given_for" value="([^"]*)"', response.text)[1]
    return {name: form[name].value() or "" for name in form.fields} | {"given_for": html.unescape(note)}


def send(client, response, headers=None, **typed):
    return client.get(response.request["PATH_INFO"], form_of(response) | typed, headers=headers)


def opening(response):
    return response.context["widths"][0]["max_width"]


@pytest.mark.parametrize("typed", [PASTED, "KO 3 4.5"])
def test_a_new_symbol_clears_the_old_series(client, typed):
    linked = client.get(LINK)
    assert opening(linked) == "1.60"
    pasted = send(client, linked, q=typed)
    assert "$0.80 Widest ask $3.80 Too wide" in text_of(pasted)
    assert "Cleared for the new symbol: Expiration, Type, Strike." in pasted.text
    assert dict(parse_qsl(pasted["HX-Replace-Url"][2:])) == {"at": "2011-02-01", "q": typed}
    assert opening(send(client, pasted)) == "0.80"


def test_another_quote_or_spelling_of_the_same_symbol_keeps_what_was_given(client):
    assert opening(send(client, client.get(LINK), q="ibm 3.10 4")) == "1.60"


@pytest.mark.parametrize("between", ["", "IBM -1", "4 5", "K"])
def test_an_empty_or_mistaken_box_between_two_symbols_changes_nothing(client, between):
    response = send(client, client.get(BREAKER_EXAMPLE.replace("true", "yes")), q=between)
    assert opening(send(client, response, q="KO 3.43")) == "0.80"


def test_what_is_typed_along_with_the_new_symbol_counts(client):
    response = send(client, client.get(LINK), q="KO 3", expiration="2012-01-21")
    assert opening(response) == "1.60"
    assert list(response.context["form"].cleared) == ["type", "strike"]


def test_what_is_filled_in_before_a_symbol_lasts_while_it_is_typed(client):
    response = send(client, client.get("/?at=2013-03-01"), breaker="true")
    for typed in ("I", "IB", "IBM", "IBM 3"):
        response = send(client, response, {"HX-Request": "true"}, q=typed)
    assert opening(response) == "2.40"
    assert not send(client, response, {"HX-Request": "true"}, q="K").context["form"].overrides()


def test_as_known_at_goes_with_the_symbol_that_a_link_gave_it_for_but_stays_once_typed(client):
    # UVXY's relief of 1.5x was granted after July 23, for days from then on.
    linked = client.get("/?q=SVXY+1.50&at=2012-07-23&known_at=2012-07-23")
    assert opening(send(client, send(client, linked, q="SVXY 2"), q="UVXY 1.50")) == "15.00"
    typed = send(client, client.get("/?q=SVXY+1.50&at=2012-07-23"), known_at="2012-07-23")
    assert "known_at" in send(client, typed, q="UVXY 1.50").context["values"]


def test_whatever_overrides_the_box_is_named_and_can_be_removed(client):
    response = client.get(BREAKER_EXAMPLE + "&known_at=2013-03-02")
    assert "Also counted: As known at: 2013-03-02× Short sale breaker: In effect×" in text_of(response)
    form = response.context["form"]
    assert opening(client.get(f"/?{form.overrides()[1].query_without}")) == "0.80"
    assert form.query_without_overrides() == "at=Mar+1+2013&q=IBM+3.43+4.23"


def test_a_trial_lookup_clears_and_shows_the_same(client, clerk):
    client.force_login(clerk)
    address = create_draft(clerk, successor_data()).get_absolute_url()
    linked = client.get(f"{address}lookup{LINK}")
    assert "Expiration: 2013-01-19" in text_of(linked)
    assert opening(send(client, linked, q="IBM 3 4")) == "1.60"
    assert opening(send(client, linked, q=PASTED)) == "0.80"


@pytest.mark.parametrize(
    ("query", "own"),
    [
        ({"q": "IBM 2/19/11 C150"}, ["Near term"]),
        ({"q": "IBM 1/19/13 C150"}, ["LEAPS"]),
        ({"q": "IBM 1/19/13 C150", "leaps": "false"}, ["Near term"]),
        ({"q": "IBM", "expiration": "2013-01-19"}, ["LEAPS"]),
        ({"q": "IBM"}, []),
    ],
)
def test_a_series_with_no_bid_marks_its_own_table(client, query, own):
    page = text_of(client.get("/", query | {"at": "2011-02-01"}))
    assert re.findall(r"(Near term|LEAPS) widest quote on Feb 1, 2011 This series' table", page) == own


@pytest.mark.browser
@pytest.mark.parametrize("javascript", [True, False])
def test_in_a_browser_a_pasted_quote_is_judged_by_itself(page, live_server, javascript):
    page = page if javascript else page.context.browser.new_context(java_script_enabled=False).new_page()
    page.goto(live_server.url + LINK)
    expect(page.locator("#overrides")).to_contain_text("Strike: 100")
    page.get_by_label("Symbol, bid and ask").fill(PASTED)
    if not javascript:
        page.keyboard.press("Enter")
    expect(page.locator("#opening")).to_contain_text("$0.80")
    expect(page.get_by_label("Strike")).to_have_value("")
    page.get_by_label("Symbol, bid and ask").fill("IBM 2/19/11 C150 1 2")
    page.keyboard.press("Enter")
    expect(page.locator("#opening")).to_contain_text("$0.50")
    page.get_by_role("link", name="Clear all").click()
    expect(page.get_by_label("Date", exact=True)).to_have_value("")


@pytest.mark.browser
def test_on_a_slow_line_changing_exchange_keeps_the_box_and_no_leftover(page, exchange_desk):
    exchange_desk.miax()
    page.goto(BREAKER_EXAMPLE)
    held = []
    page.route(
        "**/*",
        lambda route: held.append(route) if "hx-request" in route.request.headers else route.continue_(),
    )
    page.get_by_label("Symbol, bid and ask").fill("AGX 250 265")
    expect(page.locator("#answer")).not_to_have_css("opacity", "1")
    page.get_by_role("navigation", name="Exchange").get_by_role("link", name="MIAX").click()
    expect(page.locator("[aria-current=true]")).to_have_text("MIAX")
    expect(page.get_by_label("Symbol, bid and ask")).to_have_value("AGX 250 265")
    expect(page.locator("#overrides")).to_have_count(0)
    for route in held:
        route.abort()
