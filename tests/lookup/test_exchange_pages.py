"""The public pages with several exchanges. The figures are those of the rulings on other exchanges."""

import csv
import html
import re

import pytest

from circulars.actions.drafts import create_draft
from tests.exchanges import AGX_AT_20, QUOTED, flat_circular, notice
from tests.lookup.test_drafts import check
from tests.lookup.test_pages import message_beside, text_of

pytestmark = pytest.mark.django_db

STORMY = "2026-03-03 10:00"


def part(response, start, end="</section>"):
    """The text of the page from one mark to the next."""
    assert response.status_code == 200
    found = response.text[response.text.index(start) :].partition(end)[0]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", f"<{found}")).split())


def links(response):
    return {html.unescape(link) for link in re.findall(r'href="([^"]+)"', response.text)}


@pytest.fixture
def three(exchange_desk):
    exchange_desk.miax()
    exchange_desk.ise()
    return exchange_desk


def bands(exchange, **fields):
    tables = {"oepw": {"columns": [{"default": True, "rows": {"all": {"width": "1"}}}]}}
    data = {"exchange": exchange, "number": "B-1", "chain": "bands", "issued": "2026-01-02"}
    return data | {"tables": tables} | fields


def test_exchanges_stand_side_by_side_with_the_widest_quote_on_all(client, three):
    response = client.get("/", {"q": "AGX 250 265", "at": STORMY, "exchange": "MIAX", "phase": "opening"})
    assert part(response, 'id="opening"') == "Opening 10:00 $40.00 Widest ask $290.00 Complies Relief"
    assert 'id="open_outcry"' not in response.text
    assert 'id="apr"' not in response.text
    assert part(response, 'id="side-by-side"').endswith(
        "Opening $3.00 Too wide Widest ask $253.00. Set by ISE. "
        "Side by side, at the same instant Exchange Opening "
        "CBOE RG13-018 Old circular, of 2013 $12.00 Table Too wide "
        "EMERALD BASE-1 $40.00 Relief Complies ISE BASE-1 $3.00 Table Too wide "
        "MIAX BASE-1 $40.00 Relief Complies"
    )
    assert links(response) >= {
        "/circulars/2026-07/?exchange=MIAX",
        "/circulars/2026-03-03/?exchange=MIAX",
        "/circulars/BASE-1/?exchange=EMERALD",
        "/circulars/RG13-018/",
        "/classes/AGX/?at=2026-03-03+10%3A00&exchange=MIAX",
    }


def test_an_exchange_with_no_circular_is_left_out_and_named(client, three):
    three.add("BOX")
    response = client.get("/", {"q": "AGX 250", "at": STORMY, "exchange": "BOX"})
    assert "BOX Options has no standing circular on file yet." in text_of(response)
    on_all = part(response, 'id="on-all"', "</dl>")
    assert "Set by CBOE, under RG13-018 of 2013. Leaves out BOX, EMERALD, ISE, MIAX: no circular." in on_all
    for path in ("/", "/classes/AGX/", "/relief/", "/changes/"):
        assert client.get(path, {"exchange": "BOX"}).status_code == 200


def test_every_exchange_is_asked_at_the_same_instant(client, three):
    def miax_limit(at):
        response = client.get("/", {"q": "AGX 250", "at": at, "phase": "electronic"})
        link = re.search(r'href="([^"]+)" title="The full answer on MIAX', response.text)[1]
        own = part(client.get(html.unescape(link)), 'id="electronic"').split()[2]
        return re.search(r"MIAX BASE-1 (\S+)", text_of(response))[1], own

    # MIAX's stormy day ends at 23:00 in Chicago.
    assert miax_limit("2026-03-03 22:59") == miax_limit("2026-03-03") == ("$40.00", "$40.00")
    assert miax_limit("2026-03-03 23:00") == ("$20.00", "$20.00")


