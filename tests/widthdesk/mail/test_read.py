"""Mails as they really come."""

import base64
import quopri
import socket
from datetime import UTC, date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.widthdesk.mail.samples import BODY, ON_FILE, SUBJECT, attach, message, raw
from widthdesk.exceptions import BadInput
from widthdesk.mail.read import Attachment, is_mail, is_page, read_envelope, read_mail, read_page
from widthdesk.mail.sorting import sort_body

ACCENTED = "Société Générale (KYAK) – “$10.00” wide"


def test_a_plain_mail_gives_its_subject_sender_date_and_text():
    mail = read_mail(bytes(message()))
    assert (mail.sender, mail.source) == ("alerts@exchange.example", f"{SUBJECT}\n{BODY}")
    assert mail.sent == datetime(2026, 3, 3, 16, 51, tzinfo=UTC)
    assert (mail.doubts, mail.remarks, mail.attachments) == ([], [], [])


@pytest.mark.parametrize(
    ("header", "day"),
    [
        ("Wed, 04 Mar 2026 01:30:00 +0000", date(2026, 3, 3)),
        ("4 Mar 2026 01:30 -0000", date(2026, 3, 3)),
        ("Wed, 4 Mar 2026 01:30:00 -0500 (EST)", date(2026, 3, 4)),
        ("yesterday", None),
        ("Thu, 1 Jan 1970 00:00:00 +0000", None),
        ("31 Feb 2026 01:30:00 +9999", None),
    ],
)
def test_its_day_is_new_yorks(header, day):
    assert read_mail(raw(b"Text", f"Date: {header}".encode())).day == day


@pytest.mark.parametrize(
    ("label", "encode"),
    [
        ("8bit", bytes),
        ("base64", base64.encodebytes),
        ("BASE64 ", base64.encodebytes),
        ("Quoted-Printable (soft)", quopri.encodestring),
    ],
)
@pytest.mark.parametrize(
    ("charset", "encoding"),
    [
        ("utf-8", "utf-8"),
        ("utf-8", "utf-8-sig"),
        ("windows-1252", "cp1252"),
        ("macintosh", "mac-roman"),
        ("utf-7", "utf-7"),
        # Wrong labels.
        ("iso-8859-1", "cp1252"),
        ("iso-8859-1", "utf-8"),
        ("us-ascii", "utf-8"),
        ("utf-8", "cp1252"),
        ("utf-16", "utf-8"),
        ("koi8-r", "utf-8"),
        ("unknown-8bit", "cp1252"),
        ("hex", "cp1252"),
        ("", "cp1252"),
    ],
)
def test_any_encoding_gives_the_same_text(label, encode, charset, encoding):
    headers = f'Content-Type: text/plain; charset="{charset}"\r\nContent-Transfer-Encoding: {label}'
    mail = read_mail(raw(encode(ACCENTED.encode(encoding)), headers.encode()))
    assert (mail.text, mail.doubts) == (ACCENTED, [])


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be", "utf-16-le"])
def test_wide_text_is_read_whatever_its_label(encoding):
    headers = b"Content-Type: text/plain; charset=utf-16\r\nContent-Transfer-Encoding: base64"
    assert read_mail(raw(base64.encodebytes(ACCENTED.encode(encoding)), headers)).text == ACCENTED


@pytest.mark.parametrize(
    "header",
    [
        "Société – relief".encode(),
        "Société – relief".encode("cp1252"),
        b"=?windows-1252?Q?Soci=E9t=E9_=96?= relief",
        b"=?utf-8?B?U29jacOpdMOpIOKAkw==?=\r\n =?utf-8?Q?_relief?=",
        # One character in two words, and a wrong label.
        b"=?utf-8?Q?Soci=C3?= =?utf-8?Q?=A9t=C3=A9_=E2=80=93?=\r\n\trelief",
        b"[EXTERNAL] RE: =?x-none?Q?Soci=C3=A9t=C3=A9_=E2=80=93?= relief",
    ],
)
def test_a_subject_is_decoded(header):
    assert read_mail(raw(b"Text", b"Subject: " + header)).subject == "Société – relief"


