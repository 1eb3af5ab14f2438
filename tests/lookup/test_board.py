"""The board. MIAX and EMERALD allow $5, ISE has tiers at the opening, and CBOE has RG13-018."""

import csv
import html
import io
import random
import re
from decimal import Decimal
from itertools import islice, product
from string import ascii_uppercase

import fastexcel
import pytest

from lookup.pages.board import table
from relief import actions
from relief.actions.breakers import record_breaker
from tests.circulars import samples
from tests.exchanges import flat_circular, put_on_file, tiered_circular
from tests.lookup.gaps.notices import ALERT, Q1, change, unstated, wide
from tests.relief.support import grant
from tests.support import moment

ALL_FOUR = "CBOE,EMERALD,ISE,MIAX"
RECENT = {"issued": "2040-01-03"}


@pytest.fixture
def publish(clock, clerk, approver):
    """Publishes a notice. It is 10:00 in Chicago on Monday, March 5, 2040, and MIAX has its list."""
    put_on_file(
        flat_circular("MIAX", **RECENT), flat_circular("EMERALD", **RECENT), tiered_circular("ISE", **RECENT)
    )
    samples.publish(clerk, approver, Q1)
    clock("2040-03-05 10:00")
    return lambda data: samples.publish(clerk, approver, data)


@pytest.fixture
def builds(monkeypatch):
    """A list that grows by one for each board that is worked out."""
    built = []
    board = table.Board
    monkeypatch.setattr(table, "Board", lambda *args: built.append(args) or board(*args))
    return built


