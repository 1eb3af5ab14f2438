"""Exchanges' own notices, wrapped as mails: in any order, they give the right widths with nothing typed."""

import random
from datetime import datetime
from email.utils import format_datetime

import pytest

from circulars.actions.drafts import resolve_unread
from circulars.models import Arrival
from tests.asking import width
from tests.circulars.arrivals.desk import approve, arrive, pending
from tests.support import SHARED, needs_shared
from tests.widthdesk.mail.samples import message

pytestmark = [needs_shared, pytest.mark.usefixtures("exchanges")]
BOX_DAYS = {"box-2026-054": "2026-06-10", "box-2026-058": "2026-06-16", "box-2026-060": "2026-06-18"}
# The folder lacks the list from which three of the NYSE's changes take their end, so this stands in.
WINTER = (
    "NYSE Arca Options and NYSE American Options will maintain modified widths in certain classes "
    "from December 22, 2025, through March 20, 2026."
)
BEFORE_WINTER = "Fri, 19 Dec 2025 16:00:00 -0500"
# Exchanges, day, and each class's width, as the notices give them.
WIDTHS = [
    ("BOX", "2026-06-10", {"MUU": 5}),
    ("BOX", "2026-06-17", {"MUU": 40, "BELFB": 10, "FLEX": 10, "VMI": 10, "RBC": 20}),
    ("BOX", "2026-09-18", {"AGX": 20, "AZO": 40, "MSTU": 5}),
    ("BOX", "2026-09-21", {"AGX": 5}),
    ("MIAX EMERALD", "2026-01-27", {"AGQ": 5}),
    ("MIAX EMERALD", "2026-01-28", {"AGQ": 20, "AGX": 20, "JNUG": 20, "NUGT": 20}),
    ("MIAX EMERALD", "2026-03-03", {"AGX": 40, "IBM": 10}),
    ("MIAX EMERALD", "2026-03-04", {"AGX": 20, "IBM": 5}),
    ("MIAX EMERALD", "2026-04-01", {"AGX": 5}),
    ("ARCA AMEX", "2025-12-23", {"AGQ": 10, "PALL": 5}),
    ("ARCA AMEX", "2026-02-25", {"AGQ": 20, "PALL": 10, "GLW": 10, "MXEA": 20, "MXEF": 10}),
    ("ARCA AMEX", "2026-06-18", {"AGQ": 20, "PALL": 10}),
    ("ARCA AMEX", "2026-04-07", {"PWR": 10, "AGX": 20, "WING": 20, "IBM": 5}),
    ("ARCA AMEX", "2026-04-08", {"IBM": 10}),
    ("ARCA AMEX", "2026-06-22", {"PWR": 5}),
]


def as_mail(path):
    subject, _, body = path.read_text(encoding="utf-8").partition("\n")
    day = BOX_DAYS.get(path.stem, path.stem[5:]) if path.parent.name == "notices" else "2026-03-02"
    sent = format_datetime(datetime.fromisoformat(f"{day}T07:50-05:00"))
    return message(body, subject=subject, sender=f"alerts@{path.stem.partition('-')[0]}.example", date=sent)


@pytest.mark.parametrize("seed", [1, *(pytest.param(seed, marks=pytest.mark.long) for seed in (2, 3))])
def test_in_any_order(clerk, approver, seed):
    paths = sorted((SHARED / "files").glob("notices*/*.txt"))
    twice = paths * 2
    random.Random(seed).shuffle(twice)
    outcomes = {path.stem: [] for path in paths}
    for path in twice:
        outcomes[path.stem].append(arrive(as_mail(path), path.stem).outcome)
    expected = {
        path.stem: ["ready", "duplicate"] if path.parent.name == "notices" else ["unrelated"] * 2
        for path in paths
    }
    # Its sentence on the auction is for the clerk.
    assert outcomes == expected | {"nyse-2026-04-08": ["needs_clerk", "duplicate"]}

    auction = Arrival.objects.get(outcome="needs_clerk").draft
    resolve_unread(clerk, auction.pk, auction.version, {0: "We hold no auction widths."})
    assert (
        arrive(message(WINTER, subject="Quarterly bid/ask differentials", date=BEFORE_WINTER)).outcome
        == "ready"
    )
    for draft in sorted(pending(), key=lambda draft: draft.data["issued"]):
        approve(approver, draft)
    for codes, day, classes in WIDTHS:
        for code in codes.split():
            found = {symbol: width(symbol, f"{day} 10:00", exchange=code) for symbol in classes}
            assert found == {symbol: f"{figure}.00" for symbol, figure in classes.items()}, (code, day)
