"""Backups made by released versions. Each holds 2x opening relief for IBM and AAPL from March 4, 2013,
its withdrawal for AAPL on March 6 at 10:15, and a breaker on IBM on March 7.
From schema 2 on they hold the exchanges in docs/examples too,
from schema 3 on a backdated breaker on KO, and from schema 4 on a percentage APR on MIAX."""

import json
from pathlib import Path

import pytest

from core.models import Event, User
from tests import asking
from tests.config.test_first_use import start

pytestmark = pytest.mark.processes
RELEASED = Path(__file__).parent / "released"


@pytest.mark.parametrize("backup", sorted(RELEASED.glob("*.gz")), ids=lambda path: path.name)
def test_what_a_release_stored_still_gives_its_answers(tmp_path, backup):
    def run(*arguments):
        process = start(tmp_path, *arguments)
        output, errors = process.communicate()
        assert process.returncode == 0, errors
        return output

    def width(symbol, at):
        return json.loads(run("width", symbol, "1.50", "--phase", "opening", "--at", at, "--json"))[
            "max_width"
        ]

    run("restore", backup)
    assert [width("AAPL", "2013-03-06"), width("AAPL", "2013-03-07"), width("IBM", "2013-03-08")] == [
        "1.00",
        "0.50",
        "3.00",
    ]


@pytest.mark.django_db(transaction=True)
def test_the_first_schema_opens_as_cboes_over_a_desk_in_use(exchange_desk, api):
    exchange_desk.miax()
    asking.run("restore", RELEASED / "schema-1.jsonl.gz", "--replace")
    assert [each["code"] for each in api().get("/api/v1/exchanges/").json()["results"]] == ["CBOE"]
    assert set(Event.objects.exclude(exchange="CBOE").values_list("kind", "exchange")) == {
        ("breaker.triggered", ""),
        ("database.restored", ""),
    }
    assert asking.width("AAPL", at="2013-03-06") == "1.00"


@pytest.mark.django_db(transaction=True)
def test_the_second_schema_keeps_its_exchanges():
    asking.run("restore", RELEASED / "schema-2.jsonl.gz", "--replace")
    assert asking.width("AGX", at="2026-03-03", exchange="MIAX") == "40.00"
    assert asking.width("AZO", at="2024-08-05", exchange="ISE") == "3.00"


@pytest.mark.django_db(transaction=True)
def test_the_third_schema_keeps_what_awaits_a_countersignature(api):
    asking.run("restore", RELEASED / "schema-3.jsonl.gz", "--replace")
    client = api(User.objects.create_user("night-approver", role="approver"))
    [item] = [
        each for each in client.get("/api/v1/decisions/").json()["results"] if each["kind"] == "breaker"
    ]
    assert (item["status"], asking.width("KO")) == ("to_countersign", "1.50")
    client.post(item["reject_url"], {"reason": "Not so"})
    assert asking.width("KO") == "0.50"


@pytest.mark.django_db(transaction=True)
def test_the_fourth_schema_keeps_its_percentage():
    asking.run("restore", RELEASED / "schema-4.jsonl.gz", "--replace")
    assert asking.ask("IBM", "2026-03-03", "apr", bid="4", ask="11", exchange="MIAX")["apr"] == "7.50"