@pytest.mark.parametrize("end", [b"\r\n", b"\n", b"\r", b" \t\r\n"])
def test_a_soft_line_break_never_splits_a_figure(end):
    head = raw(b"", b"Content-Transfer-Encoding: quoted-printable").replace(b"\r\n", end.lstrip(b" \t"))
    content = head + b"KYAK $1=" + end + b"0"
    assert is_mail(content)
    assert read_mail(content).text == "KYAK $10"


def test_each_mail_of_an_exported_folder_is_read():
    line = b"From alerts@exchange.example Tue Mar  3 11:51:00 2026\n"
    one, two = (line + bytes(message(f"From {word} on", subject=word)) + b"\n" for word in ("one", "two"))
    assert read_mail(one).subject == "one"
    assert [each.text for each in read_mail(one + two).enclosed] == ["From one on", "From two on"]
    with pytest.raises(BadInput, match="100 parts"):
        read_mail(one * 101)


def test_a_page_that_a_browser_saved_as_a_mail_has_no_date():
    saved = bytes(message(None, f"<p>{BODY}")).replace(
        b"Alerts <alerts@exchange.example>", b"<Saved by Blink>"
    )
    assert (read_mail(saved).text, read_mail(saved).sent) == (BODY, None)


def test_a_large_picture_is_told_of():
    picture = b"\x89PNG" + bytes(50_000)
    attached, shown = message(), message(None, "<img src='cid:a'>")
    attached.add_attachment(picture, "image", "png", cid="<a>", filename="list.png")
    shown.add_related(picture, "image", "png", cid="<a>", disposition="inline")
    assert read_mail(bytes(attached)).attachments == [Attachment("list.png", picture)]
    assert read_mail(bytes(shown)).remarks == ["It has a picture, which was not read."]


def test_flowed_lines_are_joined():
    body = b"KYAK may be \r\n$10 wide.\r\n From today.\r\n"
    assert read_mail(raw(body, b"Content-Type: text/plain; format=Flowed")).text == (
        "KYAK may be $10 wide.\nFrom today."
    )
    kind = b"Content-Type: text/plain; format=flowed; delsp=yes"
    assert read_mail(raw(b"KYAK $1 \r\n0 wide", kind)).text == "KYAK $10 wide"


def test_the_html_version_is_read_and_a_figure_that_only_the_plain_one_has_is_a_doubt():
    assert read_mail(bytes(message("KYAK *$10*", "<p>KYAK <b>$10.00</b>"))).doubts == []
    mail = read_mail(bytes(message("KYAK $20", "<p>KYAK $10")))
    assert mail.text == "KYAK $10"
    assert "$20" in mail.doubts[0]


def test_the_plain_version_is_read_if_the_html_is_a_picture():
    assert read_mail(bytes(message(BODY, "<img src='https://exchange.example/a.png'>"))).text == BODY


@pytest.mark.parametrize("kind", ["application/pdf", "application/octet-stream", "text/plain"])
def test_an_attachment_comes_out_byte_for_byte(kind):
    content = b"%PDF-1.4\r\n\xff\x00\n"
    mail = read_mail(bytes(attach(message(), "..\\Société.pdf", content, kind)))
    assert (mail.text, mail.attachments) == (BODY, [Attachment("Société.pdf", content)])


def test_a_logo_and_a_signature_are_no_attachments():
    mail = message(None, "<p>Text<img src='cid:logo'>")
    mail.add_related(b"\x89PNG", "image", "png", cid="<logo>", filename="logo.png")
    attach(mail, "smime.p7s", b"\x30\x82", "application/pkcs7-signature")
    assert read_mail(bytes(mail)).attachments == []


