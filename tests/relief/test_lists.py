"""What a notice does to an exchange's list, in whatever order notices are entered."""

from itertools import permutations

import pytest

from circulars.review import review_data
from core.models import Mail
from relief import actions
from relief.models import Grant, Withdrawal
from tests.bundle import rolled_back
from tests.relief.orders import entry, flat
from widthdesk.exceptions import BadInput

# Fridays end the quarters, and Mondays start them.
FIRST = {"list": "replace", "issued": "2040-01-20", "effective": "2040-01-23", "through": "2040-03-16"}
NEXT = {"issued": "2040-03-02", "effective": "2040-03-19", "through": "2040-06-15"}
ROLLOVER = NEXT | {"list": "roll_over"}


def change(day, **fields):
    return {"list": "change", "issued": f"2040-{day}"} | fields


@pytest.fixture
def first_list(orders):
    return orders.publish("Q1", entry("AZO", 40), entry("BA CAT", 10), **FIRST)


def test_a_change_narrows_and_runs_to_the_lists_last_day(orders, first_list):
    draft = orders.draft("C-0", entry("AZO", 20), **change("03-06"))
    assert "runs through March 16, 2040" in " ".join(review_data(draft.data).warnings())
    orders.publish("C-1", entry("AZO", 20), **change("03-06"))
    assert orders.widths("AZO BA", "03-05", "03-06", "03-16", "03-19") == [40, 20, 20, 5, 10, 10, 10, 5]


def test_what_a_change_replaced_does_not_come_back(orders, first_list):
    orders.publish("C-1", entry("AZO", 20, through="2040-03-07"), **change("03-06"))
    orders.publish("R", **ROLLOVER)
    assert orders.widths("AZO", "03-07", "03-08", "03-19") == [20, 5, 5]


def test_a_full_list_lowers_and_drops_from_its_first_day_and_no_sooner(orders, first_list):
    desk = orders.grant("KO", 10, through="2040-06")
    orders.publish("Q2", entry("AZO BA", 20), **NEXT, list="replace")
    assert orders.widths("AZO BA CAT KO", "03-16", "03-19") == [40, 20, 10, 20, 10, 5, 10, 5]
    assert desk.grant.withdrawals.get().reason == "Replaced or removed by notice Q2."
    assert Withdrawal.objects.count() == 1


def test_a_full_list_holds_from_its_first_day_though_its_entries_started_sooner(orders, first_list):
    orders.publish("C-1", entry("AZO", 20), removed=["BA"], **change("02-06"))
    entries = [entry("AZO", 40, starts="2040-01-23"), entry("BA CAT", 10, starts="2040-01-23")]
    orders.publish("OWN", *entries, list="replace", issued="2040-02-13", through="2040-03-16")
    assert orders.widths("AZO BA CAT", "02-03", "02-10", "02-13") == [40, 20, 40, 10, 5, 10, 10, 10, 10]
    orders.publish("R", **ROLLOVER)
    assert orders.widths("AZO BA CAT", "03-19") == [40, 10, 10]


@pytest.mark.parametrize(("issued", "on_the_eve"), [("03-02", [40, 10]), ("03-01", [5, 20])])
def test_a_full_list_with_no_first_day_waits_up_to_ten_trading_days(orders, first_list, issued, on_the_eve):
    orders.publish("Q2", entry("BA", 20), list="replace", issued=f"2040-{issued}", through="2040-06-15")
    assert orders.widths("AZO BA", "03-16") == on_the_eve
    assert orders.widths("AZO BA", "03-19") == [5, 20]


def test_wider_relief_runs_out_its_period_where_the_notice_promises_that(orders, first_list):
    early = NEXT | {"effective": "2040-03-12", "list": "replace", "keeps_wider": True}
    orders.publish("Q2", entry("AZO BA", 20), **early)
    assert orders.widths("AZO BA CAT", "03-16", "03-19") == [40, 20, 20, 20, 10, 5]


def test_a_rollover_carries_later_changes_and_not_what_was_withdrawn_or_removed(orders, first_list):
    orders.publish("R", entry("IBM", 20), **ROLLOVER)
    orders.publish("C-1", entry("AZO", 20), removed=["BA"], **change("03-06"))
    orders.grant("KO", 10, through="2040-03")
    orders.grant("GE", 10, through="2040-03-15")
    orders.withdraw(Grant.objects.get(circular="Q1", classes=["BA", "CAT"]), "2040-03-16 15:00", "CAT")
    assert orders.widths("AZO BA CAT KO GE IBM", "06-15") == [20, 5, 5, 10, 5, 20]
    assert orders.widths("AZO KO IBM", "06-18") == [5, 5, 5]


def test_a_class_that_is_withdrawn_from_a_rollover_stays_withdrawn_after_a_late_notice(orders, first_list):
    orders.publish("R", **ROLLOVER)
    orders.withdraw(Grant.objects.get(circular="R", classes=["AZO"]), "2040-04-02")
    orders.publish("C-1", entry("AZO", 20), **change("03-06"))
    assert orders.widths("AZO", "03-19", "04-02") == [20, 5]


