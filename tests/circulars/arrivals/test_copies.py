"""The same notice twice is one draft, and a notice that only looks the same is not lost."""

import pytest

from circulars.actions.drafts import create_draft, edit_draft, resolve_unread
from circulars.actions.retractions import draft_retraction
from circulars.models import Arrival
from circulars.workflow import DRAFTS
from tests.circulars.arrivals.desk import (
    SUBJECT,
    UNCLEAR,
    approve,
    arrive,
    forwarded,
    mail,
    pdf,
    pending,
    relief,
    widths,
)
from tests.widthdesk.mail.samples import attach
from widthdesk.exceptions import BadInput

pytestmark = pytest.mark.usefixtures("exchanges")
LATER = "Thu, 05 Mar 2026 09:00:00 -0500"
COPIES = {
    "the same bytes": mail,
    "days later": lambda: mail(date=LATER),
    "forwarded": forwarded,
    "as HTML": lambda: mail(html=f"<p>{relief().replace('KYAK', '<b>KYAK</b>')}</p>"),
    "as a PDF": lambda: attach(mail("See the attached."), "notice.pdf", pdf(relief())),
    "as a file": lambda: f"{SUBJECT}\nDate: March 3, 2026\n{relief()}",
    "reworded": lambda: mail(relief("$10.00 wide"), subject="Reminder: Quote width relief"),
}


@pytest.mark.parametrize("is_published", [False, True], ids=["pending", "published"])
@pytest.mark.parametrize("form", COPIES)
def test_a_copy_is_a_duplicate(approver, form, is_published):
    first = arrive(mail())
    if is_published:
        approve(approver, first.draft)
    copy = arrive(COPIES[form]())
    assert (copy.outcome, copy.draft, copy.number) == ("duplicate", first.draft, first.number)
    assert len(pending()) == (0 if is_published else 1)


@pytest.mark.parametrize("text", [f"{relief()} {UNCLEAR}", "BOX has new quote widths on its website."])
def test_a_copy_of_what_needs_a_clerk_is_a_duplicate(text):
    assert [arrive(each).outcome for each in (mail(text), forwarded(text))] == ["needs_clerk", "duplicate"]


def test_mails_that_differ_only_in_their_links_are_two():
    for key in ("a1", "b2"):
        arrive(mail(f"BOX has new quote widths at https://exchange.example/?notice={key}"))
    assert len(pending()) == 2


def test_a_copy_leaves_a_clerks_edits_alone(clerk):
    draft = arrive(mail()).draft
    draft.data["relief"][0]["terms"][0]["width"] = "12.00"
    edited = edit_draft(clerk, draft.pk, draft.data, None)
    assert arrive(forwarded()).outcome == "duplicate"
    assert [(each.data, each.version) for each in pending()] == [(edited.data, edited.version)]


def test_a_notice_that_a_clerk_typed_is_not_drafted_again(clerk, approver):
    phases = ["opening", "open_outcry", "electronic", "reopening"]
    entry = {"classes": ["KYAK"], "through": "2026-03-31", "terms": [{"phases": phases, "width": "10"}]}
    typed = {"format": 3, "exchange": "BOX", "number": "T-1", "chain": "notices", "list": "change"}
    typed |= {"issued": "2026-03-03", "effective": "2026-03-04", "relief": [entry]}
    approve(approver, create_draft(clerk, typed))
    arrival = arrive(mail())
    assert (arrival.outcome, arrival.number) == ("duplicate", "T-1")


def test_a_copy_with_more_to_say_holds_up_the_draft(approver):
    first = arrive(mail())
    second = arrive(mail(f"{relief()} {UNCLEAR}"))
    assert (second.outcome, pending()) == ("needs_clerk", [first.draft])
    assert [each["text"] for each in pending()[0].unread] == [UNCLEAR]
    assert arrive(forwarded(f"{relief()} {UNCLEAR}")).outcome == "duplicate"


@pytest.mark.parametrize(
    "copy", [lambda: mail(f"{relief()} {UNCLEAR}"), lambda: forwarded(note="Disregard this, it is wrong.")]
)
def test_a_copy_with_more_to_say_than_what_is_published_goes_to_a_clerk(approver, copy):
    approve(approver, arrive(mail()).draft)
    assert (arrive(copy()).outcome, len(pending())) == ("needs_clerk", 1)


def test_a_copy_whose_only_addition_is_taught_is_a_duplicate(clerk, approver):
    taught = "Members should keep their quote widths in mind."
    lesson = arrive(mail(f"{relief(symbol='QRTX')} {taught}", subject="Quote width relief")).draft
    resolve_unread(clerk, lesson.pk, lesson.version, {0: "It changes nothing."}, harmless=[0])
    approve(approver, lesson, ["backdated", "teaches"])
    assert [arrive(each).outcome for each in (mail(), mail(f"{relief()} {taught}"))] == ["ready", "duplicate"]


def test_the_same_words_on_another_day_are_another_notice(approver):
    text = "For today only, quote widths on BOX are doubled for all classes."
    for date in ("Tue, 03 Mar 2026 08:00:00 -0500", "Thu, 05 Mar 2026 08:00:00 -0500"):
        approve(approver, arrive(mail(text, subject="Quote width relief", date=date)).draft)
    assert [widths("BOX", at=f"2026-03-0{day} 10:00")[0] for day in (3, 4, 5)] == ["10.00", "5.00", "10.00"]


def test_an_undated_file_is_a_duplicate_only_while_nobody_has_dated_it(clerk):
    first = arrive(relief(), "monday.txt")
    assert arrive(relief(), "copy.txt").outcome == "duplicate"
    draft = edit_draft(clerk, first.draft.pk, first.draft.data | {"issued": "2026-03-02"}, None)
    DRAFTS.cancel(clerk, draft.pk)
    assert arrive(relief(), "monday.txt").outcome == "duplicate"
    assert arrive(relief(), "friday.txt").outcome == "needs_clerk"


