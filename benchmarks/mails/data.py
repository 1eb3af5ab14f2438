"""Made-up mails in the shape of exchanges' own: a text and an HTML version, under a mailing list's frame."""

import random
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from email.message import EmailMessage
from email.utils import format_datetime
from string import ascii_uppercase

EXCHANGES = {"BOX": "BOX Exchange", "MIAX": "MIAX Options", "ARCA": "NYSE Arca Options"}
NOTICES_IN_A_HUNDRED = 3
MAILS_A_DAY = 30
# Most name a few classes, and now and then one is a whole list.
CLASSES_IN_A_NOTICE = [1, 1, 1, 2, 2, 3, 4, 14] * 3 + [220]
FIRST_SENT = datetime(2025, 1, 6, 15, tzinfo=UTC)

_CONTACT = "Please contact the Regulatory Department at rules@exchange.example with any questions."
_NOTICE = (
    "Quote width relief",
    "Effective {day}, through {last_day}, the maximum bid/ask differential on {exchange} will be $10 "
    "in the following classes: {classes}. "
    "Requests for relief should be directed to the Regulatory Department.",
)
_UNRELATED = [
    (
        "New listing of {symbol}",
        "Options on {symbol} begin trading on {exchange} on {day}. Market Makers who want an appointment in "
        "the class must ask for it on the portal by six in the evening of the day before.",
    ),
    (
        "Corporate action in {symbol}",
        "{symbol} pays a special dividend of $1.25 on {day}. {exchange} cancels all resting orders in the "
        "class after the close on the day before, and lists adjusted series at the next opening.",
    ),
    (
        "Fee changes from {day}",
        "{exchange} raises the rebate for Market Makers in {symbol} to $0.25 a contract. Each quoting port "
        "costs $500 a month from then on. The new schedule is on the exchange's site.",
    ),
    (
        "Resting orders in {symbol}",
        "{exchange} found that some orders in {symbol} were not shown between ten and half past on {day}. "
        "Members should compare their records with ours, and tell the desk of any that are missing.",
    ),
    (
        "Nasdaq PHLX quote width relief in {symbol}",
        "From {day}, Nasdaq PHLX lets Market Makers quote {symbol} up to $20 wide.",
    ),
]
_PAGE = """<html><head><style>td {{color: #222; font-size: 14px}} .small {{font-size: 11px}}</style></head>
<body>
<table width="600"><tr><td><img src="https://exchange.example/logo.png" alt=""></td></tr>
<tr><td><table><tr><td><h1>{subject}</h1><p>{text}</p><p>{contact}</p></td></tr></table></td></tr>
<tr><td class="small"><a href="https://exchange.example/leave?u=1">Unsubscribe</a></td></tr>
</table></body></html>"""


def mails(count: int) -> Iterator[tuple[bool, bytes]]:
    """Each mail, after whether it is a notice. No two notices are the same."""
    chance = random.Random(24)
    for number in range(count):
        is_notice = number * NOTICES_IN_A_HUNDRED % 100 < NOTICES_IN_A_HUNDRED
        sent = FIRST_SENT + timedelta(days=number // MAILS_A_DAY)
        count_of_classes = chance.choice(CLASSES_IN_A_NOTICE)
        symbols = ["Q" + "".join(chance.choices(ascii_uppercase, k=4)) for _ in range(count_of_classes)]
        words = {
            "symbol": symbols[0],
            "classes": ", ".join(dict.fromkeys(symbols)),
            "exchange": chance.choice(list(EXCHANGES.values())),
            "day": f"{sent + timedelta(days=1):%B %d, %Y}",
            "last_day": f"{sent + timedelta(days=30):%B %d, %Y}",
        }
        subject, text = (
            each.format(**words) for each in (_NOTICE if is_notice else chance.choice(_UNRELATED))
        )
        mail = EmailMessage()
        mail["Authentication-Results"] = "mx.firm.example; dmarc=pass header.from=exchange.example"
        mail["From"] = "Alerts <alerts@exchange.example>"
        mail["To"] = "desk@firm.example"
        mail["Subject"] = subject
        mail["Date"] = format_datetime(sent)
        mail["Message-ID"] = f"<{number}@exchange.example>"
        mail.set_content(f"{text}\n\n{_CONTACT}\n\nUnsubscribe at https://exchange.example/leave?u=1")
        mail.add_alternative(_PAGE.format(subject=subject, text=text, contact=_CONTACT), subtype="html")
        yield is_notice, bytes(mail)