def words(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def cells(response, symbol):
    """A class's cells as HTML, by their labels."""
    assert response.status_code == 200
    row = re.search(rf'<tr id="class-{symbol}">(.*?)</tr>', response.text, re.DOTALL)[1]
    found = dict(re.findall(r'<td[^>]* data-label="(.*?)">(.*?)</td>', row))
    found["Class"] = re.search("<th.*?</th>", row)[0]
    found["Tightest"] = re.search('<td class="tightest">(.*?)</td>', row)[1]
    return found


def board_row(client, symbol, exchanges=ALL_FOUR, **query):
    response = client.get("/board/", {"classes": symbol, "exchanges": exchanges, **query})
    return {label: words(cell) for label, cell in cells(response, symbol).items()}


def link_in(markup, attribute="href"):
    return html.unescape(re.search(rf'{attribute}="(.*?)"', markup)[1])


def many_symbols(count):
    return ["Z" + "".join(letters) for letters in islice(product(ascii_uppercase, repeat=3), count)]


def test_a_row_has_each_limit_the_tightest_and_the_relief(publish, client):
    row = board_row(client, "IBM", phase="opening", bid="1.50")
    assert row["CBOE"] == "0.50 Old circular"
    assert (row["EMERALD"], row["ISE"], row["MIAX"]) == ("5.00", "0.75", "10.00 Relief")
    assert row["Tightest"] == "0.50 CBOE Old circular"
    # The list ends at midnight in New York, which is 23:00 on the page's clock.
    assert row["On relief"] == "MIAX: through Mar 30, 2040"
    assert row["By the next open"] == ""
    assert board_row(client, "IBM", "MIAX,EMERALD")["Tightest"] == "5.00 EMERALD"


def test_with_no_bid_a_limit_that_depends_on_it_is_a_range(publish, client):
    put_on_file(flat_circular("NARROW", width="1", **RECENT))
    row = board_row(client, "KO", "ISE,NARROW", phase="opening")
    assert (row["ISE"], row["NARROW"]) == ("0.75–3.00", "1.00")
    assert row["Tightest"] == "0.75–1.00 Varies by bid"


def test_no_circular_is_neither_the_tightest_nor_no_limit(publish, client):
    row = board_row(client, "KO", "ISE,MIAX", phase="reopening", leaps="true")
    assert (row["ISE"], row["MIAX"]) == ("No limit", "No circular")
    assert row["Tightest"] == "No limit ISE Leaves out MIAX"
    assert board_row(client, "KO", "ISE,MIAX", phase="open_outcry")["Tightest"] == "No circular"


def test_doubt_stands_beside_the_figure(publish, client):
    publish(ALERT)
    assert board_row(client, "AGQ", "MIAX")["MIAX"] == "10.00 Relief Relief not on file"
    assert board_row(client, "QQZZ")["Class"] == "QQZZ Not in the directory"
    lapsed = board_row(client, "IBM", "MIAX", at="2040-04-02")
    assert (lapsed["MIAX"], lapsed["Tightest"]) == ("5.00 List lapsed", "5.00 MIAX List lapsed")
    # EMERALD's $5 is certain, whatever MIAX's next list says.
    assert board_row(client, "IBM", "MIAX,EMERALD", at="2040-04-02")["Tightest"] == "5.00 All alike"
    page = client.get("/board/?classes=IBM,KO&exchanges=MIAX&at=2040-04-02").text
    assert "MIAX: The relief list ended on March 30, 2040 with IBM on it" in page


def test_what_changes_by_the_next_open(publish, client, clock, clerk, approver):
    publish(change("C1", "2040-03-06", wide("20", "KO")))
    publish(change("C2", "2040-03-07", wide("20", "GE")))
    assert board_row(client, "KO")["By the next open"] == "MIAX: 5.00 → 20.00 at the open"
    assert board_row(client, "GE")["By the next open"] == ""
    grant(clerk, approver, classes=["AAPL"], starts="2040-03-05 13:00", through="2040-03-05")
    assert board_row(client, "AAPL", phase="opening", bid="1")["By the next open"] == (
        "CBOE: 0.50 → 1.00 from Mar 5, 2040, 13:00 CT CBOE: 1.00 → 0.50 at the open"
    )
    # The next open is past Good Friday and the weekend.
    clock("2040-03-29 14:00")
    assert board_row(client, "IBM")["By the next open"] == "MIAX: 10.00 → 5.00 (list lapsed) at the open"


def test_a_doubt_that_ends_is_no_change(publish, client):
    publish(ALERT | {"relief": [unstated("GE", through="2040-03-05")]})
    row = board_row(client, "GE", "MIAX")
    assert (row["MIAX"], row["By the next open"]) == ("5.00 Relief not on file", "")


def test_relief_in_another_phase_and_a_breaker_are_told(publish, client, clerk, approver):
    grant(clerk, approver, classes=["KO"], through="2040-03-05")
    row = board_row(client, "KO", "CBOE")
    assert row["On relief"] == "CBOE: only at the opening, near term and LEAPS, through Mar 5, 2040"
    assert row["By the next open"].startswith("CBOE: relief (at the opening, near term and LEAPS) ends")
    record_breaker(clerk, "GE", moment("2040-03-05 09:00"))
    row = board_row(client, "GE", phase="opening", bid="1")
    assert row["CBOE"] == "1.50 Breaker Old circular"
    assert row["On relief"] == "CBOE: short sale breaker through Mar 6, 2040"


def test_every_figure_is_that_of_the_api(publish, client, clerk, approver):
    publish(ALERT)
    grant(clerk, approver, classes=["IBM", "SPX"], through="2040-03")
    record_breaker(clerk, "KO", moment("2040-03-05 09:00"))
    symbols = ["IBM", "KO", "SPX", "SPXW", "AGQ", "AZO1", "SNDK", "SDS", "QQZZ"]
    chance = random.Random(25)
    for _ in range(12):
        asked = {
            "phase": chance.choice(["opening", "open_outcry", "electronic", "reopening"]),
            "leaps": chance.choice(["true", "false"]),
            "at": chance.choice(["", "2040-03-06", "2040-04-02T09:45:00-05:00", "2013-02-01", "2008-01-02"]),
        }
        query = asked | {"classes": ",".join(symbols), "exchanges": ALL_FOUR}
        bid = chance.choice(["0", "1.9999", "2", "5", "5.01", "20", "250"])
        page = client.get("/board/", query | {"bid": bid})
        every_bid = list(csv.DictReader(io.StringIO(client.get("/board.csv", query).text)))
        for symbol in symbols:
            lines = [line for line in every_bid if line["symbol"] == symbol]
            line = [each for each in lines if Decimal(each["min_bid"]) <= Decimal(bid)][-1]
            shown = cells(page, symbol)
            expected = {}
            widths = []
            for code in ALL_FOUR.split(","):
                answer = client.get(
                    "/api/v1/width/", asked | {"symbol": symbol, "bid": bid, "exchange": code}
                )
                expected[code] = "No circular"
                if answer.status_code == 200:
                    data = answer.json()
                    expected[code] = "No limit" if data["no_limit"] else data["max_width"]
                    widths.append((Decimal(data["max_width"]), expected[code]))
                    codes = {each["code"] for each in data["warnings"]}
                    assert ("List lapsed" in shown[code]) == ("list_lapsed" in codes)
                    assert ("not on file" in shown[code]) == ("relief_not_on_file" in codes)
                    assert ("Old circular" in shown[code]) == ("old_circular" in codes)
                assert line[code] == expected[code]
            expected["Tightest"] = min(widths, default=(0, "No circular"))[1]
            assert line["tightest"] == expected["Tightest"]
            assert {label: words(shown[label].partition("</a>")[0]) for label in expected} == expected


def test_a_figure_links_to_the_lookup_of_the_same_instant(publish, client):
    publish(change("C1", "2040-03-06", wide("20", "KO")))
    # At 23:30 in Chicago, MIAX's next day has begun.
    query = {"classes": "KO", "phase": "opening", "bid": "3", "leaps": "true", "at": "today 23:30"}
    shown = cells(client.get("/board/", query), "KO")
    assert words(shown["MIAX"]) == "20.00 Relief"
    lookup = words(client.get(link_in(shown["MIAX"])).text)
    assert "LEAPS" in lookup
    assert "$20.00 Widest ask $23.00" in lookup


def test_a_paste_leads_to_a_short_address(publish, client):
    pasted = "Symbol\tName\r\nibm\tInternational Business Machines\r\nKO\tCoca-Cola\r\nIBM\tAgain"
    sent = {"classes": pasted, "exchanges": ["MIAX", "ISE"], "phase": "electronic", "leaps": "false"}
    response = client.post("/board/", sent | {"bid": "", "at": "tomorrow"})
    assert response["Location"] == "/board/?classes=IBM,KO&exchanges=ISE,MIAX&at=tomorrow"
    assert "At Mar 6, 2040, 15:00 CT, not now" in client.get(response["Location"]).text
    assert set(cells(client.get("/board/?classes=KO+IBM"), "IBM")) >= {"ISE", "MIAX"}
    assert "CBOE" not in cells(client.get("/board/?classes=IBM"), "IBM")


def test_now_is_this_moment(publish, client):
    assert "As of Mar 5, 2040, 10:00 CT" in client.get("/board/?classes=IBM&at=now").text


def test_a_thousand_classes_fit_in_an_address_and_its_feed(publish, client):
    symbols = many_symbols(1001)
    address = client.post("/board/", {"classes": "\n".join(symbols[1:]), "exchanges": "MIAX"})["Location"]
    assert len(address) < 5_100
    page = client.get(address).text
    assert page.count('<tr id="class-') == 1000
    assert client.get(link_in(re.search("<a [^>]*>Atom feed", page)[0])).status_code == 200
    assert "up to 1,000 classes, in" in client.get("/board/", {"classes": ",".join(symbols)}).text


@pytest.mark.parametrize(
    ("sent", "message"),
    [
        ({"classes": "IBM <b>"}, "Not a symbol: “<b>”"),
        ({"classes": " "}, "Give at least one class"),
        ({"exchanges": []}, "Tick at least one exchange"),
        ({"exchanges": "MAIX"}, "“MAIX” is not an exchange on file"),
        ({"bid": "cheap"}, "“cheap”"),
        ({"at": "someday"}, "“someday”"),
    ],
)
def test_a_mistake_is_named_and_what_was_typed_stays(publish, client, sent, message):
    sent = {"classes": "ibm  ko", "exchanges": "MIAX"} | sent
    page = client.post("/board/", sent).text
    assert message in words(page)
    assert f"{html.escape(sent['classes'])}</textarea>" in page
    assert 'id="board"' not in page
    if sent["exchanges"]:
        assert client.get("/board.csv", sent).status_code == 400


def test_a_desk_whose_exchange_is_not_on_file_yet_says_so(client, db, settings):
    settings.WIDTHDESK_EXCHANGE = "MIAX"
    assert "MIAX is not on file yet" in client.get("/board/?classes=IBM").text
    assert "is not an exchange on file" in client.get("/board/?classes=IBM&exchanges=all").text


def test_known_at_leaves_out_what_was_recorded_later(publish, client):
    publish(change("C1", "2040-03-05", wide("20", "KO")))
    assert board_row(client, "KO", known_at="2040-03-05 09:00")["MIAX"] == "5.00"
    assert board_row(client, "KO", at="2040-03-05 09:00")["MIAX"] == "20.00 Relief"


def test_an_unchanged_board_is_not_worked_out_again(publish, client, clock, builds):
    query = "?classes=IBM,KO&exchanges=MIAX"
    update = link_in(client.get(f"/board/{query}").text, "data-update")
    clock("2040-03-05 14:00")
    assert "As of Mar 5, 2040, 14:00 CT" in client.get(f"/board/{query}").text
    client.get(f"/board.xlsx{query}")
    assert len(builds) == 1
    for symbol in many_symbols(table.BOARDS_KEPT):
        client.get("/board/", {"classes": symbol})
    builds.clear()
    assert client.get(update).status_code == 204
    assert not builds
    publish(change("C1", "2040-03-05", wide("20", "KO")))
    assert words(cells(client.get(update), "KO")["MIAX"]) == "20.00 Relief"
    assert len(builds) == 1


def test_a_board_changes_when_only_time_passes(publish, client, clock, clerk, approver):
    granted = grant(clerk, approver, classes=["KO"])
    actions.withdraw(approver, granted.pk, "Calm again", at="2040-03-05 11:15")
    page = client.get("/board/?classes=KO&exchanges=CBOE&phase=opening&bid=1")
    assert words(cells(page, "KO")["On relief"]) == "CBOE: until Mar 5, 2040, 11:15 CT"
    update = link_in(page.text, "data-update")
    clock("2040-03-05 11:14")
    assert client.get(update).status_code == 204
    clock("2040-03-05 11:15")
    assert words(cells(client.get(update), "KO")["CBOE"]) == "0.50 Old circular"

    update = link_in(client.get("/board/?classes=KO&at=tomorrow").text, "data-update")
    assert client.get(update).status_code == 204
    clock("2040-03-06 00:01")
    assert "At Mar 7, 2040" in client.get(update).text


def test_the_spreadsheet_has_numbers_and_the_warnings(publish, client):
    query = "classes=IBM,QQZZ&exchanges=CBOE,MIAX&phase=opening&bid=1.5&at=2040-04-02"
    workbook = fastexcel.read_excel(client.get(f"/board.xlsx?{query}").content)
    ibm, unknown = workbook.load_sheet(0).to_polars().rows(named=True)
    assert [ibm[name] for name in ("min_bid", "tightest", "set_by", "CBOE", "MIAX")] == [
        1.5,
        0.5,
        "CBOE",
        0.5,
        5,
    ]
    assert ibm["warnings"] == "CBOE: old circular; MIAX: list lapsed"
    assert ibm["at"] == "2040-04-02T08:30:00-05:00"
    assert unknown["warnings"].startswith("Not in the directory")


def test_the_feed_has_only_the_boards_classes_and_exchanges(publish, client):
    publish(change("MINE", "2040-03-06", wide("20", "KO")))
    publish(change("OTHER-CLASS", "2040-03-06", wide("20", "GE")))
    publish(
        change("OTHER-EXCHANGE", "2040-03-06", wide("20", "KO", through="2040-03-30"), exchange="EMERALD")
    )
    page = client.get("/board/?classes=KO&exchanges=ISE,MIAX").text
    feed = client.get(link_in(re.search('<link rel="alternate".*', page)[0])).text
    assert "What changed on ISE and MIAX for KO" in feed
    assert "MINE" in feed
    assert "OTHER-" not in feed
    assert client.get("/changes.atom?exchanges=MAIX").status_code == 400
