"""`GET rulebook/` writes each fact once, and serves the same as if it had written them all again."""

import gc
import gzip
import weakref
from unittest.mock import patch

import pytest

from lookup import rulebook_feed
from lookup.api.views.feeds import RulebookView
from tests.bundle import rolled_back
from tests.circulars.lists.support import FIRST_QUARTER, entry, list_notice
from tests.exchanges import flat_circular, percent_circular, put_on_file
from widthdesk import rulebook_format
from widthdesk.rulebook_format import Stamp, write_snapshot

ROUTE = "/api/v1/rulebook/"
VERSIONS = [1, 2, 3]


def written_afresh(version):
    """Every fact, loaded and written at one go, with nothing kept or compressed."""
    return write_snapshot(rulebook_feed._snapshot(Stamp(), *rulebook_feed._latest(version)))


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
def test_only_a_changes_own_facts_are_written(miax, client, version):
    served(client, version)
    miax.publish(list_notice("C1", "change", entry("20", "IBM")))
    with patch.object(rulebook_format, "_write_facts", wraps=rulebook_format._write_facts) as write:
        after = served(client, version)
    written = [type(fact).__name__ for call in write.call_args_list for fact in call.args[0]]
    assert written == ["CircularVersion", "Grant"]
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


@pytest.mark.parametrize("version", VERSIONS)
def test_a_first_build_in_small_batches_is_the_same(miax, client, version, monkeypatch):
    expected = written_afresh(version)
    monkeypatch.setattr(rulebook_feed, "_wholes", {})
    monkeypatch.setattr(rulebook_feed, "_REVISIONS_AT_ONCE", 1)
    monkeypatch.setattr(rulebook_feed, "_BYTES_AT_ONCE", 7)
    monkeypatch.setattr(rulebook_format, "_FACTS_AT_ONCE", 3)
    assert served(client, version) == expected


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


def test_an_answer_is_freed_without_the_collector(db, rf):
    gc.disable()
    try:
        answer = weakref.ref(RulebookView.as_view()(rf.get(ROUTE)))
        assert answer() is None
    finally:
        gc.enable()
