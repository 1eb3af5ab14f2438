"""A list's periods, as read from a rulebook."""

from datetime import date

from core.rulebooks import current_rulebook
from tests.exchanges import QUOTED
from tests.lookup.gaps.notices import full_list, list_notice, rollover, wide
from tests.support import moment
from widthdesk.engine.lists_on_file import list_periods_of
from widthdesk.values.clock import NEVER


def last_day(day, exchange="MIAX", known_at=NEVER, table="width"):
    period = list_periods_of(current_rulebook(exchange), known_at, table).on(date.fromisoformat(day))
    return period and str(period.through)


def test_a_full_list_counts_on_each_of_its_exchanges_from_when_it_was_recorded(publish, clock):
    both = ["MIAX", "EMERALD"]
    publish(full_list("Q1", "2040-01-03", "2040-03-30", wide("10", "AGQ"), exchanges=both))
    clock("2040-03-26 09:00")
    publish(rollover("Q2", "2040-04-02", "2040-06-29"))
    assert last_day("2040-04-02") == "2040-06-29"
    assert last_day("2040-04-02", "EMERALD") == "2040-03-30"
    assert last_day("2040-04-02", known_at=moment("2040-03-20")) == "2040-03-30"
    assert last_day("2040-04-02", table="apr") is None


def test_without_a_full_list_it_ends_with_most_entries_of_notices_and_the_desk(publish, exchange_desk):
    publish(list_notice("N1", "2040-03-01", wide("10", "AGQ", through="2040-03-30")))
    assert last_day("2040-03-06") == "2040-03-30"
    terms = [{"phases": QUOTED, "width": "10"}]
    exchange_desk.grant(exchanges=["MIAX"], classes=["IBM", "SPY"], terms=terms, through="2040-03-23")
    assert last_day("2040-03-06") == "2040-03-23"


def test_a_retracted_list_counts_for_nothing(publish):
    publish(full_list("Q1", "2040-01-03", "2040-03-30", wide("10", "AGQ"), retracted=True))
    assert last_day("2040-03-06") is None
