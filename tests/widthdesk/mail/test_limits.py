import pytest

from tests.widthdesk.mail.samples import BODY, attach, message, raw
from widthdesk.exceptions import BadInput
from widthdesk.mail import limits
from widthdesk.mail.read import read_envelope, read_mail

HTML = b"Content-Type: text/html"


def with_parts(count):
    return raw(b"--b\r\n\r\nText\r\n" * count + b"--b--", b"Content-Type: multipart/mixed; boundary=b")


def nested(depth):
    return raw(
        b"Content-Type: message/rfc822\r\n\r\n" * (depth - 1) + b"\r\nText", b"Content-Type: message/rfc822"
    )


def attached_as_files(depth):
    content = bytes(message())
    for _ in range(depth):
        content = bytes(attach(message(), "mail.eml", content))
    return content


def test_a_mail_at_the_limits_is_read():
    assert read_mail(with_parts(limits.MAX_PARTS)).text.count("Text") == 100
    assert read_mail(nested(limits.MAX_DEPTH)).text == "Text"
    assert read_mail(attached_as_files(limits.MAX_DEPTH)).text == BODY


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: raw(b"a" * limits.MAX_MAIL_BYTES), "larger than 20 MB"),
        (lambda: raw(b"a" * (limits.MAX_BODY_BYTES + 1)), "larger than 2 MB"),
        (lambda: raw(b"\n" * limits.MAX_LINES), "400,000 lines"),
        (lambda: with_parts(limits.MAX_PARTS + 1), "100 parts"),
        (lambda: with_parts(100_000), "100 parts"),
        (lambda: nested(limits.MAX_DEPTH + 1), "10 deep"),
        (lambda: nested(100_000), "10 deep"),
        (lambda: attached_as_files(limits.MAX_DEPTH + 1), "10 deep"),
        (lambda: raw(b">" * 1000 + b" Text"), "10 deep"),
        (lambda: raw(b"<div>" * 1000, HTML), "250 deep"),
        (lambda: raw(b"<br>" * 200_000, HTML), "100,000 tags"),
    ],
)
def test_the_excess_is_refused_by_name_and_the_sender_is_still_known(make, limit):
    content = make()
    with pytest.raises(BadInput, match=limit):
        read_mail(content)
    assert read_envelope(content).sender == "alerts@exchange.example"


def test_the_limits_are_for_a_mail_with_all_that_it_encloses():
    outer = message()
    for number in range(3):
        attach(outer, f"{number}.eml", with_parts(40))
    with pytest.raises(BadInput, match="100 parts"):
        read_mail(bytes(outer))
    part = b"--b\r\n\r\n" + b"a" * 2**20 + b"\r\n"
    with pytest.raises(BadInput, match="larger than 2 MB"):
        read_mail(raw(part * 3 + b"--b--", b"Content-Type: multipart/mixed; boundary=b"))