def test_a_class_page_lines_the_exchanges_up_tier_by_tier(client, three):
    response = client.get("/classes/AGX/", {"at": STORMY, "exchange": "ISE"})
    opening = part(response, 'id="compared-opening"', "</details>")
    assert "under $2 0.50 CBOE 0.50 * 40.00 0.75 * 40.00" in opening
    assert "over $200 3.00 ISE 12.00 * 40.00 3.00 * 40.00" in opening
    assert "Leaves out EMERALD, ISE, MIAX: no circular" in part(response, 'id="compared-open_outcry"')
    assert "Bid Opening Electronic Reopening under $2 No limit No limit No limit" in text_of(response)


def test_no_limit_is_never_shown_as_a_figure(client, three):
    lifted = [{"phases": QUOTED, "no_limit": True}, {"table": "oepw", "no_limit": True}]
    three.publish(bands("ISE"))
    three.publish(notice("ISE", "N-1", AGX_AT_20 | {"terms": lifted}))
    asked = {"at": STORMY, "exchange": "ISE"}
    quote = client.get("/", asked | {"q": "AGX 250 900", "price": "5"})
    assert "No limit Any ask complies Complies Relief" in part(quote, 'id="opening"')
    assert "OEPW No limit for the opening price Relief Opens" in part(quote, 'id="oepw"')
    leaps = client.get("/", asked | {"q": "IBM 1", "leaps": "true"})
    for response in (
        quote,
        leaps,
        *(client.get(path, asked) for path in ("/classes/AGX/", "/relief/", "/changes/")),
    ):
        assert "No limit" in response.text
        assert not re.search("10,?000,?[0-9]{3}", text_of(response))


def test_band_relief_listed_days_and_a_last_day_show_on_the_class_page(client, exchange_desk):
    exchange_desk.add("MIAX")
    exchange_desk.publish(flat_circular("MIAX", through="2026-06-30"))
    exchange_desk.publish(flat_circular("MIAX", "2", number="DAYS-1", days=["2026-03-18"]))
    exchange_desk.publish(bands("MIAX"))
    exchange_desk.publish(notice("MIAX", "N-1", AGX_AT_20 | {"terms": [{"table": "oepw", "multiple": "3"}]}))

    page = text_of(client.get("/classes/AGX/", {"at": "2026-03-18", "exchange": "MIAX"}))
    assert "any bid 2.00 2.00 From DAYS-1" in page
    assert "Bid OEPW any bid * 3.00" in page
    assert "Mar 18, 2026 DAYS-1 holds for this day" in page
    assert "Jun 30, 2026 BASE-1 has its last day." in page
    for path, query in [("/classes/AGX/", {}), ("/", {"q": "AGX 1"})]:
        page = text_of(client.get(path, query | {"at": "2026-07-01", "exchange": "MIAX"}))
        assert "The last day of BASE-1 was June 30, 2026." in page
        assert "1.00" in page.partition("OEPW")[2]


def test_an_old_circular_is_named_once_above_the_figure_and_in_each_verdict(client):
    page = text_of(client.get("/", {"q": "IBM 1.50 2.40", "at": "2026-03-03", "price": "9"}))
    warning = "RG13-018, issued January 30, 2013, is the newest on file"
    assert page.count(warning) == 1
    assert page.index(warning) < page.index("$0.50 Widest ask $2.00 Too wide under RG13-018 of 2013")
    assert "$6.50 Complies under RG13-018 of 2013" in page
    assert "Within range under RG12-095 of 2012" in page
    assert "Routes to PAR under RG12-095 of 2012" in text_of(client.get("/?q=IBM+1+7&at=2026-03-03"))
    assert "Doesn't open under RG12-095 of 2012" in page
    assert "Side by side" not in page

    page = text_of(client.get("/classes/IBM/", {"at": "2026-03-03"}))
    assert page.count(warning) == 1
    assert page.index(warning) < page.index("Near term widest quote under RG13-018 of 2013")
    assert " of 2013" not in text_of(client.get("/", {"q": "IBM 1.50 2.40", "at": "2013-03-01"}))


