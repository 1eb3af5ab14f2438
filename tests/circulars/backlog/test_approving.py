"""Approving drafts together: in their order, with a backlog acknowledged once, and never past a warning."""

import random
from functools import partial

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from circulars import backlog, turns
from circulars.actions.drafts import create_draft, edit_draft, import_draft
from circulars.models import Circular, Draft
from circulars.review import needs_clerk, review_data
from circulars.workflow import DRAFTS
from core.actions.decisions import Approval, approve_together
from core.actions.exchanges import add_exchange
from core.actors import Machine
from core.models import AuditEntry
from tests import exchanges
from tests.asking import width
from tests.circulars.backlog.support import (
    BACKLOG,
    approve_ticks,
    arrive,
    boxes,
    list_notice,
    months_of_notices,
    pending,
)
from tests.exchanges import STORMY_DAY, flat_circular, put_on_file
from tests.relief.test_races import race
from tests.support import approval, moment
from widthdesk.importing.result import Reading, Unread

Q1 = list_notice("Q1", "replace", "2026-01-05", {"AZO": 20, "BA": 10}, through="2026-03-31")
Q2 = list_notice("Q2", "roll_over", "2026-04-01", through="2026-06-30")
AZO_TO_30 = list_notice("C1", "change", "2026-04-07", {"AZO": 30}, previous=20)
AZO_TO_40 = list_notice("C2", "change", "2026-04-14", {"AZO": 40}, previous=30)


def azo(day):
    return width("AZO", day, exchange="ACME")


def publish(approver, *notices):
    for notice in notices:
        draft = arrive(notice)
        DRAFTS.approve(approver, draft.pk, draft.version)


def approve_backlog(client):
    """Sends the backlog's form as the page has it ticked."""
    return approve_ticks(client, boxes(client.get(BACKLOG).text, ticked_only=True))


def test_a_backlog_that_arrived_backwards_takes_one_person_one_step(desk, approver):
    drafts = [arrive(notice) for notice in (AZO_TO_40, AZO_TO_30, Q2, Q1)][::-1]
    assert [needs_clerk(draft) for draft in drafts] == ["", "", "", ""]
    inbox = desk.get("/desk/").text
    assert "Review the 4 drafts together" in inbox and boxes(inbox) == []
    for page in (inbox, desk.get(BACKLOG).text):
        assert "Changes the list from April 14, 2026: 1 raised." in page and "AZO: $40.00 wide" in page
        assert 'class="error"' not in page and "Previous differs" not in page
    ticks = boxes(page, ticked_only=True)
    assert ticks == [f"circular-{draft.pk}-1-backdated" for draft in drafts]
    assert azo("2026-04-14") == "5.00"

    for _ in "12":
        assert "4 are approved" in approve_ticks(desk, ticks[::-1])
    days = ["2026-01-05", "2026-04-06", "2026-04-07", "2026-06-30", "2026-07-01"]
    assert [azo(day) for day in days] == ["20.00", "20.00", "30.00", "40.00", "5.00"]
    assert Circular.objects.filter(exchange="ACME", chain="notices").count() == 4
    for action in ("draft.approved", "draft.warnings_acknowledged"):
        entries = AuditEntry.objects.filter(action=action, user=approver).order_by("pk")
        assert [entry.record_id for entry in entries] == [str(draft.pk) for draft in drafts]
    assert "already given" in entries[0].after["backdated"]


@pytest.mark.django_db(transaction=True)
def test_both_halves_of_a_double_click_at_once_approve_each_draft_once(approver):
    put_on_file(flat_circular("ACME", issued="2025-01-02"))
    drafts = [arrive(notice) for notice in (Q1, Q2, AZO_TO_30, AZO_TO_40)]
    approvals = [Approval("circular", draft.pk, 1, ["backdated"]) for draft in drafts]
    click = partial(approve_together, approver, approvals)
    assert race(click, click) == [(approvals, []), (approvals, [])]
    assert AuditEntry.objects.filter(action="draft.warnings_acknowledged").count() == 4
    assert Circular.objects.filter(exchange="ACME", chain="notices").count() == 4


def test_a_new_exchanges_table_is_approved_with_its_notices(desk):
    add_exchange(Machine.OPERATOR, {"code": "NEW", "name": "New Options", "time_zone": "ET"})
    arrive({"format": 3} | exchanges.notice("NEW", "STORM", STORMY_DAY))
    arrive({"format": 3} | flat_circular("NEW"))
    assert "Widens all classes by up to 2x" in desk.get(BACKLOG).text
    assert "2 are approved" in approve_backlog(desk)
    assert width("IBM", "2026-03-03", exchange="NEW") == "10.00"