def test_a_mail_that_is_cut_off_is_a_doubt():
    whole = bytes(message(BODY, f"<p>{BODY}"))
    assert read_mail(whole[: whole.rindex(b"$1") + 2]).is_damaged


@pytest.mark.parametrize(
    ("header", "sender"),
    [
        ("Alerts@Exchange.Example", "alerts@exchange.example"),
        ("Desk, Help <desk@firm.example> (work)", "desk@firm.example"),
        ('"alerts@exchange.example" <a@other.example>', "a@other.example"),
        ("=?utf-8?Q?=3Calerts=40exchange.example=3E?= <a@other.example>", "a@other.example"),
        ("a@other.example (alerts@exchange.example)", "a@other.example"),
        ("alerts@exchange.example <a@other.example>", ""),
        ("alerts@exchange.example, a@other.example", ""),
        ("alerts@exchange.example)<a@other.example>", ""),
        ("a@other.example@exchange.example", ""),
        ('"a@other.example"@exchange.example', ""),
        ("alerts@exchange.example\r\nFrom: a@other.example", ""),
        ("(" * 3000, ""),
    ],
    ids=lambda value: value[:60],
)
def test_the_sender_is_the_one_address_in_from(header, sender):
    assert read_envelope(f"From: {header}\r\n\r\nText".encode()).sender == sender


@pytest.mark.parametrize(
    ("results", "check"),
    [
        ("mx.firm.example; dmarc=pass (p=reject) header.from=exchange.example", "passed"),
        ("mx.firm.example;\r\n dkim=pass header.i=@mail.exchange.example header.b=Ab/1", "passed"),
        ("spf=pass (sender IP is 192.0.2.1) smtp.mailfrom=exchange.example; dkim=none", "passed"),
        ("mx; spf=fail smtp.mailfrom=list.example; dkim=pass header.d=exchange.example", "passed"),
        ("mx; dkim=pass header.d=exchange.example; dmarc=fail header.from=exchange.example", "failed"),
        ("mx; spf=softfail smtp.mailfrom=a@exchange.example", "failed"),
        ("mx; dkim=pass header.d=other.example; spf=pass smtp.mailfrom=a@notexchange.example", ""),
        ('mx; spf=none (a; dmarc=pass ) smtp.mailfrom="; dmarc=pass "@other.example', ""),
        ("mx; none", ""),
    ],
)
def test_only_the_topmost_results_count(results, check):
    forged = b"Authentication-Results: forged.example; dmarc=pass header.from=exchange.example"
    mail = read_mail(raw(b"Text", f"Authentication-Results: {results}".encode(), forged))
    assert mail.sender_check == check
    assert "forged" not in mail.authenticity


def test_the_source_has_no_address_or_personal_link():
    text = (
        "CAUTION: This email originated from outside of the firm.\n"
        "View this mail in your browser\n"
        f"{BODY}\n"
        "See the list<https://click.example/ls/click?upn=secret1> at https://exchange.example/us-options/list?u=secret2.\n"
        "Or https://click.example/c/secret3AbC9xQ/ or https://exchange.example/to/desk%40firm.example.\n"
        "Please contact o'neil+secret4@exchange.example<mailto:secret5@exchange.example>.\n\n"
        "This email was sent to desk@firm.example.\n"
        "To unsubscribe, visit https://exchange.example/leave/secret6\n"
    )
    assert read_mail(bytes(message(text, subject="For desk@firm.example"))).source.split("\n") == [
        "For address@withheld.invalid",
        BODY,
        "See the list at https://exchange.example/us-options/list.",
        "Or https://click.example/ or https://exchange.example/.",
        "Please contact address@withheld.invalid.",
    ]


