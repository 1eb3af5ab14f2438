"""Notices whose relief differs by exchange, and their tiers."""

import re
from datetime import date

import pytest

from tests.widthdesk.importing.layouts import wrapped
from tests.widthdesk.importing.notices import (
    INTRADAY,
    periods,
    read,
    reasons,
    some_gaps_or_all,
    terms_by_class,
)
from widthdesk.documents.read import read_document
from widthdesk.values.pasted_tiers import parse_tiers

END = date(2026, 3, 31)
LAYOUTS = [str, lambda text: " ".join(text.split()), lambda text: wrapped(text, 45)]
TIERED = """Monday, March 2, 2026
Regulatory Alert #26 - 7
REVISED - ACME, JD and RB - Quote Widths for AAA and BBB through March 31, 2026
Markets Impacted:
Contact Information:
Market Desk at +1 212 555 0100
Resources:
Starting March 4, the widths for AAA and BBB on Acme Options (ACME), Acme Jade, Inc. (JD) and Acme Ruby (RB)
are in effect through March 31.
The ACME and JD widths for AAA and the RB widths for BBB for electronic opening quotes
and JD open outcry quotes
are as follows:
• Where the bid is below $3, the width is up to $1.25 wide.
• Where the bid is $3 to $9.90, the width is up to $4 wide.
• Where the bid is $10 or more, the width is up to $7 wide.
The JD widths for AAA option class electronic intraday quotes are as follows:
- $50 and up $30
- under $50 $15
"""
OPENING_TIERS = parse_tiers("under 3: 1.25; 3 to under 10: 4; 10 and up: 7").to_data()
INTRADAY_TIERS = parse_tiers("under 50: 15; 50 and up: 30").to_data()


def granted(reading):
    """Each figure, by exchange, class and phase."""
    read_document(reading.data)
    return {
        (code, symbol, phase): term.get("tiers") or term.get("width") or term["multiple"]
        for entry in reading.data["relief"]
        for code in entry.get("exchanges", [reading.data["exchange"]])
        for symbol in [each["symbol"] for each in entry.get("classes", [])] or "*"
        for term in entry["terms"]
        for phase in term["phases"]
    }


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("exchanges", [("ACME",), ("JADE",), ("RB", "JADE"), ()])
def test_each_exchange_has_its_own_tiers(layout, exchanges):
    reading = read(layout(TIERED), exchanges=exchanges, number="", issued=None)
    stated = {
        ("ACME", "AAA", "opening"): OPENING_TIERS,
        ("JADE", "AAA", "opening"): OPENING_TIERS,
        ("JADE", "AAA", "open_outcry"): OPENING_TIERS,
        ("JADE", "AAA", "electronic"): INTRADAY_TIERS,
        ("RB", "BBB", "opening"): OPENING_TIERS,
    }
    assert reading.unread == []
    assert granted(reading) == {
        case: tiers for case, tiers in stated.items() if case[0] in (exchanges or ("ACME", "JADE"))
    }
    assert (reading.data["issued"], periods(reading)) == ("2026-03-02", {("2026-03-04", "2026-03-31")})


@pytest.mark.parametrize("word", ["not", "puts only", "decrease"])
@some_gaps_or_all
def test_one_word_more_among_tiers_is_never_passed_over(word, step):
    text = " ".join(TIERED.split())
    gaps = list(re.compile(" ").finditer(text, text.index("Starting")))
    for gap in gaps[::step]:
        changed = f"{text[: gap.start()]} {word}{text[gap.start() :]}"
        assert read(changed).unread, changed[max(gap.start() - 40, 0) : gap.start() + 40]


def test_tiers_with_a_gap_give_no_figure():
    reading = read("The widths for AAA are as follows:\nunder $2: $1\n$5 and up: $3", through=END)
    assert "There is a gap" in reasons(reading)
    assert [term.keys() for term in terms_by_class(reading)["AAA"]] == [{"phases", "series"}]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_rows_may_name_the_exchanges(layout):
    text = (
        "Opening: The following classes have 3X width relief on the following exchanges:\n"
        "Jade - All Classes\n"
        "Intraday: The following classes have 2X width relief on the following exchanges:\n"
        "Acme - All Classes\nJade - All Classes"
    )
    reading = read(layout(text), exchanges=("ACME", "JADE"), through=END)
    assert reading.unread == []
    assert granted(reading) == {("JADE", "*", "opening"): "3"} | {
        (code, "*", phase): "2" for code in ("ACME", "JADE") for phase in INTRADAY
    }


def test_exchanges_may_be_numbered_after_the_verb():
    reading = read(
        "Below are the opening widths for: (1) the ACME widths for the AAA option class; "
        "and (2) the JADE widths for BBB:\nunder $50: $15\n$50 and up: $30",
        exchanges=("JADE",),
        through=END,
    )
    assert (granted(reading), reading.unread) == ({("JADE", "BBB", "opening"): INTRADAY_TIERS}, [])


@pytest.mark.parametrize(
    "text",
    [
        "The width for AAA is $10 on Acme Jade.",
        "The width for AAA is $10 on Acme Ruby Options.",
        "Jade Opening Relief\nThe width for AAA is $10.",
    ],
)
def test_relief_at_another_exchange_is_not_granted_here(text):
    reading = read(text, through=END)
    assert reading.data["relief"] == []
    assert "for other exchanges than ACME" in reasons(reading)


def test_exchanges_that_are_promised_and_not_read_are_flagged():
    reading = read("Widths are doubled in all classes on the following exchanges: Acme Jade", through=END)
    assert "exchanges that follow" in reasons(reading)