def test_a_backlog_needs_its_one_acknowledgement(desk):
    arrive(Q1)
    page = approve_ticks(desk, boxes(desk.get(BACKLOG).text), backdated=False)
    assert "Draft of Q1 on ACME is not approved. Acknowledge each serious warning" in page
    assert pending() == {"Q1"}


def test_drafts_with_no_serious_warning_are_ticked_in_the_inbox_whatever_their_classes(desk):
    arrive(list_notice("C1", "change", "2040-03-08", {"ZZNEW": 20}, previous=10))
    arrive(list_notice("Q1", "replace", "2040-03-06", {"ZZNEW": 10}, through="2040-06-29"))
    assert "2 are approved" in approve_ticks(desk, boxes(desk.get("/desk/").text), backdated=False)
    assert width("ZZNEW", "2040-06-29", exchange="ACME") == "20.00"


@pytest.mark.parametrize(
    ("issued", "first_day"), [("2026-03-19", "2026-03-23"), ("2026-03-21", "2026-03-21")]
)
def test_a_rollover_comes_before_a_change_of_its_first_trading_day(desk, issued, first_day):
    arrive(Q1 | {"through": "2026-03-20"})
    arrive(list_notice("C1", "change", first_day, {"AZO": 30}, issued=issued))
    arrive(list_notice("Q2", "roll_over", "2026-03-23", issued="2026-03-20", through="2026-06-19"))
    assert "3 are approved" in approve_backlog(desk)
    assert azo("2026-06-18") == "30.00"


def test_of_two_changes_on_one_day_the_one_sent_later_counts(desk):
    arrive(Q1)
    arrive(list_notice("PM", "change", "2026-02-03", {"AZO": 40}), sent_at=moment("2026-02-03 14:00"))
    arrive(list_notice("AM", "change", "2026-02-03", {"AZO": 30}), sent_at=moment("2026-02-03 09:00"))
    approve_backlog(desk)
    assert (pending(), azo("2026-02-04")) == (set(), "40.00")


def test_another_serious_warning_is_spelt_out_and_needs_a_tick_of_its_own(desk):
    arrive(Q1)
    lowering = arrive(list_notice("C1", "change", "2026-02-03", {"AZO": 10}, previous=40))
    page = desk.get(BACKLOG).text
    assert "says that AZO had $40.00 before February 3, 2026, but ACME has $20.00 on file" in page
    assert "It narrows AZO" in page
    approve_backlog(desk)
    assert pending() == {"C1"}
    assert "1 is approved" in approve_ticks(desk, boxes(desk.get(BACKLOG).text))
    entry = AuditEntry.objects.get(action="draft.warnings_acknowledged", record_id=lowering.pk)
    assert {"backdated", "narrows", "previous_differs"} <= entry.after.keys()


def test_one_that_changed_or_gained_a_warning_is_left_and_named(desk, clerk, second_approver):
    arrive(Q1)
    edited = arrive(list_notice("EDITED", "change", "2026-02-03", {"BA": 20}))
    arrive(list_notice("NARROWS", "change", "2026-02-10", {"AZO": 30}))
    arrive(list_notice("FINE", "change", "2026-02-17", {"GE": 30}))
    ticks = boxes(desk.get(BACKLOG).text, ticked_only=True)
    edit_draft(clerk, edited.pk, list_notice("EDITED", "change", "2026-02-03", {"BA": 40}), 1)
    publish(second_approver, list_notice("C0", "change", "2026-02-05", {"AZO": 40}, through="2026-03-31"))
    page = approve_ticks(desk, ticks)
    assert "Draft of EDITED on ACME is not approved. You saw version 1" in page
    assert "Draft of NARROWS on ACME is not approved. Acknowledge each serious warning first. It narr" in page
    assert pending() == {"EDITED", "NARROWS"}


def test_every_draft_that_is_left_is_named(desk):
    arrive(Q1)
    for count in range(8):
        arrive(list_notice(f"C{count}", "change", "2026-02-03", {"AZO": 21 + count}))
    page = approve_ticks(desk, boxes(desk.get(BACKLOG).text)[1:])
    assert page.count("is not approved. It waits for Draft of Q1 on ACME") == 5
    assert "3 more were not approved: Draft of C5 on ACME, Draft of C6 on ACME and Draft of C7" in page