@pytest.mark.parametrize(
    ("line", "kept"),
    [
        ("This is postponed. Unsubscribe here.", "This is postponed."),
        ("KYAK QRTX Unsubscribe", "KYAK QRTX Unsubscribe"),
        ("through March 31 Unsubscribe", "through March 31 Unsubscribe"),
        ("is $20 Unsubscribe", "is $20 Unsubscribe"),
    ],
)
def test_no_word_of_the_notice_goes_with_a_footer(line, kept):
    assert read_mail(bytes(message(line))).source == f"{SUBJECT}\n{kept}"


def test_nothing_is_fetched(monkeypatch):
    monkeypatch.setattr(socket, "socket", lambda *_: pytest.fail("a socket was opened"))
    html = (
        '<!DOCTYPE html SYSTEM "https://exchange.example/a.dtd"><link href="https://exchange.example/a.css">'
        f'<img src="https://exchange.example/a.png"><iframe src="https://exchange.example/"></iframe><p>{BODY}'
    )
    mail = read_mail(bytes(message(None, html)))
    assert mail.text == BODY
    assert sort_body(mail, ON_FILE).may_bear


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (bytes(message()), "mail"),
        (b"\xef\xbb\xbf\r\nFrom: a@exchange.example\nSubject: Relief\n\nText", "mail"),
        (b"From a@exchange.example Tue Mar  3 11:51:00 2026\n" + bytes(message()), "mail"),
        (b"Date: March 3, 2026\nTo: Members\nFrom: BOX Exchange\nSubject: Relief\n\nText", "neither"),
        (b"format: 1\nnumber: N-1\n", "neither"),
        (b"Symbol,Width\nKYAK,10\n", "neither"),
        (b"", "neither"),
        (b"\n<!DOCTYPE html><p>Text", "page"),
        (b"<!-- saved from url=(0014)about:internet -->\n<html>", "page"),
        ("<html><p>Text".encode("utf-16"), "page"),
    ],
)
def test_a_file_is_known_by_its_content(content, kind):
    assert (is_mail(content), is_page(content)) == (kind == "mail", kind == "page")


def test_a_saved_page_gives_its_main_part():
    page = (
        "<html><head><meta charset=macintosh><title>Alerts | The exchange</title></head>"
        f"<nav><a>Fees</a></nav><main><h1>{SUBJECT}</h1><p>{ACCENTED}</main><footer>Careers</footer>"
    )
    mail = read_page(page.encode("mac-roman"))
    assert (mail.subject, mail.source) == (SUBJECT, f"{SUBJECT}\n\n{ACCENTED}")
    assert "QRTX $20" in read_page(f"{page}QRTX $20".encode("mac-roman")).source


def _whole_mail():
    inner = attach(message(BODY, f"<table><tr><td rowspan=2><s>{BODY}</s></table>"), "a.csv", b"KYAK,10")
    outer = message("> On Mar 3, 2026, at 11:51, a@exchange.example wrote:\n> Text", subject="Fwd: Société")
    outer.add_attachment(inner)
    outer.set_boundary("outer")
    return bytes(outer)


_PIECES = [
    b"",
    b"\0",
    b"\xff",
    b"\r",
    b"\n\n",
    b'"',
    b"(",
    b"=?utf-8?b?=?=",
    b"<![x[",
    b"&#99999999999;",
    b"*0*=''%",
]


@settings(max_examples=300)
@given(st.lists(st.tuples(st.integers(0, 1300), st.integers(0, 30), st.sampled_from(_PIECES)), max_size=6))
def test_a_damaged_mail_is_read_or_refused_and_its_text_can_be_stored(changes):
    content = _whole_mail()
    for start, length, piece in changes:
        content = content[:start] + piece + content[start + length :]
    read_envelope(content)
    try:
        mail = read_mail(content)
    except BadInput:
        return
    names = [each.name for each in mail.attachments]
    assert b"\0" not in " ".join([mail.source, mail.sender, mail.authenticity, *mail.doubts, *names]).encode()
    assert sort_body(mail, ON_FILE).reason
