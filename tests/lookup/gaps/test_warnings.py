"""When answers warn that something is missing, as docs/rules.md has it under “Lists”."""

from itertools import permutations

import pytest

from tests.asking import ask
from tests.bundle import rolled_back
from tests.exchanges import QUOTED, percent_circular
from tests.lookup.gaps.notices import ALERT, Q1, change, full_list, list_notice, rollover, unstated, wide

MISSING = ["relief_not_on_file"]
LAPSED = ["list_lapsed"]


def gaps(symbol, day, exchange="MIAX", **parameters):
    answer = ask(symbol, day, exchange=exchange, **parameters)
    return [each["code"] for each in answer["warnings"] if each["code"] in MISSING + LAPSED]


def grant(desk, *classes, **fields):
    terms = [{"phases": QUOTED, "width": "15"}]
    return desk.grant(exchanges=["MIAX"], classes=list(classes), terms=terms, **fields)


def test_an_unstated_figure_warns_for_its_classes_and_days_and_gives_what_is_on_file(publish, clock):
    publish(Q1)
    clock("2040-03-07 09:00")
    publish(ALERT)
    assert gaps("SNDK", "2040-02-03") == []
    assert gaps("SNDK", "2040-02-06") == gaps("SNDK1", "2040-03-30") == gaps("AGQ", "2040-03-01") == MISSING
    assert gaps("IBM", "2040-03-01") == gaps("SNDK", "2040-03-01", "EMERALD") == []
    assert gaps("SNDK", "2040-03-01", known_at="2040-03-06") == []
    answer = ask("AGQ", "2040-03-01", exchange="MIAX")
    assert answer["max_width"] == "10.00"
    assert "Notice A1 widens AGQ by a figure that is not on file" in answer["warnings"][-1]["message"]


def test_a_notice_warns_on_each_exchange_that_it_is_for(publish):
    publish(ALERT | {"exchanges": ["MIAX", "EMERALD"]})
    publish(full_list("E1", "2040-03-01", "2040-03-30", wide("10", "IBM"), exchange="EMERALD"))
    assert "Notice A1 of MIAX" in ask("SNDK", "2040-02-29", exchange="EMERALD")["warnings"][-1]["message"]
    assert gaps("SNDK", "2040-03-01", "EMERALD") == []
    assert gaps("SNDK", "2040-03-01") == MISSING


@pytest.mark.parametrize(
    "correction", [{"relief": [wide("20", "SNDK", "AGQ", through="2040-03-30")]}, {"retracted": True}]
)
def test_a_correction_or_a_retraction_ends_the_doubt_but_not_for_an_earlier_known_at(
    publish, clock, correction
):
    publish(ALERT)
    clock("2040-03-07 09:00")
    publish(ALERT | correction, correction=True)
    assert gaps("SNDK", "2040-02-06") == []
    assert gaps("SNDK", "2040-02-06", known_at="2040-03-06") == MISSING


def test_a_circular_with_the_alerts_dates_gives_the_figure_in_any_order_of_entry(publish):
    figures = list_notice("RC1", "2040-02-06", wide("20", "SNDK", through="2040-03-30"))
    for order in permutations([Q1, ALERT, figures]):
        with rolled_back():
            for each in order:
                publish(each)
            assert gaps("SNDK", "2040-02-06") == []
            assert gaps("AGQ", "2040-02-06") == MISSING


def test_a_figure_that_is_added_counts_only_while_it_runs(publish, exchange_desk):
    publish(ALERT)
    grant(exchange_desk, "SNDK", starts="2040-03-12", through="2040-03-16")
    exchange_desk.grant(
        exchanges=["MIAX"],
        all_classes=True,
        terms=[{"phases": QUOTED, "multiple": "2"}],
        through="2040-03-30",
    )
    assert [gaps("SNDK", f"2040-03-{day}") for day in ("09", "12", "16", "19")] == [MISSING, [], [], MISSING]


@pytest.mark.parametrize(
    "later",
    [
        change("C1", "2040-03-01", removed=["SNDK"]),
        change("C1", "2040-03-01", wide("20", "SNDK", through="2040-03-02")),
        full_list("C1", "2040-03-01", "2040-03-30", wide("10", "IBM")),
    ],
)
def test_a_later_removal_change_or_full_list_ends_the_doubt_for_good(publish, later):
    publish(later)
    publish(ALERT)
    assert [gaps("SNDK", day) for day in ("2040-02-29", "2040-03-01", "2040-03-20")] == [MISSING, [], []]


def test_a_list_that_lets_wider_relief_run_out_leaves_the_doubt_to_its_own_end(publish):
    publish(ALERT)
    publish(full_list("Q2", "2040-03-19", "2040-06-29", wide("10", "IBM"), keeps_wider=True))
    publish(rollover("Q3", "2040-07-02", "2040-09-28"))
    assert [gaps("SNDK", day) for day in ("2040-03-30", "2040-04-02", "2040-07-02")] == [MISSING, [], []]


