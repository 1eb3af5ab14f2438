"""Mails of our own, as mail programs write them."""

from email.message import EmailMessage

ON_FILE = {
    "CBOE": "Chicago Board Options Exchange",
    "MIAX": "MIAX Options",
    "EMERALD": "MIAX Emerald",
    "BOX": "BOX Exchange",
    "ARCA": "NYSE Arca Options",
    "AMEX": "NYSE American Options",
}
SUBJECT = "Quote width relief in KYAK"
BODY = "BOX will allow a bid/ask differential of $10.00 in KYAK from March 4, 2026."
SENT = "Tue, 03 Mar 2026 11:51:00 -0500"


def message(text=BODY, html=None, subject=SUBJECT, sender="Alerts <alerts@exchange.example>", date=SENT):
    mail = EmailMessage()
    mail["From"] = sender
    mail["To"] = "desk@firm.example"
    mail["Subject"] = subject
    mail["Date"] = date
    if text is None:
        mail.set_content(html, subtype="html")
    else:
        mail.set_content(text)
        if html:
            mail.add_alternative(html, subtype="html")
    return mail


def attach(mail, name, content, kind="application/octet-stream"):
    maintype, subtype = kind.split("/")
    mail.add_attachment(content, maintype, subtype, filename=name)
    return mail


def raw(body, *headers):
    """A mail with exactly these bytes, under the usual headers and any others."""
    lines = [*headers, b"From: alerts@exchange.example", f"Date: {SENT}".encode()]
    return b"\r\n".join(lines) + b"\r\n\r\n" + body
