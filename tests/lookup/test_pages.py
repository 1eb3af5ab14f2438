import csv
import re

import pytest
from django.utils.html import strip_tags

from circulars.models import ClassRecord
from core.actors import Machine
from core.changes import changing
from lookup.pages.box import split_box
from relief import actions
from tests.support import moment

pytestmark = pytest.mark.django_db


def text_of(response):
    assert response.status_code == 200
    return " ".join(strip_tags(response.content.decode().replace("><", "> <")).replace("&#x27;", "'").split())


def message_beside(response, field):
    return re.search(rf'id="{field}-error"[^>]*>([^<]*)', response.content.decode())[1]


@pytest.mark.parametrize(
    ("typed", "parts"),
    [
        ("kyak", ["kyak"]),
        ("KYAK 2", ["KYAK", "2"]),
        (" KYAK  $1.50 1,250.00", ["KYAK", "$1.50", "1,250.00"]),
        ("KYAK 1.50/2", ["KYAK", "1.50", "2"]),
        ("KYAK 1.50 x 2", ["KYAK", "1.50", "2"]),
        *[
            (f"KYAK 1.50{mark}2.40", ["KYAK", "1.50", "2.40"])
            for mark in ["-", " - ", "–", ", ", ",", ";", "/", " / ", "x", " X ", " @ ", " to ", "\t"]
        ],
        ("KYAK,1.50,2.40", ["KYAK", "1.50", "2.40"]),
        ("KYAK $1.50-$2.40", ["KYAK", "$1.50", "$2.40"]),
        ("KYAK 1.50-", ["KYAK", "1.50"]),
        ("KYAK 1.50 -2.40", ["KYAK", "1.50", "-2.40"]),
        ("SPX 1,500", ["SPX", "1,500"]),
        ("SPX 1,500, 1,510.50", ["SPX", "1,500", "1,510.50"]),
        ("SPX 1,500-1,510", ["SPX", "1,500", "1,510"]),
        ("SPX 1,500.00,1,510.00", ["SPX", "1,500.00", "1,510.00"]),
        ("SPX 1.500,25", ["SPX", "1.500,25"]),
        ("IBM 2013-04-20 C195, 3-4", ["IBM 2013-04-20 C195", "3", "4"]),
        ("BRK B 3", ["BRK B", "3"]),
        ("SPX   130316C01500000 3 4", ["SPX 130316C01500000", "3", "4"]),
        ("IBM 4/20/13 C195 3", ["IBM 4/20/13 C195", "3"]),
        ("IBM 4/20/13 C 195", ["IBM 4/20/13 C 195"]),
        ("KYAK NaN", ["KYAK", "NaN"]),
    ],
)
def test_the_box_is_split_into_symbol_bid_and_ask(typed, parts):
    assert list(split_box(typed).values()) == parts


def test_the_three_phases_stand_side_by_side(client):
    page = text_of(client.get("/", {"q": "kyak $1.50 2.40", "at": "Feb 1 2013"}))
    assert "Opening 08:30 $1.00 Widest ask $2.50 Complies Relief" in page
    assert "Open outcry 15:00 $0.50 Widest ask $2.00 Too wide" in page
    assert "Electronic 15:00 $5.00 Widest ask $6.50 Complies" in page


def test_a_link_can_carry_the_apis_parameters(client):
    response = client.get("/", {"symbol": "IBM", "bid": "1.50", "at": "2013-03-01", "breaker": "yes"})
    assert "Opening 08:30 $1.50" in text_of(response)
    assert '<option value="true" selected>In effect' in response.content.decode()


def test_every_example_has_an_answer(client):
    links = re.findall(r'<li><a href="(\?q=[^"]+)"', client.get("/").content.decode())
    assert len(links) >= 4
    for link in links:
        assert "Open outcry" in text_of(client.get("/" + link.replace("&amp;", "&")))


def test_a_symbol_with_no_bid_shows_its_whole_table_and_suggests_classes(client):
    page = text_of(client.get("/", {"q": "SPX", "at": "2013-03-01"}))
    assert "under $2 1.00 1.00 10.00" in page
    assert "over $200 24.00 24.00 24.00" in page
    assert "SPXW S&amp;P 500 Index" in page
    assert "KYAK Kayak" in text_of(client.get("/", {"q": "kayak"}))


@pytest.mark.parametrize(
    ("query", "field", "words"),
    [
        ({"q": "KYAK -1"}, "q", "Bid: “-1” is negative"),
        ({"q": "KYAK 1 2 3"}, "q", "too many parts"),
        ({"q": "KYAK 1,50"}, "q", "ambiguous"),
        ({"q": "KYAK 2/19/11"}, "q", "is a date"),
        ({"q": "KYAK 1.50 2013-02-01"}, "q", "is a date"),
        ({"q": "KYAK 02/19"}, "q", "is a date"),
        ({"q": "IBM KO 1 2"}, "q", "more than one symbol"),
        ({"q": "AGX, NUGT"}, "q", "more than one symbol"),
        ({"q": "IBM 131345C195 1"}, "q", "not a possible date"),
        ({"q": "<script> 1"}, "q", "“&lt;script&gt;” is not a symbol"),
        ({"q": "KYAK 1", "at": "2/30/2013"}, "at", "not a possible date"),
        ({"q": "KYAK 1", "strike": "1,5"}, "strike", "ambiguous"),
    ],
)
def test_a_mistake_gets_a_message_beside_its_field_and_no_figure(client, query, field, words):
    response = client.get("/", query)
    assert words in message_beside(response, field)
    assert "Widest ask" not in text_of(response)


