"""The page and the feed of what changed."""

import html
import re
from datetime import date, timedelta
from xml.etree import ElementTree

import pytest
from django.utils import timezone

from circulars.actions.reference import set_closure
from core.actors import Machine
from core.changes import changing
from core.models import Event
from core.rulebooks import current_rulebook
from lookup.pages.changes import reading
from relief import actions
from relief.actions.expiry import record_endings
from relief.breakers import record_breaker_facts
from tests.exchanges import AGX_AT_20, QUOTED, STORMY_DAY, notice
from tests.lookup.test_exchange_pages import links, part
from tests.support import moment
from widthdesk.engine.facts import Breaker, Facts

pytestmark = pytest.mark.django_db

ATOM = {"": "http://www.w3.org/2005/Atom"}
BUNDLED = [f"RG{number} is published" for number in ("13-018", "12-102", "12-095", "11-035", "09-145")]


def feed(client, **query):
    response = client.get("/changes.atom", query)
    assert response["Content-Type"].startswith("application/atom+xml")
    return ElementTree.fromstring(response.content)


def entries(client, field, **query):
    return [entry.findtext(field, namespaces=ATOM) for entry in feed(client, **query).findall("entry", ATOM)]


def titles(client, **query):
    """Those of the page, which the feed must share."""
    shown = [change.title for change in client.get("/changes/", query).context["page"].changes]
    assert [
        title.partition(": ")[2] if query.get("exchange") == "all" else title
        for title in entries(client, "title", **query)
    ] == shown
    return shown


def words(client, **query):
    # Where a link ends, `part` leaves a space.
    return re.sub(r" ([,.:])", r"\1", part(client.get("/changes/", query), "main id", "</main>"))


def test_each_exchange_has_its_own_changes_and_a_notice_is_one(client, exchange_desk):
    exchange_desk.miax()
    tiers = {
        "classes": ["AZO"],
        "terms": [{"phases": QUOTED, "width": "40"}],
        "exchanges": ["MIAX", "EMERALD"],
    }
    exchange_desk.publish(notice("MIAX", "2026-08", AGX_AT_20 | {"classes": ["BKNG"]}, AGX_AT_20 | tiers))

    assert titles(client) == BUNDLED
    notices = [f"Notice 2026-{number}" for number in ("08", "03-03", "07")]
    assert titles(client, exchange="MIAX") == [
        *(f"{name} is published" for name in [*notices, "BASE-1"]),
        "MIAX Options is added",
    ]
    assert titles(client, exchange="EMERALD")[:3] == [f"Relief in {name} is granted" for name in notices]
    assert "BKNG" not in words(client, exchange="EMERALD")
    assert len(titles(client, exchange="all")) == 3 + 4 + 5
    assert (
        "Notice 2026-08 is published MIAX EMERALD "
        "For BKNG on MIAX, from January 28, 2026 through March 31, 2026: "
        "$20.00 wide at the opening and electronically, near term and LEAPS For AZO on MIAX and EMERALD, from"
    ) in words(client, exchange="all")
    assert words(client, exchange="all").count("AZO") == 1
    assert "/circulars/2026-08/?exchange=MIAX" in links(client.get("/changes/", {"exchange": "EMERALD"}))
    assert "Jan 30, 2013 00:00 CT RG13-018 is published It sets widths from" in words(client)
    ids = [entries(client, "id", exchange=code) for code in ("all", "MIAX", "EMERALD")]
    assert ids[0][0] == ids[1][0] == ids[2][0]
    assert len(set(ids[0])) == len(ids[0])


def test_classes_narrow_the_changes_in_any_spelling(client, exchange_desk, approver):
    exchange_desk.add("MIAX")
    exchange_desk.publish(notice("MIAX", "N-1", AGX_AT_20 | {"classes": ["SPX", "BRKB"]}))
    every = exchange_desk.grant(
        **STORMY_DAY,
        exchanges=["MIAX"],
        except_classes=["SPX"],
    )["id"]
    actions.withdraw(approver, every, "Secret", moment("2026-03-03 10:15"), ["IBM"])
    record_endings()

    def about(classes):
        return set(titles(client, exchange="MIAX", classes=classes)) - {"MIAX Options is added"}

    granted, withdrawn, expired = (
        f"Relief {every} {verb}" for verb in ("is granted", "is withdrawn", "has expired")
    )
    in_notice = {"Notice N-1 is published", "Relief in Notice N-1 has expired"}
    assert about("^spxw") == in_notice
    assert about("ibm") == {granted, withdrawn}
    assert about("AAPL") == {granted, expired}
    assert about("aapl; brk.b") == in_notice | {granted, expired}
    assert titles(client, classes="AAPL") == BUNDLED
    page = words(client, exchange="MIAX")
    assert f"Relief {every} ends for IBM: it runs until March 3, 2026 at 11:15 ET." in page
    assert "For all classes except SPX, from March 3, 2026" in page
    assert not re.search("Secret|Volatile|clerk|approver", page)


