"""Five exchanges, notices of our own, and shorthand for receiving and approving them."""

import io

import xlsxwriter
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate

from circulars.actions.receiving import receive
from circulars.models import Arrival, Draft
from circulars.originals import Upload
from circulars.publishing import record_circular
from circulars.workflow import DRAFTS
from core.actors import Machine
from core.changes import changing
from core.models import Exchange
from core.rulebooks import current_rulebook
from relief.models.change_log import change_log
from tests.asking import width
from tests.exchanges import NEW_YORK, flat_circular
from tests.widthdesk.mail.samples import ON_FILE, message
from widthdesk.documents.read import read_document
from widthdesk.replay.proposals import circular_facts

CODES = [code for code in ON_FILE if code != "CBOE"]
SUBJECT = "Quote width relief in KYAK"
UNCLEAR = "The width for puts in QRTX follows the moon."
LISTING = {"subject": "New listing", "text": "Options on Kyak Mining (KYAK) begin trading on BOX tomorrow."}


def follow_exchanges():
    """Puts the exchanges on file under their full names, each with a standing width of $5."""
    with changing(Machine.SYSTEM) as change:
        for code in CODES:
            Exchange.objects.create(code=code, name=ON_FILE[code], time_zone=NEW_YORK, **change.stamp())
    rulebook = current_rulebook()
    with changing(Machine.SYSTEM) as change:
        for code in CODES:
            book = rulebook.on(code)
            document = read_document({"format": 2} | flat_circular(code, issued="2025-01-02"))
            now = change.stamp()["recorded_at"]
            record_circular(change, book, circular_facts(book, change_log(book), document, now))


def relief(figure="$10", exchange="BOX", symbol="KYAK", number=""):
    heading = f"Notice {number}\n" if number else ""
    return (
        f"{heading}Effective March 4, 2026, through March 31, 2026, the maximum bid/ask differential "
        f"in {symbol} on {exchange} will be {figure}."
    )


def mail(text=None, subject=SUBJECT, **fields):
    return message(text or relief(), subject=subject, **fields)


def forwarded(text=None, note="FYI"):
    headers = (
        "---------- Forwarded message ---------\nFrom: Alerts <alerts@exchange.example>\n"
        f"Date: Tue, Mar 3, 2026 at 11:51 AM\nSubject: {SUBJECT}\nTo: <trader@firm.example>"
    )
    body = f"{note}\n\n{headers}\n\n{text or relief()}"
    return message(
        body, subject=f"Fwd: {SUBJECT}", sender="trader@firm.example", date="Mon, 09 Mar 2026 08:00:00 -0400"
    )


def pdf(text):
    file = io.BytesIO()
    style = getSampleStyleSheet()["BodyText"]
    SimpleDocTemplate(file).build([Paragraph(line, style) for line in text.split("\n")])
    return file.getvalue()


def workbook(*sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return file.getvalue()


def arrive_all(content, name="mail.eml", actor=Machine.SYSTEM, **options):
    content = content.encode() if isinstance(content, str) else bytes(content)
    return receive(actor, Upload(name, content), Arrival.Via.MAILBOX, **options)


def arrive(content, name="mail.eml", **options):
    (arrival,) = arrive_all(content, name, **options)
    return arrival


def pending():
    return list(Draft.objects.filter(status="pending").order_by("pk"))


def approve(approver, draft, acknowledged=None):
    draft = Draft.objects.get(pk=draft.pk)
    return DRAFTS.approve(approver, draft.pk, draft.version, acknowledged)


def widths(*codes, symbol="KYAK", at="2026-03-10 10:00"):
    return [width(symbol, at, exchange=code) for code in codes]
