"""A forwarded notice reads as the original, and tells nothing of who forwarded it."""

import base64
from datetime import date

import pytest

from tests.widthdesk.mail.samples import BODY, SUBJECT, attach, message, raw
from widthdesk.mail.read import read_mail

NOTE = (
    "FYI, new widths for the secret desk.\n\nPat Secret | pat@secret.example\n\n"
    "If you have received this mail\nin error, please tell us."
)
FROM = "Alerts <alerts@exchange.example>"
TO = "Secret Desk <desk@secret.example>"


def quoted(text):
    return "\n".join(f"> {line}".rstrip() for line in text.split("\n"))


def as_html(text):
    return text.replace("<", "&lt;").replace("\n", "<br>")


OUTLOOK = (
    f"From: {FROM}\nSent: Tuesday, March 3, 2026 11:51 PM\nTo: {TO}\nSubject: [EXTERNAL] {SUBJECT}\n\n{BODY}"
)
GMAIL = (
    f"---------- Forwarded message ---------\nFrom: {FROM}\nDate: Tue, Mar 3, 2026 at 11:51\u202fPM\n"
    f"Subject: {SUBJECT}\nTo: {TO}, Secret Two <\ntwo@secret.example>\n\n\n{BODY}"
)
APPLE = f"From: {FROM}\nSubject: {SUBJECT}\nDate: March 3, 2026 at 11:51:07 PM EST\nTo: {TO}\n\n{BODY}"
TEXTS = {
    "outlook": f"________________________________\n{OUTLOOK}",
    "outlook with no rule": OUTLOOK,
    "outlook with names alone": OUTLOOK.replace(FROM, "Alerts").replace(TO, "Secret Desk"),
    "older outlook": "-----Original Message-----\n"
    + OUTLOOK.replace("<a", "[mailto:a").replace(">\nS", "]\nS"),
    "british outlook": OUTLOOK.replace("Tuesday, March 3, 2026 11:51 PM", "03 March 2026 23:51"),
    "many recipients": OUTLOOK.replace(
        TO, f"{TO}; Secret\nTwo <two@secret.example>; Secret\nThree; Secret\nFour"
    ),
    "gmail": GMAIL,
    "gmail with a signature": f"{GMAIL}\n\n\n-- \nPat Secret",
    "apple": f"Begin forwarded message:\n\n{APPLE}",
    "apple quoted": quoted(f"Begin forwarded message:\n\n{APPLE}"),
    "iphone": f"Begin forwarded message:\n\n{quoted(APPLE)}",
    "thunderbird": (
        f"-------- Forwarded Message --------\nSubject: \t{SUBJECT}\nDate: \tTue, 3 Mar 2026 23:51:00 -0500\n"
        f"From: \t{FROM}\nTo: \t{TO}\n\n{BODY}"
    ),
    "reply": f"On Tue, Mar 3, 2026 at 11:51 PM Alerts <\nalerts@exchange.example> wrote:\n\n"
    f"{quoted(BODY)}\nSecret",
    "twice": (
        "From: Secret One <one@secret.example>\nSent: Thursday, March 5, 2026 9:00 AM\nTo: Pat Secret\n"
        f"Subject: Fwd: {SUBJECT}\n\nSecret words.\n\n{quoted(GMAIL)}"
    ),
}


def forward(text=NOTE, html=None):
    sent = "Mon, 09 Mar 2026 09:00:00 -0400"
    return message(text, html, f"FW: {SUBJECT}", sender="pat@secret.example", date=sent)


def assert_is_the_original(content):
    mail = read_mail(bytes(content))
    assert (mail.source, mail.day) == (f"{SUBJECT}\n{BODY}", date(2026, 3, 3))
    assert (mail.sender, mail.doubts, mail.remarks) == ("pat@secret.example", [], [])
    return mail


@pytest.mark.parametrize("program", TEXTS)
def test_inline(program):
    text = f"{NOTE}\n\n{TEXTS[program]}"
    assert_is_the_original(forward(text))
    assert_is_the_original(forward(None, as_html(text)))


