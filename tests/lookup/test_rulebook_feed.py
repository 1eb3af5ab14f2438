"""`GET rulebook/` writes each fact once, and serves the same as if it had written them all again."""

import gzip
from unittest.mock import patch

import pytest

from lookup import rulebook_feed
from tests.bundle import rolled_back
from tests.circulars.lists.support import FIRST_QUARTER, entry, list_notice
from tests.exchanges import flat_circular, percent_circular, put_on_file
from widthdesk import rulebook_format

ROUTE = "/api/v1/rulebook/"
VERSIONS = [1, 2, 3]


def written_afresh(version):
    """What a process that has served nothing yet would serve."""
    with patch.object(rulebook_feed, "_wholes", {}):
        return rulebook_feed.rulebook_json(0, version)


def served(client, version):
    """The whole rulebook, which must be the same with gzip as without."""
    plain = client.get(ROUTE, {"version": version})
    packed = client.get(ROUTE, {"version": version}, headers={"Accept-Encoding": "gzip, br"})
    assert "Content-Encoding" not in plain
    assert packed["Content-Encoding"] == "gzip"
    assert "Accept-Encoding" in packed["Vary"]
    assert gzip.decompress(packed.content) == plain.content
    return plain.content


@pytest.fixture
def miax(clock, exchange_desk):
    put_on_file(flat_circular("MIAX"))
    exchange_desk.publish(list_notice("Q1", "replace", entry("10", "BA", "CAT"), **FIRST_QUARTER))
    return exchange_desk


@pytest.mark.parametrize("version", VERSIONS)
def test_only_a_changes_own_facts_are_written_and_compressed(miax, client, version):
    before = served(client, version)
    miax.publish(list_notice("C1", "change", entry("20", "IBM")))
    with (
        patch.object(rulebook_format, "_write_facts", wraps=rulebook_format._write_facts) as write,
        patch.object(rulebook_feed, "_deflate", wraps=rulebook_feed._deflate) as deflate,
    ):
        after = served(client, version)
    written = [type(fact).__name__ for call in write.call_args_list for fact in call.args[0]]
    assert written == ["CircularVersion", "Grant"]
    assert sum(len(call.args[0]) for call in deflate.call_args_list) < len(before) / 20
    assert after == written_afresh(version)


def test_it_follows_the_facts_into_each_later_format(clock, client, exchange_desk):
    steps = [
        lambda: None,
        lambda: put_on_file(flat_circular("MIAX")),
        lambda: exchange_desk.publish(percent_circular("MIAX")),
        lambda: exchange_desk.publish(list_notice("Q1", "replace", entry("10", "BA"), **FIRST_QUARTER)),
    ]
    formats = []
    for step in steps:
        step()
        for version in (2, 3):
            assert served(client, version) == written_afresh(version)
            formats.append(client.get(ROUTE, {"version": version}).json()["version"])
    assert formats == [1, 1, 2, 2, 2, 3, 2, 3]


@pytest.mark.parametrize("version", VERSIONS)
def test_a_revision_that_was_restored_over_is_forgotten(miax, client, version):
    with rolled_back():
        miax.publish(list_notice("LOST", "change", entry("20", "IBM")))
        assert b"LOST" in served(client, version)
    miax.publish(list_notice("KEPT", "change", entry("40", "IBM")))
    content = served(client, version)
    assert b"KEPT" in content
    assert b"LOST" not in content


def test_a_failure_halfway_leaves_no_fact_written_twice(miax, client):
    served(client, 3)
    miax.publish(list_notice("C1", "change", entry("20", "IBM")))
    with patch.object(rulebook_format, "_version_for", side_effect=MemoryError), pytest.raises(MemoryError):
        rulebook_feed.rulebook_json(0, 3)
    assert served(client, 3) == written_afresh(3)


def test_another_default_exchange_is_served_at_once(miax, client, settings):
    served(client, 3)
    settings.WIDTHDESK_EXCHANGE = "MIAX"
    assert client.get(ROUTE, {"version": 3}).json()["default_exchange"] == "MIAX"