def test_no_tick_gets_round_the_two_person_rule_a_passage_or_a_failed_sender(desk, approver, clerk):
    def add(number):
        return list_notice(number, "change", "2026-02-03", {number: 20}, through="2026-03-31")

    own = create_draft(approver, add("OWN"))
    touched = edit_draft(approver, arrive(add("EDIT")).pk, add("EDIT"), 1)
    unread = import_draft(clerk, Reading(add("UNREAD"), "Except puts.", [Unread("Except puts.", "?", 1, 1)]))
    forged = arrive(add("FORGED"), sender_check="failed")
    page = desk.get(BACKLOG).text
    assert boxes(page) == [] and "Not in this step" in page
    ticks = [
        f"circular-{each.pk}-{each.version}-backdated-sender_failed"
        for each in (own, touched, unread, forged)
    ]
    approve_ticks(desk, ticks)
    assert pending() == {"OWN", "EDIT", "UNREAD", "FORGED"}


def test_a_change_alone_says_that_it_waits_for_the_rollover(desk, api, approver):
    publish(approver, Q1)
    change = arrive(AZO_TO_30)
    assert "first publish the rollover" in desk.get(change.get_absolute_url()).text
    rollover = arrive(Q2)
    page = desk.get(change.get_absolute_url()).text
    assert "It waits for Draft of Q2 on ACME" in page and f'href="{rollover.get_absolute_url()}"' in page
    assert "Raised from $20.00 to $30.00" in page
    assert "Correct these" not in page and "Previous differs" not in page
    refused = api(approver).post("/api/v1/circulars/C1/approve/?exchange=ACME", {"version": 1}, format="json")
    assert refused.status_code == 400 and "It waits for Draft of Q2 on ACME" in refused.text


def test_a_previous_width_that_is_only_pending_is_no_missed_notice(desk, approver):
    publish(approver, Q1, Q2)
    later = arrive(AZO_TO_40)
    assert "Previous differs" in desk.get(later.get_absolute_url()).text
    arrive(AZO_TO_30)
    page = desk.get(later.get_absolute_url()).text
    assert "It waits for Draft of C1 on ACME" in page and "Previous differs" not in page
    assert "It waits for Draft of C1" in approve_ticks(desk, [f"circular-{later.pk}-1-backdated-out_of_turn"])
    # An urgent change can still go first, from its own page.
    desk.post(f"{later.get_absolute_url()}approve/", approval(page))
    assert (pending(), azo("2026-04-14")) == ({"C1"}, "40.00")


def test_a_pending_draft_hides_no_missed_notice(desk, approver):
    publish(approver, Q1)
    arrive(Q2)
    both = list_notice("C2", "change", "2026-04-14", {"AZO": 40, "BA": 40}, 20, through="2026-06-30")
    page = desk.get(arrive(both).get_absolute_url()).text
    assert "It waits for Draft of Q2" in page
    assert "says that BA had $20.00" in page and "says that AZO had" not in page


def test_the_list_follows_an_edit_or_a_discarding_of_an_earlier_draft(desk, clerk):
    first, _, change = arrive(Q1), arrive(Q2), arrive(AZO_TO_30)
    assert "Previous differs" not in desk.get(BACKLOG).text
    edit_draft(clerk, first.pk, Q1 | {"relief": list_notice("", "", "", {"AZO": 25})["relief"]}, 1)
    assert "but ACME has $25.00 on file" in desk.get(BACKLOG).text
    DRAFTS.cancel(clerk, first.pk)
    assert "but ACME has $5.00 on file" in desk.get(BACKLOG).text
    assert change.pending and azo("2026-04-07") == "5.00"


def test_a_draft_that_cannot_be_assessed_holds_up_no_other(desk, contained_faults, monkeypatch):
    arrive(Q1)
    arrive(list_notice("FAULT", "change", "2026-02-03", {"AZO": 30}))
    malformed = arrive(list_notice("ODD", "change", "2026-02-03", {"AZO": 30}))
    Draft.objects.filter(pk=malformed.pk).update(data=malformed.data | {"relief": [3]})
    arrive(Q2)
    assess_draft = backlog.assess_draft

    def faulty(draft, *rest):
        assert draft.number != "FAULT"
        return assess_draft(draft, *rest)

    monkeypatch.setattr(backlog, "assess_draft", faulty)
    assert "a fault in widthdesk" in desk.get("/desk/").text
    approve_backlog(desk)
    assert pending() == {"FAULT", "ODD"}
    contained_faults.clear()