def test_an_unstated_change_ends_with_the_list_and_a_rollover_carries_it_on(publish):
    publish(Q1)
    publish(change("C1", "2040-02-06", unstated("SNDK", "AGQ", "AZO")))
    publish(change("C2", "2040-02-06", unstated("WDC", through="2040-02-29")))
    publish(change("C3", "2040-03-01", wide("50", "AZO")))
    assert gaps("SNDK", "2040-03-30") == MISSING
    assert gaps("SNDK", "2040-04-02") == LAPSED
    publish(rollover("Q2", "2040-04-02", "2040-06-29"))
    publish(rollover("Q3", "2040-07-02", "2040-09-28", wide("20", "SNDK")))
    # The $10 that AGQ carries over is the figure from before the change.
    assert gaps("SNDK", "2040-06-29") == gaps("AGQ", "2040-04-02") == gaps("AGQ", "2040-09-28") == MISSING
    assert gaps("WDC", "2040-04-02") == gaps("AZO", "2040-04-02") == gaps("SNDK", "2040-07-02") == []


def test_unlisted_relief_warns_for_every_class_until_a_full_list_covers_the_day(publish):
    publish(full_list("Q4", "2039-10-03", "2040-01-13", wide("10", "AGQ")))
    publish(list_notice("U1", "2040-01-03", issued="2039-12-27", unlisted_relief_through="2040-03-30"))
    assert gaps("IBM", "2039-12-30") == gaps("IBM", "2040-04-02") == []
    assert gaps("IBM", "2040-01-03") == gaps("AGQ", "2040-01-03") == gaps("ZZZZ", "2040-03-30") == MISSING
    publish(full_list("Q1", "2040-02-01", "2040-02-29", wide("10", "AGQ")))
    assert [gaps("IBM", day) for day in ("2040-01-31", "2040-02-01", "2040-03-01")] == [MISSING, [], MISSING]


def test_a_list_lapses_on_trading_days_for_the_classes_that_ran_to_its_end(publish, exchange_desk):
    publish(Q1)
    publish(list_notice("N1", "2040-02-01", wide("10", "SPY", through="2040-03-28")))
    grant(exchange_desk, "KYAK", through="2040-03-30")
    grant(exchange_desk, "IBM", starts="2040-04-04", through="2040-04-04")
    assert gaps("AZO", "2040-03-30") == gaps("AZO", "2040-03-31") == gaps("AZO", "2040-04-07") == []
    assert gaps("AZO", "2040-04-02") == gaps("KYAK", "2040-04-02") == gaps("AZO", "2040-09-04") == LAPSED
    assert gaps("SPY", "2040-04-02") == gaps("QQQ", "2040-04-02") == []
    assert [gaps("IBM", f"2040-04-0{day}") for day in (3, 4, 5)] == [LAPSED, [], []]
    answer = ask("AZO", "2040-04-02", exchange="MIAX")
    assert answer["max_width"] == "5.00"
    assert "ended on March 30, 2040" in answer["warnings"][-1]["message"]


def test_a_class_that_was_withdrawn_has_no_lapse(publish, exchange_desk):
    publish(Q1)
    relief = grant(exchange_desk, "KYAK", through="2040-03-30")
    exchange_desk.post(exchange_desk.approver, f"relief/{relief['id']}/withdraw/", {"reason": "Calm"})
    assert gaps("KYAK", "2040-04-02") == []


@pytest.mark.parametrize(
    "successor",
    [
        rollover("Q2", "2040-04-04", "2040-06-29"),
        full_list("Q2", "2040-04-04", "2040-06-29", wide("10", "IBM")),
    ],
)
def test_a_successor_that_starts_late_leaves_the_days_between_lapsed(publish, successor):
    publish(Q1)
    publish(successor)
    assert [gaps("AZO", f"2040-04-0{day}") for day in (2, 3, 4)] == [LAPSED, LAPSED, []]


def test_without_a_full_list_only_a_notices_relief_lapses(publish, exchange_desk):
    publish(list_notice("N1", "2040-02-01", wide("20", "AGQ", "AGX", "NUGT", through="2040-03-30")))
    grant(exchange_desk, "KYAK", through="2040-03-30")
    assert gaps("AGQ", "2040-04-02") == LAPSED
    assert gaps("KYAK", "2040-04-02") == gaps("KYAK", "2013-02-19", "CBOE") == []
    # One addition is no new list, but most of a list is.
    publish(list_notice("N2", "2040-04-03", wide("20", "AGX", through="2040-06-29")))
    publish(list_notice("N3", "2040-04-05", wide("20", "NUGT", "IBM", through="2040-06-29")))
    assert [gaps("AGQ", f"2040-04-0{day}") for day in (4, 5)] == [LAPSED, []]


def test_each_band_has_a_list_of_its_own(publish):
    publish(percent_circular("MIAX"))
    publish(ALERT)
    entry = {"classes": ["IBM"], "terms": [{"table": "oepw", "multiple": "2"}]}
    publish(full_list("B1", "2040-01-03", "2040-02-29", entry))
    assert gaps("IBM", "2040-03-01", route="oepw", ask="2") == LAPSED
    assert gaps("IBM", "2040-03-01", route="apr") == gaps("IBM", "2040-03-01") == []
    assert gaps("SNDK", "2040-03-01", route="apr") == []
    assert gaps("SNDK", "2040-03-01") == MISSING
