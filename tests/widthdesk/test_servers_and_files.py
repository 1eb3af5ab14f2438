"""`connect`, `refreshed`, `save` and `load`, and the route that they read."""

import doctest
import json
from decimal import Decimal

import pytest
from django.db import transaction

import widthdesk
from circulars.actions.reference import classify, propose_root, set_closure
from lookup.api.views.feeds import RULEBOOK_PARAMETERS
from relief import actions
from relief.actions.breakers import record_breaker, rescind_breaker
from tests.circulars.samples import approve_proposal, publish, successor_data
from tests.exchanges import percent_circular
from tests.processes import free_port
from tests.relief.support import asked, grant
from tests.support import ROOT, moment
from widthdesk.values.listings import Listing, RootAssignment

ROUTE = "/api/v1/rulebook/"
# What `one_of_everything` leads to, by RG13-018's table: the width at the opening for a bid of 1.
WIDTHS = [
    ("IBM", "2013-03-05 10:00", "1.00"),
    ("AAPL", "2013-03-06 10:00", "0.50"),
    ("KO", "2013-03-06 09:00", "1.50"),
    ("KO", "2013-03-06 11:00", "0.50"),
    ("SVXY", "2013-03-05 10:00", "10.00"),
    ("SPXX", "2013-03-05 10:00", "1.00"),
    ("GE", "2014-01-06 10:00", "0.60"),
]


def one_of_everything(clerk, approver):
    granted = grant(
        clerk, approver, classes=["IBM", "AAPL"], starts="2013-03-04", through="2013-03", firm="Secret"
    )
    actions.withdraw(approver, granted.pk, "Secret", at="2013-03-06", classes=["AAPL"])
    breaker, _ = record_breaker(clerk, "KO", moment("2013-03-04 10:00"))
    set_closure(clerk, moment("2013-03-05").date(), "A storm")
    rescind_breaker(clerk, breaker.pk, "Secret", moment("2013-03-06 10:00"))
    approve_proposal(approver, classify(clerk, "SVXY", Listing(group="UltraShort"), "Secret").pk, 1)
    approve_proposal(approver, propose_root(clerk, "SPXX", RootAssignment("SPX"), "Secret").pk, 1)
    publish(clerk, approver, successor_data())


def widths(book):
    return [
        (symbol, at, str(book.width(symbol, 1, phase="opening", at=at).max_width)) for symbol, at, _ in WIDTHS
    ]


def test_the_examples_in_the_manual_hold(live_server, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs/library.md").read_text().replace("http://127.0.0.1:8000", live_server.url)
    results = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, {}, "library.md", None, 0)
    )
    assert results.attempted and not results.failed


def test_a_book_follows_its_server_and_survives_a_file(live_server, clerk, approver, tmp_path):
    first = widthdesk.connect(live_server.url + "/api/v1/")
    first.save(tmp_path / "first.json")
    one_of_everything(clerk, approver)
    later = first.refreshed()
    later.save(tmp_path / "later.json")
    loaded = [widthdesk.load(tmp_path / "first.json").refreshed(), widthdesk.load(tmp_path / "later.json")]
    for book in [later, widthdesk.connect(live_server.url), *loaded]:
        assert widths(book) == WIDTHS
        assert book.refreshed() is book
    assert first.width("IBM", 1, phase="opening", at="2013-03-05").max_width == Decimal("0.50")


def test_a_book_asks_for_the_latest_version_unless_the_server_is_too_old(
    live_server, exchange_desk, monkeypatch
):
    exchange_desk.add("X")
    exchange_desk.publish(percent_circular("X"))
    assert widthdesk.connect(live_server.url).apr("IBM", 4, exchange="X", at="2026-03-03").apr == 8

    monkeypatch.delitem(RULEBOOK_PARAMETERS, "version")
    assert widthdesk.connect(live_server.url).width("IBM", 1, phase="opening").max_width == Decimal("0.50")


