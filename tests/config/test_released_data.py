"""Backups made by released versions. Each holds 2x opening relief for IBM and AAPL from March 4, 2013,
its withdrawal for AAPL on March 6 at 10:15, and a breaker on IBM on March 7.
From schema 2 on they hold the exchanges in docs/examples too,
from schema 3 on a backdated breaker on KO, from schema 4 on a percentage APR on MIAX,
from schema 5 on a rollover of MIAX's list that removes NUGT,
and from schema 6 on three mails: for KO, published and teaching a passage; for GE, pending; and a listing."""

import json
from pathlib import Path

import pytest

from circulars.models import Arrival, Draft, TaughtPassage
from core.models import Event, User
from tests import asking
from tests.config.test_first_use import start
from tests.exchanges import ExchangeDesk, notice

pytestmark = pytest.mark.processes
RELEASED = Path(__file__).parent / "released"
OLDEST, *BETWEEN, NEWEST = sorted(RELEASED.glob("*.gz"))
# At the opening, in every backup: symbol, day and width.
WIDTHS = [("AAPL", "2013-03-06", "1.00"), ("AAPL", "2013-03-07", "0.50"), ("IBM", "2013-03-08", "3.00")]


# An earlier schema is always upgraded in a new home, so the tests below take the same path for those between.
@pytest.mark.parametrize(
    "backup",
    [OLDEST, *(pytest.param(each, marks=pytest.mark.long) for each in BETWEEN), NEWEST],
    ids=lambda path: path.name,
)
def test_what_a_release_stored_still_gives_its_answers(tmp_path, backup):
    def run(*arguments):
        process = start(tmp_path, *arguments)
        output, errors = process.communicate()
        assert process.returncode == 0, errors
        return output

    run("restore", backup)
    for symbol, day, width in WIDTHS:
        answer = json.loads(run("width", symbol, "1.50", "--phase", "opening", "--at", day, "--json"))
        assert answer["max_width"] == width, (symbol, day)


def restore(name):
    """Restores a backup over the test's database, and checks the widths that every backup gives."""
    asking.run("restore", RELEASED / name, "--replace")
    for symbol, day, width in WIDTHS:
        assert asking.width(symbol, at=day, bid="1.50") == width, (symbol, day)


@pytest.mark.django_db(transaction=True)
def test_the_first_schema_opens_as_cboes_over_a_desk_in_use(exchange_desk, api):
    exchange_desk.miax()
    restore("schema-1.jsonl.gz")
    assert [each["code"] for each in api().get("/api/v1/exchanges/").json()["results"]] == ["CBOE"]
    assert set(Event.objects.exclude(exchange="CBOE").values_list("kind", "exchange")) == {
        ("breaker.triggered", ""),
        ("database.restored", ""),
    }
    assert asking.width("AAPL", at="2013-03-06") == "1.00"


@pytest.mark.django_db(transaction=True)
def test_the_second_schema_keeps_its_exchanges():
    restore("schema-2.jsonl.gz")
    assert asking.width("AGX", at="2026-03-03", exchange="MIAX") == "40.00"
    assert asking.width("AZO", at="2024-08-05", exchange="ISE") == "3.00"


@pytest.mark.django_db(transaction=True)
def test_the_third_schema_keeps_what_awaits_a_countersignature(api):
    restore("schema-3.jsonl.gz")
    client = api(User.objects.create_user("night-approver", role="approver"))
    [item] = [
        each for each in client.get("/api/v1/decisions/").json()["results"] if each["kind"] == "breaker"
    ]
    assert (item["status"], asking.width("KO")) == ("to_countersign", "1.50")
    client.post(item["reject_url"], {"reason": "Not so"})
    assert asking.width("KO") == "0.50"


@pytest.mark.django_db(transaction=True)
def test_the_fourth_schema_keeps_its_percentage():
    restore("schema-4.jsonl.gz")
    assert asking.ask("IBM", "2026-03-03", "apr", bid="4", ask="11", exchange="MIAX")["apr"] == "7.50"


@pytest.mark.django_db(transaction=True)
def test_the_fifth_schema_keeps_its_list_and_replays_it(api):
    restore("schema-5.jsonl.gz")
    clerk, approver = (User.objects.create_user(f"night-{role}", role=role) for role in ("clerk", "approver"))
    late = {"classes": ["AGX"], "starts": "2026-03-10", "terms": [{"phases": ["opening"], "width": "10"}]}
    ExchangeDesk(api(clerk), api(approver)).publish(notice("MIAX", "LATE-1", late, list="change"))
    widths = [asking.width(symbol, at="2026-06-30", exchange="MIAX") for symbol in ("AGQ", "AGX", "NUGT")]
    assert widths == ["20.00", "10.00", "5.00"]


@pytest.mark.django_db(transaction=True)
def test_the_sixth_schema_keeps_its_mails_and_what_was_taught(api):
    restore("schema-6.jsonl.gz")
    client = api(User.objects.create_user("night-approver", role="approver"))
    log = client.get("/api/v1/received/").json()["results"]
    assert [each["outcome"] for each in log] == ["unrelated", "ready", "needs_clerk"]
    assert b"in KO on MIAX will be $10" in bytes(Arrival.objects.earliest("pk").file.content)
    assert TaughtPassage.objects.get().text == "The floor has new carpets."
    draft = Draft.objects.get(number=log[1]["number"])
    client.post(f"/api/v1/decisions/circular/{draft.pk}/approve/", {"version": draft.version})
    assert [asking.width(symbol, at="2026-04-08", exchange="MIAX") for symbol in ("KO", "GE")] == [
        "10.00"
    ] * 2
