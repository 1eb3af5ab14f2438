"""Gaps at the desk: a draft whose “previously” differs, and the inbox."""

import re
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from circulars.actions.drafts import create_draft
from circulars.workflow import DRAFTS
from tests.exchanges import QUOTED
from tests.lookup.gaps.notices import ALERT, Q1, change, list_notice, rollover, unstated, wide


@pytest.fixture
def differs(publish, clerk):
    """Gives the message of a draft's warning `previous_differs`, or an empty string."""

    def message(data, correction=False):
        draft = create_draft(clerk, data, correction)
        assessment = DRAFTS.assess(draft, DRAFTS.rulebook(draft), timezone.now())
        return "".join(each.message for each in assessment.serious if each.code == "previous_differs")

    return message


@pytest.fixture
def inbox(client, clerk):
    """Gives the inbox's current gaps and its past ones, as HTML."""

    def gaps():
        client.force_login(clerk)
        text = client.get("/desk/").text
        section = re.search(r'<section class="card" id="gaps".*?</section>', text, re.DOTALL)
        current, _, past = (section[0] if section else "").partition('id="past-gaps"')
        return current, past

    return gaps


def test_a_previous_width_that_differs_is_a_serious_warning(publish, differs):
    publish(Q1)
    assert differs(change("C1", "2040-03-06", wide("20", "AGQ", previous="10"))) == ""
    assert differs(change("C2", "2040-03-06", wide("20", "SPY", previous="5"))) == ""
    message = differs(change("C3", "2040-03-06", wide("20", "AGQ", "AZO", "SPY", previous="40")))
    assert "AGQ had $40.00 before March 6, 2040, but MIAX has $10.00 on file" in message
    assert "SPY had $40.00 before March 6, 2040, but MIAX has $5.00 on file" in message
    assert "AZO" not in message
    assert "missed" in message


def test_it_is_checked_on_each_exchange(publish, differs):
    publish(Q1)
    entry = wide("20", "AGQ", previous="10", through="2040-03-30")
    message = differs(change("C1", "2040-03-06", entry, exchanges=["MIAX", "EMERALD"]))
    assert "EMERALD has $5.00" in message
    assert "MIAX" not in message


def test_the_notices_own_earlier_version_is_left_out(publish, differs):
    publish(Q1)
    publish(change("C1", "2040-02-06", wide("20", "AGQ", previous="10")))
    assert differs(change("C1", "2040-02-13", wide("20", "AGQ", previous="10")), correction=True) == ""


def test_relief_for_all_classes_a_weekend_and_a_notice_of_the_same_day_give_no_false_alarm(publish, differs):
    publish(Q1)
    stormy = {"all_classes": True, "terms": [{"phases": QUOTED, "multiple": "2", "stacks": True}]}
    publish(list_notice("S1", "2040-03-06", stormy, through="2040-03-06"))
    assert differs(change("C1", "2040-03-07", wide("20", "AGQ", previous="10"))) == ""
    publish(rollover("Q2", "2040-04-02", "2040-06-29", wide("15", "IBM"), issued="2040-03-01"))
    entries = [wide("20", "AGQ", previous="10"), wide("20", "IBM", previous="15")]
    assert differs(change("C2", "2040-04-02", *entries)) == ""


def test_a_mismatch_is_in_the_inbox_until_the_missed_notice_is_entered(publish, inbox):
    publish(Q1)
    publish(change("C2", "2040-03-01", wide("40", "AGQ", previous="20")))
    assert "Notice C2 says that AGQ had $20.00" in inbox()[0]
    publish(change("C1", "2040-02-01", wide("20", "AGQ", previous="10")))
    assert inbox() == ("", "")


def test_each_gap_links_to_pages_that_fill_it(publish, inbox, client, clock):
    publish(Q1)
    publish(ALERT | {"exchanges": ["MIAX", "EMERALD"]})
    publish(list_notice("U1", "2040-04-02", unlisted_relief_through="2040-06-29"))
    clock("2040-03-30 09:00")
    current, _ = inbox()
    assert "Notice A1 widens AGQ, SNDK" in current
    assert "Notice U1 widens classes" in current
    links = {unescape(link) for link in re.findall(r'href="([^"]+)"', current)}
    assert {"/desk/circulars/correct/A1/?exchange=MIAX", "/desk/list/?exchange=MIAX"} <= links
    assert {client.get(link, follow=True).status_code for link in links} == {200}


def test_a_list_is_shown_from_five_trading_days_before_its_end_until_it_has_a_successor(
    publish, inbox, clock
):
    publish(Q1)
    clock("2040-03-21 09:00")
    assert inbox() == ("", "")
    clock("2040-03-22 09:00")
    assert "List ends soon" in inbox()[0]
    clock("2040-04-02 09:00")
    assert "The relief list ended on March 30, 2040 with AGQ, AZO, IBM" in inbox()[0]
    publish(rollover("Q2", "2040-04-02", "2040-06-29"))
    assert inbox() == ("", "")


def test_past_gaps_are_folded_away_and_cost_no_query(publish, inbox):
    publish(Q1)
    inbox()
    with CaptureQueriesContext(connection) as before:
        inbox()
    queries = len(before)
    publish(list_notice("A0", "2040-01-09", unstated("WDC", through="2040-01-31")))
    publish(ALERT)
    inbox()
    with CaptureQueriesContext(connection) as after:
        current, past = inbox()
    assert len(after) == queries
    assert ("WDC" in past, "WDC" in current, "SNDK" in current) == (True, False, True)


def test_a_firm_sees_no_gaps(publish, client, requester):
    publish(ALERT)
    client.force_login(requester)
    response = client.get("/desk/")
    assert response.status_code == 200
    assert "SNDK" not in response.text