def test_the_api_lists_a_backlog_in_turn_and_approves_it_together(desk, api, approver, clerk):
    drafts = [arrive(notice) for notice in (AZO_TO_30, Q2, Q1)][::-1]
    lowering = arrive(list_notice("C2", "change", "2026-05-05", {"BA": 8}))
    listed = api(clerk).get("/api/v1/decisions/backlog/").json()["results"]
    assert [(each["id"], each["obstacle"]) for each in listed] == [(d.pk, None) for d in [*drafts, lowering]]
    decisions = [{name: each[name] for name in ("kind", "id", "version")} for each in reversed(listed)]

    def send(user, **body):
        return api(user).post("/api/v1/decisions/approve/", body, format="json")

    assert send(clerk, decisions=decisions, backdated=True).status_code == 403
    assert send(approver, decisions=[]).status_code == 400
    assert send(approver, decisions=[{"kind": "circular", "id": 1}]).status_code == 400
    assert send(approver, decisions=decisions[-1:]).json()["approved"] == []
    answer = send(approver, decisions=decisions, backdated=True).json()
    assert answer["approved"] == [{"kind": "circular", "id": draft.pk} for draft in drafts]
    [refusal] = answer["refused"]
    assert refusal["id"] == lowering.pk and "It narrows BA" in refusal["reason"]
    send(approver, decisions=[decisions[0] | {"acknowledged": ["backdated", "narrows"]}])
    assert (pending(), width("BA", "2026-05-05", exchange="ACME")) == (set(), "8.00")


def test_drafts_that_wait_do_not_each_read_all_the_others(desk, api, clerk, monkeypatch):
    notices, _ = months_of_notices("ACME", changes=12, classes=5)
    for notice in notices:
        arrive(notice)
    read = []
    read_document = turns.read_document
    monkeypatch.setattr(turns, "read_document", lambda data: read.append(1) or read_document(data))
    assert api(clerk).get("/api/v1/decisions/").text.count("It waits for") == 12
    assert len(read) == len(notices)


def test_lists_make_no_more_queries_for_more_drafts_and_assess_each_once(desk, monkeypatch):
    notices, _ = months_of_notices("ACME", changes=12, classes=5)
    assessed = []
    assess_draft = backlog.assess_draft
    monkeypatch.setattr(backlog, "assess_draft", lambda *given: assessed.append(1) or assess_draft(*given))

    def queries():
        with CaptureQueriesContext(connection) as captured:
            desk.get("/desk/"), desk.get(BACKLOG)
        return len(captured)

    arrive(notices[0])
    queries()
    arrive(notices[1]), arrive(notices[2])
    few = queries()
    for notice in notices[3:]:
        arrive(notice)
    assessed.clear()
    assert queries() == few
    # The first list comes before all that is new, so it is not assessed again.
    assert len(assessed) == len(notices) - 1


@pytest.mark.parametrize("changes", [3, pytest.param(27, marks=pytest.mark.long)])
def test_months_of_notices_for_five_exchanges_take_one_step(desk, changes):
    codes = ["ACME", "B", "C", "D", "E"]
    put_on_file(*(flat_circular(code, issued="2025-01-02") for code in codes[1:]))
    by_exchange = {code: months_of_notices(code, changes, classes=6) for code in codes}
    notices = [notice for own, _ in by_exchange.values() for notice in own]
    random.Random(0).shuffle(notices)
    for notice in notices:
        arrive(notice)
    assert f"{len(notices)} are approved" in approve_backlog(desk)
    for code, (_, widths) in by_exchange.items():
        assert {symbol: width(symbol, "2026-09-30", exchange=code) for symbol in widths} == {
            symbol: f"{dollars}.00" for symbol, dollars in widths.items()
        }


def test_what_holds_for_several_exchanges_is_said_once(desk, approver):
    put_on_file(flat_circular("BOX"))
    both = {"exchanges": ["ACME", "BOX"]}
    (mistake,) = review_data(AZO_TO_30 | both).mistakes["relief.0.through"]
    assert "no end, and ACME's and BOX's list for April 7, 2026 is not on file" in mistake
    assert "No earlier list of ACME and BOX is on file" in " ".join(review_data(Q2 | both).warnings())

    publish(approver, Q1)
    lapsed, missing = review_data(AZO_TO_30 | both).mistakes["relief.0.through"]
    assert "ACME's list lapsed on March 31, 2026" in lapsed and "BOX's list for April 7" in missing

    publish(approver, Q2 | both)
    (note,) = [each for each in review_data(AZO_TO_30 | both).warnings() if "no end" in each]
    assert "it ends with ACME's and BOX's list: it runs through June 30, 2026" in note
