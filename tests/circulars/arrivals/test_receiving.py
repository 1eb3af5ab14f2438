"""What becomes of one mail or file."""

from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from circulars.actions import receiving
from circulars.models import Arrival, Circular, Draft, ReceivedFile
from circulars.originals import original_of
from core.actions.exchanges import add_exchange
from core.actors import Machine
from core.exceptions import NotAllowed
from core.models import Mail
from core.rulebooks import current_rulebook
from tests.circulars.arrivals.desk import (
    LISTING,
    SUBJECT,
    UNCLEAR,
    approve,
    arrive,
    arrive_all,
    forwarded,
    mail,
    pdf,
    pending,
    relief,
    widths,
    workbook,
)
from tests.widthdesk.mail.samples import attach
from widthdesk.mail.limits import MAX_MAIL_BYTES

pytestmark = pytest.mark.usefixtures("exchanges")
ROWS = [["Symbol", "Width"], ["KYAK", "$10"], ["QRTX", "$20"]]
COVER = "From March 4, 2026, through March 31, 2026, the maximum bid/ask differentials on BOX are as follows:"


def test_a_mail_becomes_a_draft_that_one_approver_can_publish(approver):
    published = Circular.objects.count()
    arrival = arrive(mail())
    assert (arrival.outcome, arrival.subject, arrival.sender) == ("ready", SUBJECT, "alerts@exchange.example")
    assert (arrival.draft.created_by, Circular.objects.count(), widths("BOX")) == (None, published, ["5.00"])
    approve(approver, arrival.draft)
    assert widths("BOX", "MIAX") == ["10.00", "5.00"]


def test_an_upload_counts_as_the_uploaders(approver, requester):
    with pytest.raises(NotAllowed):
        approve(approver, arrive(mail(), actor=approver).draft)
    with pytest.raises(NotAllowed):
        arrive(mail(), actor=requester)


@pytest.mark.parametrize(
    ("sent", "day"),
    [("Wed, 04 Mar 2026 04:30:00 +0000", "2026-03-03"), ("Wed, 04 Mar 2026 05:30:00 +0000", "2026-03-04")],
)
def test_the_date_is_the_mails_in_the_exchanges_zone(sent, day):
    assert arrive(mail(date=sent)).draft.data["issued"] == day


def test_a_forward_has_the_originals_date():
    assert arrive(forwarded()).draft.data["issued"] == "2026-03-03"


def test_a_notice_with_no_number_gets_one_that_says_so(approver):
    first, second, numbered = (
        arrive(mail(text, subject="Quote width relief"))
        for text in (relief(), relief(symbol="QRTX"), relief(symbol="MLBR", number="2026-014"))
    )
    assert [first.number, second.number, numbered.number] == [
        "UNNUMBERED-20260303-1",
        "UNNUMBERED-20260303-2",
        "2026-014",
    ]
    assert "one of ours" in " ".join(first.draft.remarks)


def test_an_unknown_class_needs_no_clerk_and_nothing_changes_before_approval():
    revision = current_rulebook().revision
    assert "QRTX" not in current_rulebook().classes
    unknown = mail(relief(symbol="QRTX"), subject="Quote width relief")
    assert (arrive(unknown).outcome, current_rulebook().revision) == ("ready", revision)


def test_a_change_may_arrive_before_its_list():
    arrival = arrive(mail("The maximum bid/ask differential in KYAK on BOX will be $20."))
    assert (arrival.outcome, arrival.draft.data["list"]) == ("ready", "change")


@pytest.mark.parametrize(
    "content",
    [mail(**LISTING), mail(relief(exchange="MIAX Pearl Options")), b"", "Lunch is at noon."],
    ids=["listing", "not on file", "empty", "text"],
)
def test_what_bears_on_no_width_is_kept_and_raises_no_work(content):
    arrival = arrive(content)
    assert (arrival.outcome, arrival.draft, pending()) == ("unrelated", None, [])
    assert arrival.reason
    assert ReceivedFile.objects.get().pk == arrival.file_id


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (mail(f"{relief()} {UNCLEAR}"), "Passages to resolve: 1"),
        (mail("BOX has new quote widths. See https://exchange.example/widths"), "in another document"),
        (mail("See https://exchange.example/new", subject="BOX Notice 2026-014"), "It was not read"),
        (mail(relief().replace(" on BOX", "")), "names no exchange"),
        (b"%PDF-1.4 and nothing more", "PDF is damaged"),
        (b"From: a@exchange.example\r\nSubject: Hello\r\n\r\n" + b"x" * MAX_MAIL_BYTES, "larger than 20 MB"),
        (relief(), "No issue date"),
    ],
    ids=["passage", "link", "only a link", "no exchange", "damaged", "too large", "undated"],
)
def test_in_doubt_a_clerk_gets_a_draft(client, clerk, content, reason):
    arrival = arrive(content)
    assert (arrival.outcome, pending()) == ("needs_clerk", [arrival.draft])
    assert reason in arrival.reason
    assert len(arrival.file.content) < 2**20
    client.force_login(clerk)
    address = arrival.draft.get_absolute_url()
    for page in ("/desk/", address, f"{address}edit/", arrival.get_absolute_url()):
        assert client.get(page).status_code == 200