@pytest.mark.parametrize(
    "html",
    [
        "<p class=MsoNormal>Secret<o:p></o:p></p><div style='border-top:solid #E1E1E1'><p>"
        f"<b>From:</b> {as_html(FROM)} <br>\n<b>Sent:</b> Tuesday, March 3, 2026 11:51 AM<br>\n"
        "<b>To:</b> Secret"
        f"<br>\n<b>Subject:</b> {SUBJECT}<o:p></o:p></p></div><p><o:p>&nbsp;</o:p></p><p>{BODY}</p>",
        "<div>Secret<br><blockquote type=cite><div>Begin forwarded message:</div><br>"
        f"<div><span><b>From: </b></span><span>{as_html(FROM)}<br></span></div>"
        f"<div><b>Subject: </b><b>{SUBJECT}</b><br></div>"
        "<div><b>Date: </b>3 March 2026 at 11:51:07 GMT<br></div>"
        f"<div><b>To: </b>Secret<br></div><br><div>{BODY}</div></blockquote></div>",
        f"<div><br>-------- Forwarded Message --------<table><tr><th>Subject: <td>{SUBJECT}<tr><th>Date: "
        f"<td>Tue, 3 Mar 2026 11:51:00 -0500<tr><th>From: <td>{as_html(FROM)}"
        f"<tr><th>To: <td>Secret</table>{BODY}",
    ],
    ids=["outlook", "apple", "thunderbird"],
)
def test_inline_as_html(html):
    assert assert_is_the_original(forward(None, html)).forwarded_from == "alerts@exchange.example"


def test_an_attached_mail_is_read_in_its_place_but_vouches_for_nothing():
    original = message()
    original["Authentication-Results"] = "mx; dmarc=pass header.from=exchange.example"
    as_message = forward()
    as_message.add_attachment(original)
    for outer in (as_message, attach(forward(), "notice.eml", bytes(original))):
        mail = assert_is_the_original(outer)
        assert (mail.forwarded_from, mail.authenticity) == ("alerts@exchange.example", "")


def test_an_attached_mail_may_be_in_base64():
    headers = b"Content-Type: message/rfc822\r\nContent-Transfer-Encoding: base64"
    assert read_mail(raw(base64.encodebytes(bytes(message())), headers)).text == BODY


def test_several_attached_mails_stay_apart():
    outer = forward()
    outer.add_attachment(message(subject="One"))
    outer.add_attachment(message(subject="Two"))
    enclosed = read_mail(bytes(outer)).enclosed
    assert [(each.subject, each.sender) for each in enclosed] == [
        ("One", "pat@secret.example"),
        ("Two", "pat@secret.example"),
    ]


@pytest.mark.parametrize("sent", ["03/04/2026 23:51", "Dienstag, 3. März 2026 23:51", "Tuesday 11:51 PM"])
def test_an_originals_date_that_cant_be_read_is_never_the_forwards(sent):
    mail = read_mail(bytes(forward(OUTLOOK.replace("Tuesday, March 3, 2026 11:51 PM", sent))))
    assert (mail.text, mail.sent) == (BODY, None)


def test_a_forward_without_headers_says_whose_date_it_has():
    mail = read_mail(bytes(forward(quoted(BODY))))
    assert (mail.text, mail.day) == (BODY, date(2026, 3, 9))
    assert "the forward's" in mail.remarks[0]


@pytest.mark.parametrize(
    "note",
    [
        "Correction: that should be $20.",
        "Please disregard the notice below.",
        "This applies to QRTX as well.",
        "This starts on March 5 instead.",
        "It now starts on March 5.",
    ],
)
def test_a_note_that_may_change_the_notice_is_a_doubt(note):
    assert read_mail(bytes(forward(f"{note}\n\n{OUTLOOK}"))).doubts


def test_a_second_notice_in_one_forward_is_a_doubt_even_with_the_same_figure():
    assert read_mail(bytes(forward(f"{OUTLOOK.replace('KYAK', 'QRTX')}\n\n{OUTLOOK}"))).doubts
    beside = forward(BODY.replace("KYAK", "QRTX"))
    beside.add_attachment(message())
    assert read_mail(bytes(beside)).doubts


def test_a_mail_that_outlook_saved_as_text_has_its_date():
    mail = read_mail(OUTLOOK.encode())
    assert (mail.source, mail.day) == (f"{SUBJECT}\n{BODY}", date(2026, 3, 3))


def test_any_words_of_the_exchange_above_its_own_notice_are_a_doubt():
    assert read_mail(bytes(message(f"That was premature.\n\n{OUTLOOK}", subject=f"RE: {SUBJECT}"))).doubts


def test_a_subject_that_the_forwarder_changed_can_be_a_doubt():
    assert read_mail(bytes(message(OUTLOOK, subject=f"WITHDRAWN: {SUBJECT}", sender="a@firm.example"))).doubts


@pytest.mark.parametrize(
    "text",
    [
        f"TO: Participants\nFROM: BOX Exchange LLC\nSUBJECT: Relief\nDATE: March 3, 2026\n\n{BODY}",
        "Bid\tWidth\n$2 to $5\t$1\n> $5\t$2\n>$10\t$3",
        f"{BODY}\n> Read the rule\nKYAK keeps its opening width.\nQRTX too.",
    ],
)
def test_a_notices_own_lines_are_no_forward(text):
    assert read_mail(bytes(message(text))).text == text