@pytest.mark.parametrize("symbol", ["IBM US 04/20/13 C195 Equity", "IBM US Equity", "SPX Index", "BRK B"])
def test_a_symbol_of_several_words_is_not_taken_for_a_list(client, symbol):
    assert "Bid $1.50, ask $2.40" in text_of(
        client.get("/", {"q": f"{symbol} 1.50-2.40", "at": "2013-03-01"})
    )


def test_a_quote_that_may_be_a_day_says_how_it_was_read(client):
    assert "“12/24” is read as a bid and an ask" in client.get("/", {"q": "IBM 12/24"}).text


def test_only_an_ask_that_was_given_is_warned_of(client):
    assert "An ask of 0" not in client.get("/", {"q": "KYAK 0"}).text
    assert "An ask of 0" in client.get("/", {"q": "KYAK 0 0"}).text


@pytest.mark.parametrize("q", ["ZZZQ", "ZZZQ 1"])
def test_every_warning_comes_before_the_figures(client, q):
    before_figures = text_of(client.get("/", {"q": q, "at": "2013-03-02"})).partition("Open outcry")[0]
    assert "ZZZQ is not in the class directory" in before_figures
    assert "The market is closed" in before_figures


def test_a_class_pages_tables_carry_their_date(client):
    page = text_of(client.get("/classes/KYAK/?at=2013-02-01"))
    for heading in ("Near term widest quote", "LEAPS widest quote", "Price bands"):
        assert f"{heading} on Feb 1, 2013" in page
    assert client.get("/classes/IBM KO/").status_code == 404


@pytest.mark.parametrize("name", ["classes", "symbol"])
def test_the_relief_lists_filter_reads_a_list(client, name):
    assert set(listed(client, **{name: "KYAK UVXY"})) == {"KYAK", "UVXY"}
    assert set(listed(client, **{name: "KYAK 2/16/13 C35"})) == {"KYAK"}


def test_an_uncovered_date_says_so(client):
    assert "No circular on file covers June 1, 2009" in text_of(
        client.get("/", {"q": "IBM 1", "at": "2009-06-01"})
    )
    page = text_of(client.get("/", {"q": "IBM 1", "at": "2010-06-01"}))
    assert "Opening 08:30 $0.50" in page
    assert "The first, RG12-095, holds from July 13, 2012" in page


def test_the_class_page_has_tables_a_chart_and_each_change(client):
    response = client.get("/classes/kyak/?at=2013-02-01")
    assert "under $2 * 1.00 0.50 5.00" in text_of(response)
    assert 'class="relieved"' in response.content.decode()
    assert "Jan 31, 2013 RG13-018's relief begins" in text_of(response)
    index = text_of(client.get("/classes/NDX/"))
    assert "Jul 13, 2012 RG12-095 takes effect: APR in column 1. Read" in index
    assert "Jul 16, 2012 RG12-095 takes effect: OEPW in column 1; APR in column 1. Read" in index
    moved = (
        "Feb 25, 2011 RG11-035 takes effect: near term in column 2; LEAPS in column 2. Its figures change."
    )
    assert moved in text_of(client.get("/classes/RUT/"))
    assert "Feb 19, 2013 RG13-018 moves it: near term in column 2" in text_of(client.get("/classes/SPXPM/"))
    assert client.get("/classes/12345/").status_code == 404


def listed(client, **query):
    rows = csv.DictReader(client.get("/relief.csv", query).content.decode().splitlines())
    return {row["class"]: row for row in rows}


@pytest.mark.parametrize(
    ("day", "kyak", "uvxy"),
    [
        ("2012-08-17", "upcoming", "current"),
        ("2013-01-31", "current", "ended"),
        ("2013-02-16", "ended", "ended"),
    ],
)
def test_the_relief_list_sorts_classes_into_current_upcoming_and_ended(client, day, kyak, uvxy):
    rows = listed(client, at=day)
    assert (rows["KYAK"]["status"], rows["UVXY"]["status"]) == (kyak, uvxy)
    assert (rows["UVXY"]["last_day"], rows["UVXY"]["dpm"]) == ("2012-08-17", "Group One")


def test_the_relief_list_shows_a_withdrawal_and_nothing_private(
    client, clerk, approver, django_assert_num_queries
):
    with changing(Machine.OPERATOR) as change:
        ClassRecord.objects.create(symbol="XYZ", name="=1+1", **change.stamp())
    asked = {
        "classes": ["XYZ", "IBM"],
        "starts": "2013-03-04",
        "through": None,
        "explanation": "Secret",
        "firm": "Secret",
    }
    request = actions.submit(clerk, asked | {"terms": [{"phases": ["opening"], "multiple": "2"}]})
    actions.approve(approver, request.pk, 1)
    actions.withdraw(approver, request.pk, "Secret", moment("2013-03-05 10:15"), ["XYZ"])
    rows = listed(client, at="2013-03-06")
    assert [rows["XYZ"][name] for name in ("status", "withdrawn", "name")] == ["ended", "true", "'=1+1"]
    assert rows["IBM"]["status"] == "current"
    with django_assert_num_queries(1):
        page = text_of(client.get("/relief/?at=2013-03-06"))
    assert "Mar 5, 2013, 10:15 CT Ended early" in page
    assert not re.search("Secret|clerk|approver", page)


def test_each_phases_steps_end_in_its_figure_when_the_underlying_sets_it(client):
    query = {"q": "IBM130420C195 1", "at": "2013-03-01", "underlying_bid": "200", "underlying_ask": "207"}
    assert text_of(client.get("/", query)).count("becomes the limit. RG13-018, below the table $7.00") == 3


def test_a_moment_can_be_typed_as_people_say_it(client, clock):
    assert "Mar 6, 2040 ·" in client.get("/", {"q": "IBM 1.50", "at": "tomorrow 09:00"}).text
