"""Drafts of list notices, as they are after arriving by mail, for exchanges whose tables give $5."""

import random
import re
from datetime import date, timedelta

from django.utils import timezone

from circulars.actions.drafts import import_draft
from circulars.models import Arrival, Draft, ReceivedFile
from core.actors import Machine
from tests.circulars.samples import made_up_symbols
from tests.exchanges import QUOTED
from widthdesk.importing.result import Reading

PASSED = "mx.example.com; dkim=pass header.d=acme.example; dmarc=pass"
BACKLOG = "/desk/inbox/backlog/"


def list_notice(number, action, day, widths=(), previous=None, exchange="ACME", **fields):
    """`widths` is by class. A change states no end."""
    by_width = {}
    for symbol, width in dict(widths).items():
        by_width.setdefault(width, []).append(symbol)
    relief = [
        {"classes": classes, "terms": [{"phases": QUOTED, "width": str(width)}]}
        for width, classes in by_width.items()
    ]
    if previous:
        relief[0]["previous"] = str(previous)
    heading = {"format": 3, "exchange": exchange, "number": number, "chain": "notices", "list": action}
    return heading | {"issued": str(day), "effective": str(day), "relief": relief} | fields


def arrive(data, **fields):
    """The draft of a mail that nobody has touched. `fields` are its arrival's."""
    draft = import_draft(Machine.SYSTEM, Reading(data, f"The text of {data['number']}"))
    mail = {"sender": "alerts@acme.example", "authenticity": PASSED, "sender_check": "passed"}
    Arrival.objects.create(
        **(mail | fields),
        received_at=timezone.now(),
        via=Arrival.Via.MAILBOX,
        file=ReceivedFile.objects.get_or_create(sha256="0", content=b"")[0],
        outcome=Arrival.Outcome.READY,
        draft=draft,
    )
    return draft


def months_of_notices(exchange, changes, classes):
    """A full list for 2026's first quarter, two rollovers, and changes that each raise a class by $1.

    Gives the notices, and the widths that they leave on September 30.
    """
    chance = random.Random(exchange)
    widths = dict.fromkeys(made_up_symbols(classes), 10)
    notices = [
        list_notice("Q1", "replace", "2026-01-05", widths, exchange=exchange, through="2026-03-31"),
        list_notice("Q2", "roll_over", "2026-04-01", exchange=exchange, through="2026-06-30"),
        list_notice("Q3", "roll_over", "2026-07-01", exchange=exchange, through="2026-09-30"),
    ]
    for count in range(changes):
        day = date(2026, 1, 6) + timedelta(weeks=count * 36 // changes)
        symbol = chance.choice(list(widths))
        old = widths[symbol]
        widths[symbol] = old + 1
        notices.append(list_notice(f"C{count}", "change", day, {symbol: old + 1}, old, exchange))
    return notices, widths


def boxes(page, ticked_only=False):
    """The values of a page's boxes."""
    found = re.findall(r'name="item" value="([\w-]+)" id="[\w-]+"( checked)?', page)
    return [value for value, checked in found if checked or not ticked_only]


def approve_ticks(client, ticks, backdated=True):
    """Sends the form, and gives the page that follows."""
    sent = {"item": ticks, "acknowledged": ["backdated"] if backdated else []}
    return client.post("/desk/inbox/approve/", sent, follow=True).text


def pending():
    return set(Draft.objects.filter(status="pending").values_list("number", flat=True))