def test_a_time_in_a_change_of_clocks_gets_a_message(client):
    for path in ("/", "/classes/IBM/", "/relief/"):
        response = client.get(path, {"q": "IBM 1", "at": "2026-03-08 02:30"})
        assert "change of clocks" in message_beside(response, "at")


def test_the_relief_list_has_only_its_exchanges_unless_all_are_asked_for(client, three):
    terms = [{"phases": QUOTED, "multiple": "2"}]
    three.grant(
        exchanges=["ISE"],
        all_classes=True,
        except_classes=["SPY"],
        starts="2026-03-02",
        through=None,
        terms=terms,
    )

    def rows(**query):
        return list(csv.DictReader(client.get("/relief.csv", {"at": STORMY, **query}).text.splitlines()))

    assert {row["class"] for row in rows()} == {"KYAK", "SVXY", "UVXY"}
    assert list(rows()[0])[-2:] == ["grant", "circular"]
    assert [(row["except"], row["starts_at"]) for row in rows(exchange="ISE")] == [
        ("except SPY", "2026-03-02T00:00:00-05:00")
    ]
    assert not rows(exchange="ISE", symbol="SPY")
    every = [(row["class"], row["exchanges"]) for row in rows(exchange="all")]
    assert every.count(("AGX", "MIAX EMERALD")) == every.count(("KYAK", "CBOE")) == 1
    page = client.get("/relief/", {"at": STORMY, "exchange": "EMERALD"})
    assert "Jan 28, 2026 Mar 31, 2026 Notice 2026-07 of MIAX" in text_of(page)
    assert {"/circulars/2026-07/?exchange=MIAX", "/classes/AGX/?at=2026-03-03&exchange=EMERALD"} <= links(
        page
    )


def test_a_desk_of_another_exchange_shows_nothing_of_cboes(client, three, settings):
    settings.WIDTHDESK_EXCHANGE = "MIAX"
    three.publish(bands("MIAX"))
    examples = sorted(link for link in links(client.get("/")) if link.startswith("?q="))
    assert "?q=AGQ+1.50+2.50&at=2026-01-28" in examples
    assert "$20.00" in text_of(client.get("/?q=AGQ+1.50+2.50&at=2026-01-28"))
    assert 'data-symbol="AGX"' in client.get("/?q=AG").text
    paths = [
        "",
        *examples,
        "?q=KYAK+1+2",
        "classes/KYAK/",
        "relief/",
        "relief.csv",
        "changes/",
        "changes.atom",
    ]
    for path in paths:
        response = client.get(f"/{path}")
        assert response.status_code == 200
        assert not re.findall(r"CBOE|Cboe|Chicago|\bPAR\b|HAL-O|RG\d|\bCT\b|8\.7\(", response.text), path


def test_a_draft_is_tried_on_its_own_exchange(client, clerk, three):
    client.force_login(clerk)
    entry = AGX_AT_20 | {"classes": ["IBM"], "starts": "2026-02-02"}
    address = create_draft(
        clerk, notice("ISE", "N-1", entry, issued="2026-01-30", format=2)
    ).get_absolute_url()
    response = client.get(f"{address}lookup/", {"q": "IBM 1.50"})
    assert "Without the draft: opening $0.75 , electronic $5.00 , reopening $0.75" in part(
        response, 'id="without"', "</p>"
    )
    assert part(response, 'id="opening"').startswith("Opening 09:30 $20.00")
    assert not any("/circulars/N-1/" in link for link in links(response))
    quotes = b"symbol,phase,bid,ask\nIBM,opening,1.50,2.50\nIBM,opening,1.50,2.20\n"
    checked = check(client, address, quotes, on_one_day="on")
    assert "Too wide under the draft: 0 of 2. Without it: 1" in part(checked, 'id="difference"', "</p>")