def test_a_book_from_before_a_restore_is_replaced_whole(live_server, client, clerk, approver, tmp_path):
    with transaction.atomic():
        grant(clerk, approver, classes=["IBM"])
        lost = client.get(ROUTE).json() | {"source": live_server.url}
        transaction.set_rollback(True)
    (tmp_path / "lost.json").write_text(json.dumps(lost))

    def relieved():
        book = widthdesk.load(tmp_path / "lost.json").refreshed()
        return [
            each for each in ("IBM", "KO", "GE") if book.width(each, 1, phase="opening").set_by == "relief"
        ]

    # The server is behind the book, level with it, and then ahead.
    assert relieved() == []
    grant(clerk, approver, classes=["KO"])
    assert relieved() == ["KO"]
    grant(clerk, approver, classes=["GE"])
    assert relieved() == ["KO", "GE"]


def test_the_route_gives_only_what_is_new_and_nothing_private(client, clerk, approver):
    revision = client.get(ROUTE).json()["revision"]
    actions.submit(clerk, asked(classes=["WAITS"]))
    grant(clerk, approver)
    new = client.get(ROUTE, {"after": revision}).json()
    assert {kind: len(facts) for kind, facts in new["facts"].items() if facts} == {"grants": 1}
    one_of_everything(clerk, approver)
    for private in ("Secret", "Takeover", "clerk", "approver", "WAITS"):
        assert private not in client.get(ROUTE).text


def test_the_bundled_book_has_the_facts_of_a_new_database(client, db, tmp_path):
    widthdesk.bundled().save(tmp_path / "bundled.json")
    saved, served = (
        json.loads((tmp_path / "bundled.json").read_text())["facts"],
        client.get(ROUTE).json()["facts"],
    )
    # A test database's ids need not start at 1.
    for each in saved["grants"] + served["grants"]:
        del each["id"]
    assert saved == served


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("tests/config/released/rulebook-*.json")), ids=lambda path: path.name
)
def test_a_rulebook_that_a_release_saved_still_gives_its_answers(path):
    assert widths(widthdesk.load(path)) == WIDTHS


def test_the_second_format_keeps_its_exchanges():
    book = widthdesk.load(ROOT / "tests/config/released/rulebook-2.json")
    assert book.width("AGX", 250, at="2026-03-03", exchange="MIAX").max_width == 40
    assert book.width("AGX", 250, at="2026-03-03", leaps=True, exchange="ISE").no_limit


def test_the_third_format_keeps_its_percentage():
    book = widthdesk.load(ROOT / "tests/config/released/rulebook-3.json")
    assert book.apr("IBM", 4, 11, at="2026-03-03", exchange="MIAX").apr == Decimal("7.50")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"rescissions":[]}}', "", "is cut short"),
        ('"widthdesk rulebook"', '"other"', "is not a rulebook"),
        ('"version":1', '"version":4', "needs a later widthdesk"),
        ('"after":0', '"after":3', "only what came after revision 3"),
        ('"breakers":[]', '"breakers":[],"halts":[]', "“halts” is not a field"),
        ('"closed":true', '"closed":"no"', "is damaged"),
        ('"multiple":"2"', '"multiple":"-2"', "is damaged"),
    ],
)
def test_a_file_that_is_not_a_whole_rulebook_is_refused(tmp_path, old, new, words):
    path = tmp_path / "rules.json"
    widthdesk.bundled().save(path)
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(widthdesk.BadInput, match=words):
        widthdesk.load(path)


def test_an_address_that_serves_no_rules_is_named(live_server):
    with pytest.raises(ConnectionError, match="can't be reached"):
        widthdesk.connect(f"http://127.0.0.1:{free_port()}")
    with pytest.raises(ConnectionError, match="answered 404"):
        widthdesk.connect(f"{live_server.url}/elsewhere")
    with pytest.raises(widthdesk.BadInput, match="not a server's address"):
        widthdesk.connect("rules.json")
