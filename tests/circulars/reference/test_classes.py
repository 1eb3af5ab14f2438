"""In RG13-018 at the opening, a bid of 1 has 0.50 in column 1, and 10.00 for an Ultra fund."""

from datetime import date

import pytest
from django.utils import timezone

from circulars.actions.reference import classify, describe_class
from circulars.models import ReferenceProposal
from core.actors import Machine
from core.exceptions import Conflict, NotAllowed
from core.models import AuditEntry, Event, Mail
from core.rulebooks import current_rulebook
from tests.asking import warning_codes, width
from tests.circulars.samples import approve_proposal, cancel_proposal, reject_proposal
from widthdesk.exceptions import BadInput
from widthdesk.values.listings import Listing

ULTRA = Listing(kind="etf", group="UltraLong")


def test_a_move_changes_nothing_until_a_second_person_approves(administrator, approver):
    proposal = classify(administrator, "SVXY", ULTRA, "It is leveraged now")
    assert Mail.objects.filter(to=approver.email, subject__contains="SVXY").exists()
    for author_or_machine in (administrator, Machine.OPERATOR):
        with pytest.raises(NotAllowed):
            approve_proposal(author_or_machine, proposal.pk, 1)
    with pytest.raises(Conflict):
        approve_proposal(approver, proposal.pk, 2)
    before = timezone.now().isoformat()
    assert width("SVXY") == "0.50"
    approve_proposal(approver, proposal.pk, 1)
    assert (width("SVXY"), width("SVXY", known_at=before)) == ("10.00", "0.50")
    event = Event.objects.get(kind="class.changed")
    assert event.subject == "SVXY" and "leveraged" not in str(event.data)
    with pytest.raises(Conflict):
        approve_proposal(approver, proposal.pk, 1)


@pytest.mark.parametrize(
    ("symbol", "listing"),
    [
        ("SSO", Listing(kind="etf")),
        ("SSO", Listing(kind="etf", group="UltraShort")),
        ("SSO", Listing(kind="etf", starts=date(2090, 1, 1))),
        ("VIX", Listing()),
        ("IBM", Listing(kind="index")),
        ("NEWF", ULTRA),
        ("NEWI", Listing(kind="index")),
    ],
)
def test_whatever_can_change_a_width_is_only_proposed(clerk, book, symbol, listing):
    with pytest.raises(BadInput, match="explanation"):
        classify(clerk, symbol, listing, " ")
    assert classify(clerk, symbol, listing, "Why").status == "pending"
    assert not Event.objects.filter(revision__gt=book.revision).exists()


def test_names_dpms_and_ordinary_classes_need_one_person(clerk):
    assert "unknown_class" in warning_codes("NEWS")
    assert classify(clerk, "NEWS", Listing("News"), "") is True
    assert classify(clerk, "NEWS", Listing(kind="etf"), "") is True
    assert classify(clerk, "NEWS", Listing(kind="etf"), "") is False
    assert describe_class(clerk, "NEWS", "News Fund", "A Firm")
    assert "unknown_class" not in warning_codes("NEWS")
    entry = AuditEntry.objects.filter(record_id="NEWS").latest("id")
    assert (entry.before["name"], entry.after["name"], entry.after["is"]) == ("News", "News Fund", "an ETF")


def test_renaming_keeps_a_dated_move_on_its_day(clerk, approver):
    dated = Listing(kind="etf", group="UltraLong", starts=date(2013, 3, 5))
    proposal = classify(clerk, "SVXY", dated, "Why")
    describe_class(clerk, "SVXY", "Renamed before", "")
    approve_proposal(approver, proposal.pk, 1)
    assert AuditEntry.objects.filter(record_id="SVXY").latest("id").after["name"] == "Renamed before"
    describe_class(clerk, "SVXY", "Renamed after", "")
    assert [width("SVXY", "2013-03-04"), width("SVXY", "2013-03-05")] == ["0.50", "10.00"]
    # Today's group given for all time would move the earlier days, and so is no one-person change.
    assert classify(clerk, "SVXY", ULTRA, "Why").status == "pending"


def test_a_class_has_one_pending_proposal(clerk, approver):
    proposal = classify(clerk, "SVXY", ULTRA, "Why")
    assert classify(clerk, "SVXY", ULTRA, "Why") == proposal
    with pytest.raises(Conflict, match="awaits a decision"):
        classify(clerk, "SVXY", Listing(kind="index"), "Why")
    cancel_proposal(clerk, proposal.pk)
    second = classify(clerk, "SVXY", Listing(kind="index"), "Why")
    with pytest.raises(BadInput):
        reject_proposal(approver, second.pk, "")
    reject_proposal(approver, second.pk, "It is a fund")
    assert [p.status for p in ReferenceProposal.objects.order_by("id")] == ["cancelled", "rejected"]


@pytest.mark.parametrize("symbol", ["SPXW", "AAPL7"])
def test_a_root_cannot_be_listed_as_a_class(clerk, symbol):
    with pytest.raises(BadInput, match="root of"):
        classify(clerk, symbol, Listing(), "")


def test_the_pages_walk_a_move_from_proposal_to_approval(client, clerk, approver):
    client.force_login(clerk)
    form = {"do": "classify", "kind": "index", "explanation": "<b>Why</b>"}
    page = client.post("/desk/classes/IBM/", form).url
    assert client.post(page, {"do": "approve", "version": 1}).status_code == 403
    client.force_login(approver)
    shown = client.get(page)
    assert "&lt;b&gt;Why" in shown.text
    assert shown.context["rows"] == [
        ("LEAPS threshold", "9 months", "12 months"),
        ("Breakers", "Apply", "Never apply"),
    ]
    assert client.post(page, {"do": "approve", "version": 1}).status_code == 302
    assert client.post(page, {"do": "approve", "version": 1}).status_code == 409
    assert width("IBM", breaker="true") == "0.50"


def test_the_list_puts_the_symbol_itself_first_in_fixed_queries(client, clerk, django_assert_num_queries):
    client.force_login(clerk)
    for symbol in ("KO", "GE", "F"):
        classify(clerk, symbol, ULTRA, "Why")
    current_rulebook()
    with django_assert_num_queries(8):
        page = client.get("/desk/classes/", {"q": "t"}).context["page"]
    assert page[0].symbol == "T"


def test_a_script_may_reject_a_move_without_its_version(client, clerk, approver):
    proposal = classify(clerk, "IBM", Listing(kind="index"), "Why")
    client.force_login(approver)
    assert client.post(proposal.get_absolute_url(), {"do": "reject", "reason": "No"}).status_code == 302
    proposal.refresh_from_db()
    assert proposal.status == "rejected"