def test_notices_give_the_same_widths_in_any_order(orders):
    notices = [
        ("Q1", [entry("AZO", 40), entry("BA CAT", 10)], FIRST),
        ("C-1", [entry("AZO", 20, through="2040-03-16")], change("02-06", removed=["CAT"])),
        ("R", [entry("BA", 20)], ROLLOVER),
        ("Q3", [entry("CAT", 40)], {"list": "replace", "issued": "2040-06-14", "through": "2040-09-21"}),
    ]
    for order in list(permutations(notices))[::3]:
        with rolled_back():
            for number, entries, fields in order:
                orders.publish(number, *entries, **fields)
            days = ("02-03", "02-06", "06-15", "06-18")
            assert orders.widths("AZO BA CAT", *days) == [40, 20, 20, 5, 10, 10, 20, 5, 10, 5, 5, 40]


def test_a_change_with_no_end_waits_until_a_lapsed_list_is_rolled_over(orders, first_list):
    draft = orders.draft("C-0", entry("AZO", 20), **change("03-20"))
    with pytest.raises(BadInput, match="MIAX's list lapsed on March 16, 2040"):
        review_data(draft.data).valid_document()
    orders.publish("R", **ROLLOVER)
    orders.publish("C-1", entry("AZO", 20), **change("03-20"))
    assert orders.widths("AZO", "03-19", "03-20", "06-15", "06-18") == [40, 20, 20, 5]


def test_a_change_that_loses_its_end_does_nothing_as_if_it_had_been_refused(orders, first_list):
    orders.grant("IBM", 30)
    orders.publish("R", **ROLLOVER)
    orders.publish("C-1", entry("IBM", 20), **change("03-20"))
    orders.correct("R", **ROLLOVER, retracted=True)
    assert orders.widths("IBM", "03-20") == [30]


def test_with_no_full_list_a_change_ends_when_most_entries_do(orders):
    orders.grant("BA CAT", 10, through="2040-03")
    orders.grant("KO", 10, through="2040-04")
    orders.publish("C-1", entry("AZO", 20), **change("03-06"))
    assert orders.widths("AZO", "03-16", "03-19") == [20, 5]
    orders.grant("IBM GE", 10, through="2040-04")
    assert orders.widths("AZO", "04-20", "04-23") == [20, 5]


def test_a_cycle_and_its_last_day_count_as_one_end(orders):
    orders.grant("BA CAT", 10, through="2040-03")
    orders.grant("KO GE", 10, through="2040-03-16")
    orders.grant("IBM AAPL GOOG", 10, through="2040-04")
    orders.publish("C-1", entry("AZO", 20), **change("03-06"))
    assert orders.widths("AZO", "03-16", "03-19") == [20, 5]


def test_a_notice_for_one_exchange_leaves_the_other_exchanges_list_alone(orders):
    relief = orders.grant("BA CAT", 20, exchanges=["MIAX", "EMERALD"])
    orders.publish("C-1", entry("BA", 10), **change("03-06"))
    assert orders.widths("BA CAT", "03-05", "03-06") == [20, 10, 20, 20]
    assert orders.widths("BA", "03-05", "03-06", exchange="EMERALD") == [20, 20]
    orders.withdraw(relief, "2040-03-12")
    assert orders.widths("BA CAT", "03-12") + orders.widths("BA", "03-12", exchange="EMERALD") == [10, 5, 5]


def test_a_list_of_widths_leaves_relief_for_all_classes_and_on_a_band_alone(orders):
    band = {"table": "oepw", "width": "3.00"}
    relief = orders.grant("BA", 0, terms=[*flat(20), band])
    orders.grant("", 8, all_classes=True)
    orders.publish("Q2", entry("CAT", 10), **NEXT, list="replace")
    assert orders.widths("BA", "03-16", "03-19") == [20, 8]
    uncut = [part for part in relief.parts.all() if not part.grant.withdrawals.exists()]
    assert [part.terms for part in uncut] == [[band]]


def test_the_list_never_goes_below_the_table(orders, first_list):
    orders.publish("C-1", entry("AZO", 2), **change("03-06"))
    assert orders.widths("AZO", "03-06") == [5]


def test_a_retracted_change_is_as_if_never_published(orders, first_list):
    orders.publish("R", **ROLLOVER)
    orders.publish("C-1", entry("AZO", 20), **change("03-06"))
    orders.correct("C-1", entry("AZO", 20), **change("03-06"), retracted=True)
    assert orders.widths("AZO", "03-06", "03-19") == [40, 40]


def test_nobody_is_reminded_of_relief_that_is_rolled_over(orders, first_list, clock, client):
    orders.publish("R", **ROLLOVER)
    clock("2040-03-15 09:00")
    assert actions.remind() == 0
    assert not Mail.objects.filter(subject__contains="ends soon").exists()
    client.force_login(orders.clerk)
    page = client.get("/desk/", {"show": "ending"}).text
    assert "next list on file" in page and "Renew the ticked" not in page


def test_a_full_list_that_waits_counts_after_a_rollover_of_the_same_first_day(orders, first_list):
    orders.publish("R", **ROLLOVER | {"effective": "2040-03-17"})
    orders.publish("Q2", entry("BA", 20), list="replace", issued="2040-03-12", through="2040-05-18")
    orders.publish("C-1", entry("CAT", 20), **change("04-02"))
    assert orders.widths("AZO BA CAT", "05-18", "05-21") == [5, 5, 20, 5, 20, 5]
