"""`width`, `apr` and `oepw` load only what bears on their question, and answer as the API does."""

import io
import json
from unittest.mock import patch

import pytest
from django.core.management import CommandError, call_command

from circulars.actions.reference import propose_root
from core import rulebooks
from relief.actions.breakers import record_breaker, rescind_breaker
from tests.circulars.lists.support import FIRST_QUARTER, entry, list_notice, symbols
from tests.circulars.samples import approve_proposal
from tests.exchanges import QUOTED, flat_circular, notice, put_on_file
from tests.support import moment
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.listings import RootAssignment

MARCH = {"starts": "2040-03-05", "through": "2040-03-30"}


@pytest.fixture
def desk(clock, exchange_desk):
    put_on_file(flat_circular("MIAX"), flat_circular("EMERALD"))
    return exchange_desk


def run(symbol, **flags):
    """What the command prints in a process that has loaded nothing."""
    rulebooks.forget_rulebook()
    out = io.StringIO()
    call_command("width", symbol, "1", json=True, stdout=out, **flags)
    return json.loads(out.getvalue())


@pytest.fixture
def ask(client):
    """Gives the command's answer, which must be the API's."""

    def ask(symbol, **flags):
        flags = {"exchange": "EMERALD", "at": "2040-03-06", **flags}
        answer = run(symbol, **flags)
        assert answer == client.get("/api/v1/width/", {"symbol": symbol, "bid": "1", **flags}).json()
        return answer

    return ask


def codes(answer):
    return [warning["code"] for warning in answer["warnings"]]


def facts_loaded(symbol, **flags):
    """How many facts of each kind the command loads."""
    with patch.object(Rulebook, "extended", autospec=True, side_effect=Rulebook.extended) as spy:
        run(symbol, **flags)
    return [{kind: len(rows) for kind, rows in vars(call.args[1]).items()} for call in spy.call_args_list]


def test_other_exchanges_lists_and_other_classes_breakers_are_not_loaded(desk, clerk):
    flags = {"exchange": "EMERALD", "known_at": "2040-03-05 10:00"}
    before = facts_loaded("IBM", **flags)
    # A class can have an exchange's code as its symbol.
    listed = entry("10", "IBM", "EMERALD", *symbols(20))
    desk.publish(list_notice("Q1", "replace", listed, **FIRST_QUARTER))
    desk.publish(list_notice("C1", "change", entry("20", "IBM")))
    breaker, _ = record_breaker(clerk, "KO", moment("2040-03-05 08:40"))
    rescind_breaker(clerk, breaker.pk, "Erroneous", moment("2040-03-05 09:40"))
    assert facts_loaded("IBM", **flags) == before
    # The roots, and then the rest just once.
    assert len(before) == 2


def test_a_list_that_another_exchange_publishes_counts(desk, ask):
    both = {"exchanges": ["MIAX", "EMERALD"], **FIRST_QUARTER}
    desk.publish(list_notice("Q1", "replace", entry("10", "IBM"), **both))
    assert ask("IBM")["max_width"] == "10.00"
    assert "list_lapsed" in codes(ask("IBM", at="2040-04-03"))


def test_an_entry_for_this_exchange_in_anothers_notice_counts_though_it_grants_nothing(desk, ask):
    unstated = {"classes": ["IBM"], "unstated": True, "exchanges": ["EMERALD"], **MARCH}
    desk.publish(notice("MIAX", "ALERT", unstated, format=3))
    assert "relief_not_on_file" in codes(ask("IBM"))


def test_a_correction_that_no_longer_names_this_exchange_counts(desk, ask, clock):
    unstated = {"classes": ["IBM"], "unstated": True, **MARCH}
    desk.publish(notice("MIAX", "ALERT", unstated | {"exchanges": ["EMERALD"]}, format=3))
    clock("2040-03-05 12:00")
    desk.publish(notice("MIAX", "ALERT", unstated, format=3, correction=True))
    assert "relief_not_on_file" not in codes(ask("IBM"))
    assert "relief_not_on_file" in codes(ask("IBM", known_at="2040-03-05 11:00"))


def test_relief_that_another_exchange_announces_is_cited(desk, ask):
    relief = {"classes": ["IBM"], "terms": [{"phases": QUOTED, "width": "15"}], **MARCH}
    relief["exchanges"] = ["MIAX", "EMERALD"]
    desk.publish(notice("MIAX", "NEWS", relief | {"grant": desk.grant(**relief)["id"]}))
    assert any("Notice NEWS of MIAX" in step["text"] for step in ask("IBM")["steps"])


def test_other_classes_relief_tells_when_the_list_ended(desk, ask):
    terms = {"terms": [{"phases": QUOTED, "width": "15"}], "exchanges": ["EMERALD"]}
    desk.publish(notice("EMERALD", "ONE", {"classes": ["IBM"], **MARCH, **terms}))
    assert "list_lapsed" in codes(ask("IBM", at="2040-04-03"))
    desk.grant(classes=symbols(5), starts="2040-03-05", through="2040-04-30", **terms)
    assert "list_lapsed" not in codes(ask("IBM", at="2040-04-03"))


@pytest.mark.parametrize("symbol", ["ROOT", "ROOT1", "ROOT400316C00035000", "IBM7"])
def test_a_root_gets_its_classs_breaker(clock, ask, clerk, approver, symbol):
    proposal = propose_root(clerk, "ROOT", RootAssignment("IBM"), "Renamed")
    approve_proposal(approver, proposal.pk, proposal.version)
    record_breaker(clerk, "IBM", moment("2040-03-05 08:40"))
    answer = ask(symbol, exchange="CBOE")
    assert (answer["option_class"], answer["set_by"]) == ("IBM", "breaker")


def test_the_default_exchange_is_the_desks_own(desk, settings):
    desk.publish(list_notice("Q1", "replace", entry("10", "IBM"), **FIRST_QUARTER))
    settings.WIDTHDESK_EXCHANGE = "MIAX"
    assert run("IBM")["max_width"] == "10.00"


def test_an_unknown_exchange_is_told_all_that_are_on_file(desk):
    with pytest.raises(CommandError, match="Use one of: CBOE, MIAX, EMERALD"):
        run("IBM", exchange="NOPE")


def test_the_process_keeps_nothing_of_the_small_rulebook(desk):
    desk.publish(list_notice("Q1", "replace", entry("10", "IBM"), **FIRST_QUARTER))
    run("KO", exchange="EMERALD")
    assert "IBM" in rulebooks.current_rulebook("MIAX").grants