def test_a_figure_that_is_changed_and_changed_back_is_not_lost(approver):
    for hour, figure in enumerate(["$10", "$20", "$10"], 10):
        approve(approver, arrive(mail(relief(figure), date=f"Tue, 03 Mar 2026 {hour}:00:00 -0500")).draft)
    assert widths("BOX") == ["10.00"]


def test_two_numbers_of_one_exchange_are_two_notices():
    assert [arrive(mail(relief(number=each))).outcome for each in ("2026-014", "2026-015")] == ["ready"] * 2


def test_another_figure_under_a_pending_number_holds_up_both(clerk, approver):
    first = arrive(mail(relief("$10", number="2026-014")))
    second = arrive(mail(relief("$20", number="2026-014"), date=LATER))
    assert (second.outcome, pending()) == ("needs_clerk", [first.draft, second.draft])
    for arrival in (first, second):
        with pytest.raises(BadInput, match="Resolve each first"):
            approve(approver, arrival.draft)
    assert arrive(forwarded(relief("$20", number="2026-014"))).outcome == "duplicate"
    DRAFTS.cancel(clerk, first.draft.pk)
    resolve_unread(clerk, second.draft.pk, second.draft.version, {0: "This is the later one."})
    approve(approver, second.draft)
    assert widths("BOX") == ["20.00"]


def test_another_figure_under_a_published_number_is_a_correction(clerk, approver):
    approve(approver, arrive(mail(relief("$20", number="2026-014"))).draft)
    second = arrive(mail(relief("$10", number="2026-014"), date=LATER))
    assert (second.outcome, second.draft.corrects, widths("BOX")) == ("needs_clerk", 1, ["20.00"])
    resolve_unread(clerk, second.draft.pk, second.draft.version, {0: "This is the later one."})
    approve(approver, second.draft)
    assert widths("BOX") == ["10.00"]
    assert arrive(mail(relief("$20", number="2026-014"))).outcome == "duplicate"


@pytest.mark.parametrize("more", ["", UNCLEAR])
@pytest.mark.parametrize("order", [1, -1])
def test_a_copy_for_each_exchange_is_one_draft_for_them_all(clerk, approver, order, more):
    names = ["MIAX Options", "MIAX Emerald"][::order]
    first, second, again = (arrive(mail(f"{relief(exchange=name)} {more}")) for name in [*names, names[1]])
    assert (second.outcome, again.outcome, pending()) == ("duplicate", "duplicate", [first.draft])
    if more:
        resolve_unread(clerk, first.draft.pk, pending()[0].version, {0: "It changes nothing."})
    approve(approver, first.draft)
    assert widths("MIAX", "EMERALD", "BOX") == ["10.00", "10.00", "5.00"]


@pytest.mark.parametrize("first_is", ["published", "edited"])
@pytest.mark.parametrize("names", ["MIAX Emerald", "MIAX Options and MIAX Emerald"])
def test_a_copy_for_another_exchange_gets_a_draft_if_the_first_is_closed(clerk, approver, first_is, names):
    first = arrive(mail(relief(exchange="MIAX Options"))).draft
    if first_is == "published":
        approve(approver, first)
    else:
        edit_draft(clerk, first.pk, first.data | {"subject": "Checked"}, None)
    second = arrive(mail(relief(exchange=names)))
    assert (second.outcome, second.draft.exchange) == ("ready", "EMERALD")
    for draft in pending():
        approve(approver, draft)
    assert widths("MIAX", "EMERALD") == ["10.00", "10.00"]
    assert arrive(forwarded(relief(exchange=names))).outcome == "duplicate"


def forged(text=None):
    content = mail(text)
    content["Authentication-Results"] = "mx.firm.example; spf=fail; dmarc=fail header.from=exchange.example"
    return content


def test_a_genuine_notice_is_no_duplicate_of_one_that_may_be_forged():
    outcomes = [arrive(each).outcome for each in (forged(), forged(), mail(), forged(), mail())]
    assert outcomes == ["ready", "duplicate", "ready", "duplicate", "duplicate"]


def test_a_copy_that_may_be_forged_extends_no_draft():
    arrive(mail(relief(exchange="MIAX Options")))
    assert arrive(forged(relief(exchange="MIAX Emerald"))).sender_check == "failed"
    assert [(each.exchange, each.version) for each in pending()] == [("MIAX", 1), ("EMERALD", 1)]


def test_two_operators_that_grant_the_same_have_a_notice_each():
    arrive(mail())
    arrive(mail(relief(exchange="MIAX Options"), sender="alerts@other.example"))
    assert [each.exchange for each in pending()] == ["BOX", "MIAX"]


@pytest.mark.parametrize("fate", ["rejected", "cancelled", "retracted"])
def test_after_a_draft_is_turned_down_only_another_mail_raises_it_again(clerk, approver, fate):
    first = arrive(mail())
    if fate == "rejected":
        DRAFTS.reject(approver, first.draft.pk, "It looks forged.")
    elif fate == "cancelled":
        DRAFTS.cancel(clerk, first.draft.pk)
    else:
        approve(approver, first.draft)
        approve(approver, draft_retraction(clerk, "BOX", first.number, None)[0])
    assert arrive(bytes(first.file.content)).outcome == "duplicate"
    other = arrive(mail(date=LATER))
    assert (other.outcome, f"which was {fate}" in other.reason) == ("needs_clerk", True)
    assert (arrive(forwarded()).outcome, pending()) == ("duplicate", [other.draft])
    assert Arrival.objects.count() == 4