def test_the_filters_carry_over_to_the_feed_and_a_bad_one_is_named(client, exchange_desk):
    exchange_desk.add("MIAX")
    query = "?exchange=MIAX&classes=BRKB%2CIBM"
    page = client.get("/changes/", {"exchange": "miax", "classes": "brk.b ibm"}).text
    assert html.unescape(re.search(r'rel="alternate"[^>]*href="([^"]+)', page)[1]) == f"/changes.atom{query}"
    own = {
        each.get("href") for each in feed(client, exchange="MIAX", classes="BRKB,IBM").findall("link", ATOM)
    }
    assert own == {f"http://testserver/changes/{query}", f"http://testserver/changes.atom{query}"}
    assert "Not a symbol: “12”" in words(client, classes="IBM 12")
    assert client.get("/changes.atom", {"classes": "12"}).status_code == 400


def record_breakers(*symbols):
    with changing(Machine.OPERATOR) as change:
        breakers = [
            Breaker(-n, each, moment("2026-03-03 10:00"), change.now) for n, each in enumerate(symbols)
        ]
        record_breaker_facts(change, Facts(breakers=breakers), "")


def test_a_days_breakers_are_one_line(client):
    record_breakers(*(f"A{chr(65 + n // 26)}{chr(65 + n % 26)}" for n in range(300)))
    before = entries(client, "id")
    record_breakers("IBM")
    assert titles(client) == ["301 short sale breakers are recorded", *BUNDLED]
    assert entries(client, "id") == before
    assert "For IBM: it was triggered on March 3, 2026 at 10:00 CT, and runs through March 4, 2026." in words(
        client, classes="IBM"
    )
    assert titles(client, classes="AAPL") == BUNDLED


def test_old_and_unknown_events_are_shown_and_text_stays_text(client, clerk):
    old = {"classes": ["IBM"], "all_classes": False, "starts": "2013-03-04T00:00:00-06:00", "through": None}
    old |= {"terms": [{"phases": ["opening"], "series": "all", "multiple": "2"}], "circular": None}
    for kind, subject, data in [
        ("relief.approved", 900, old),
        ("class.changed", "XYZ", {"name": "<i>X</i>\uffff & Co", "is": "a stock"}),
        ("root.changed", "SPXW", {"is": "a root of SPX"}),
        ("reference.changed", "directory", {"classes": 1200}),
        ("database.restored", "backup", {"made_at": "2026-01-01"}),
        ("breaker.rescinded", "IBM", {}),
        ("closure.removed", "2026-03-05", {"closed": False}),
        ("moon.rose", "<b>", {"detail": "Secret"}),
    ]:
        with changing(Machine.OPERATOR) as change:
            change.announce(kind, subject, data)
    set_closure(clerk, date(2026, 3, 6), "<script>alert(1)</script>")

    assert titles(client)[:2] == ["The market is closed on March 6, 2026", "Another change: moon.rose <b>"]
    assert len(titles(client)) == 9 + 5
    assert "For IBM, from March 4, 2013 until withdrawn: 2x at the opening" in words(client)
    assert "SPXW changes in the class directory" in titles(client, classes="SPX")
    summaries = "".join(entries(client, "summary"))
    assert '<a href="http://testserver/classes/IBM/">IBM</a>' in summaries
    assert "&lt;script&gt;alert(1)" in summaries
    assert not re.search("<script>alert|<i>|<b>|Secret", summaries + client.get("/changes/").text)


@pytest.mark.parametrize("most_ids", [reading.MOST_IDS, 3])
def test_paging_shows_each_change_once_and_whole(
    client, monkeypatch, django_assert_max_num_queries, most_ids
):
    monkeypatch.setattr(reading, "MOST_IDS", most_ids)
    start = timezone.now()
    Event.objects.bulk_create(
        Event(kind="moon.rose", subject=day, recorded_at=start + timedelta(days=day), revision=0)
        for day in range(50)
    )
    current_rulebook()
    shown, query = [], {}
    while query is not None:
        with django_assert_max_num_queries(8):
            page = client.get("/changes/", query).context["page"]
        assert len(page.changes) <= min(reading.CHANGES_A_PAGE, most_ids + 1)
        shown += [change.title for change in page.changes]
        query = page.older and {"before": page.older}
    assert shown == [*(f"Another change: moon.rose {day}" for day in reversed(range(50))), *BUNDLED]