@pytest.mark.parametrize("step", ["find_notices", "file_once"])
def test_a_fault_of_ours_loses_no_mail(monkeypatch, step):
    works = getattr(receiving, step)

    def fails_once(*args):
        monkeypatch.setattr(receiving, step, works)
        works(*args)
        raise KeyError

    monkeypatch.setattr(receiving, step, fails_once)
    arrival = arrive(mail())
    assert (arrival.outcome, arrival.subject, pending()) == ("needs_clerk", SUBJECT, [arrival.draft])
    assert "fault in widthdesk" in arrival.reason


def test_characters_that_a_database_refuses_are_dropped():
    arrival = arrive(b"Lunch\0 is at \xff noon.", name="odd\udcff\0.txt")
    assert Arrival.objects.get(pk=arrival.pk).name == "odd.txt"


def test_a_place_in_the_mailbox_is_received_once():
    first = arrive(mail(), mailbox_key="1:7")
    assert (arrive(mail(), mailbox_key="1:7"), Arrival.objects.count()) == (first, 1)


def test_a_refused_mail_is_not_read_and_each_failed_one_goes_to_a_clerk():
    refused = arrive(mail(), refusal="Its sender is not listed.")
    assert (refused.outcome, refused.subject, refused.text) == ("unrelated", SUBJECT, "")
    for _ in range(2):
        assert "The server kept it." in arrive(b"", failure="The server kept it.").reason
    assert len(pending()) == 2


def test_a_saved_page_is_read_and_is_no_original():
    page = f"<html><h1>{SUBJECT}</h1><p>Date: March 3, 2026</p><p>{relief()}</p></html>"
    arrival = arrive(page, "page.html")
    assert (arrival.outcome, "<p>" in arrival.draft.source) == ("ready", False)
    assert not original_of(arrival.draft)


def test_each_notice_of_a_mail_gets_a_draft(approver):
    both = mail()
    attach(both, "broken.pdf", b"%PDF-1.4 and nothing more")
    attach(both, "other.txt", relief("$20", "MIAX Options", "QRTX").encode())
    attach(both, "fees.txt", b"Fee schedule\nThe rebate on BOX rises.")
    arrivals = arrive_all(both)
    assert [(each.part, each.outcome) for each in arrivals] == [
        ("broken.pdf", "needs_clerk"),
        ("other.txt", "ready"),
        ("", "ready"),
    ]
    assert "fees.txt was passed over. It is about fees" in " ".join(arrivals[1].draft.remarks)
    for arrival in arrivals[1:]:
        approve(approver, arrival.draft)
    assert widths("BOX", "MIAX") + widths("BOX", "MIAX", symbol="QRTX") == ["10.00", "5.00", "5.00", "20.00"]


def test_mails_within_a_mail_are_each_read():
    digest = mail("Two for you.", subject="Catching up")
    digest.add_attachment(mail(**LISTING))
    for symbol in ("KYAK", "QRTX"):
        digest.add_attachment(mail(relief(symbol=symbol), subject="Quote width relief"))
    assert [each.outcome for each in arrive_all(digest)] == ["ready", "ready"]
    assert "The mail “New listing” was passed over" in " ".join(pending()[0].remarks)


@pytest.mark.parametrize("cover", ["Please find attached our notice on quote widths.", relief()])
def test_a_cover_note_and_its_pdf_are_one_notice(cover):
    file = pdf(relief(number="2026-014"))
    arrival = arrive(attach(mail(cover), "notice.pdf", file))
    assert (arrival.outcome, arrival.number, len(pending())) == ("ready", "2026-014", 1)
    assert bytes(original_of(arrival.draft).get().content) == file


def test_a_cover_note_that_takes_its_attachment_back_needs_a_clerk():
    cover = "Please disregard the attached, which was sent in error."
    arrival = arrive(attach(mail(cover), "notice.txt", relief().encode()))
    assert (arrival.outcome, cover in arrival.draft.source) == ("needs_clerk", True)


