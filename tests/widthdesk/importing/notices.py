"""Made-up notices, and a short way to say what one grants."""

from dataclasses import replace
from datetime import date

import pytest

from widthdesk.importing.files import read_file
from widthdesk.importing.pdf import read_pdf
from widthdesk.importing.result import Given

EVERY_PHASE = ["opening", "open_outcry", "electronic", "reopening"]
INTRADAY = ["open_outcry", "electronic"]
GIVEN = Given(("ACME",), "26-7", date(2026, 3, 2), on_file={"ACME": "Acme Options", "JADE": "Acme Jade"})

# For a test that puts a word into gaps between words: a short run tries every fifth gap, a long one all.
some_gaps_or_all = pytest.mark.parametrize("step", [5, pytest.param(1, marks=pytest.mark.long)])

LIST_OF_CHANGES = """Acme Options Notice 26-7
Date: March 2, 2026
Subject: Opening and Intraday Quote Width Relief for AAA, BBB, CCC and OLD through March 31, 2026

Under Acme Rule 6.1(b), Acme Options has widened the quote width requirements, effective Tuesday, March 3.
Added to the Quarterly Relief List
Alpha Works, Inc. (AAA) - $10.00 wide
Modified in the Quarterly Relief List
BETA BULL 2X SHARES (BBB) - $20.00 wide [Previously $10.00 wide]
Gamma & Sons Co. (CCC) - $20.00 wide
Removed from the Quarterly Relief List
Olden Corp. (OLD) - $10.00 wide

Questions may be sent to the Market Desk at desk@example.com.
"""

FREE_TEXT = ("subject", "issuer", "relief_rule")
# As a mail is read: the exchanges come from its text, and the date from the day that it was sent.
BY_MAIL = {"exchanges": (), "issued": None, "sent": date(2026, 3, 2), "number": ""}
TWO_MARKETS = """\
Acme Options: Changes to Quarterly Quote Widths - AAA, BBB
Markets: ACME OPTIONS, ACME JADE OPTIONS; Services: Trading, Market Data
Number: 26-7
Acme Options and Acme Jade Options have revised the width requirements for the issues shown below, on all \
markets where they are listed.
Added to the Quarterly Relief List
Alpha Works, Inc. (AAA) - $10.00 wide
Modified in the Quarterly Relief List
Beta Works (BBB) - $20.00 wide [Previously $10.00 wide]
For further details and the list of issues with relief, see the Acme Options website. Please send any \
questions about this update to desk@example.com.
"""
WITH_A_PERIOD = """\
Acme Options Notice 26-7
Change to Opening and Intraday Quote Width Requirements for Certain Symbols
Acme Options will increase the maximum quote width to $20 for the following symbols:
ALPHA WORKS, INC. (AAA)
BETA BULL 2X SHARES (BBB)
The relief is effective from March 4 through March 31, unless withdrawn sooner. If a class was granted \
relief that is wider than this relief, that relief continues through its end.
Requests for relief should be sent to the Market Desk.
"""
ROLLOVER = """\
Acme Options Notice 26-7
Acme Options will maintain modified quote widths in certain classes from March 23 through June 18. There are \
no changes to the list. The complete list is posted on our website.
"""


def read(source, **given):
    """Reads a PDF in this process, since starting another for it takes most of a second."""
    content = source if isinstance(source, bytes) else source.encode()
    reader = read_pdf if content.startswith(b"%PDF-") else read_file
    return reader(content, replace(GIVEN, **given))


def term(phases=EVERY_PHASE, series="all", **amount):
    return {"phases": phases, "series": series, **amount}


def terms_by_class(reading):
    """All classes are “*”, followed by the exceptions."""
    return {
        symbol: entry.get("terms")
        for entry in reading.data["relief"]
        for symbol in (
            ["-".join(["*", *entry.get("except_classes", [])])]
            if entry.get("all_classes")
            else [each["symbol"] for each in entry["classes"]]
        )
    }


def periods(reading):
    return {(entry.get("starts"), entry.get("through")) for entry in reading.data["relief"]}


def on_the_list(reading):
    """What a notice says of the list, beside its entries."""
    names = ("list", "effective", "through", "removed", "keeps_wider", "unlisted_relief_through")
    return {name: reading.data[name] for name in names if name in reading.data}


def previous_widths(reading):
    entries = [entry for entry in reading.data["relief"] if "previous" in entry]
    return {each["symbol"]: entry["previous"] for entry in entries for each in entry["classes"]}


def reasons(reading):
    return " ".join(unread.reason for unread in reading.unread)


def meaning(reading):
    """A reading's data without its free text."""
    data = {name: value for name, value in reading.data.items() if name not in FREE_TEXT}
    data["relief"] = [
        entry | {"classes": [each["symbol"] for each in entry.get("classes", [])]} for entry in data["relief"]
    ]
    return data