def test_an_attachment_that_names_no_exchange_is_for_those_of_its_mail():
    cover = mail("MIAX Options and MIAX Emerald have a notice for you.", subject="A notice")
    arrival = arrive(attach(cover, "notice.txt", relief().replace(" on BOX", "").encode()))
    assert (arrival.outcome, sorted(arrival.exchanges)) == ("ready", ["EMERALD", "MIAX"])


@pytest.mark.parametrize("name", ["list.csv", "list.xlsx"])
def test_a_spreadsheet_takes_its_days_and_its_exchange_from_its_mail(approver, name):
    rows = workbook(ROWS) if name.endswith("xlsx") else "\n".join(map(",".join, ROWS)).encode()
    arrival = arrive(attach(mail(COVER, subject="Bid/ask differentials"), name, rows))
    assert arrival.outcome == "ready", arrival.reason
    approve(approver, arrival.draft)
    days = ("2026-03-03", "2026-03-04", "2026-03-31", "2026-04-01")
    assert [widths("BOX", symbol="QRTX", at=day)[0] for day in days] == ["5.00", "20.00", "20.00", "5.00"]


def test_a_sheet_that_was_not_read_is_not_hidden_by_the_cover_note():
    rows = workbook(ROWS, [["Remember that QRTX is exempt"]])
    arrival = arrive(attach(mail(COVER, subject="Bid/ask differentials"), "list.xlsx", rows))
    assert arrival.outcome == "needs_clerk"


def test_bare_rows_give_no_relief_for_ever():
    arrival = arrive(attach(mail("From BOX.", subject="Rows"), "list.csv", b"Symbol,Width\nKYAK,$10"))
    assert "It states no end" in arrival.reason


def test_approvers_get_one_mail_for_a_backlog_and_the_rest_a_little_later(approver):
    def mails_after(*symbols):
        for symbol in symbols:
            arrive(mail(relief(symbol=symbol), subject="Quote width relief"))
        receiving.tell_approvers()
        return list(Mail.objects.filter(to=approver.email).order_by("pk").values_list("subject", flat=True))

    arrive(mail(**LISTING))
    assert mails_after() == []
    assert mails_after("KYAK", "KYAK", "QRTX", "MLBR") == ["3 draft circulars await a decision"]
    assert len(mails_after("ZZA")) == len(mails_after("ZZB")) == 1
    with time_machine.travel(timezone.now() + timedelta(minutes=6)):
        assert mails_after()[1:] == ["2 draft circulars await a decision"]
    assert Draft.objects.count() == 5


def test_a_notice_is_not_passed_over_if_its_exchange_is_added_while_it_is_sorted(monkeypatch):
    find_notices = receiving.find_notices

    def add_meanwhile(upload, given):
        if "PHLX" not in given.on_file:
            add_exchange(Machine.OPERATOR, {"code": "PHLX", "name": "Nasdaq PHLX", "time_zone": "ET"})
        return find_notices(upload, given)

    monkeypatch.setattr(receiving, "find_notices", add_meanwhile)
    arrival = arrive(mail(relief(exchange="Nasdaq PHLX")))
    assert (arrival.outcome, arrival.exchanges) == ("ready", ["PHLX"])


@pytest.mark.parametrize(
    "content",
    [
        bytes(mail()).decode().encode("utf-16"),
        mail(relief().upper(), subject=SUBJECT.upper()),
        mail(f"You don't often get email from a@exchange.example. Learn why this is important\n{relief()}"),
    ],
    ids=["saved as UTF-16", "in capitals", "under a server's banner"],
)
def test_another_form_of_a_mail_is_read_the_same(content):
    assert [arrive(each).outcome for each in (content, mail())] == ["ready", "duplicate"]


def test_a_class_that_is_added_below_the_signature_is_not_taken_for_part_of_it():
    arrival = arrive(mail(f"{relief()}\n\nRegards,\nJane Doe\nAlso QRTX"))
    assert [each["text"] for each in arrival.draft.unread] == ["Also QRTX"]


def test_a_text_and_an_attachment_that_differ_both_need_a_clerk():
    arrivals = arrive_all(attach(mail(), "notice.txt", relief("$20").encode()))
    assert [each.outcome for each in arrivals] == ["needs_clerk", "needs_clerk"]
    assert all("notice.txt differ on KYAK" in each.reason for each in arrivals)


def test_an_attachment_for_another_exchange_may_differ_from_the_text():
    arrivals = arrive_all(attach(mail(), "notice.txt", relief("$20", "MIAX Options").encode()))
    assert [each.outcome for each in arrivals] == ["ready", "ready"]


def test_outlooks_own_format_is_named():
    content = b"\xd0\xcf\x11\xe0" + bytes(600) + "__substg1.0_0037001F".encode("utf-16-le")
    assert "Outlook's own format. Save it as .eml" in arrive(content, "mail.msg").reason
