"""Exchanges' own notices, where they are at hand."""

from collections import Counter
from datetime import date

import pytest

from tests.support import SHARED, needs_shared
from tests.widthdesk.importing.layouts import wrapped
from tests.widthdesk.importing.notices import (
    EVERY_PHASE,
    INTRADAY,
    on_the_list,
    periods,
    previous_widths,
    read,
    term,
    terms_by_class,
)
from widthdesk.documents.read import read_document

pytestmark = [needs_shared, pytest.mark.parametrize("layout", [str, wrapped])]
ALL_DAY = ["opening", *INTRADAY]
THIRTEEN = "AGX AVAV CAT CIEN FIX FTAI LLY SITM STRL STX TLN URI WING"
ON_FILE = {
    "AMEX": "NYSE American",
    "ARCA": "NYSE Arca Options",
    "BOX": "BOX Options Exchange",
    "EMLD": "MIAX Emerald",
    "MIAX": "MIAX Options",
}


def real(name, layout):
    text = (SHARED / "files" / "notices" / f"{name}.txt").read_text(encoding="utf-8")
    if name.startswith("box"):
        return read(layout(text), number="", issued=None)
    return read(layout(text), issued=date.fromisoformat(name[5:]))


@pytest.mark.parametrize(
    ("name", "widths", "starts", "through"),
    [
        ("box-2026-054", {"MUU": 40}, "2026-06-11", "2026-06-18"),
        ("box-2026-058", {"BELFB FLEX VMI": 10, "RBC": 20}, "2026-06-17", "2026-06-18"),
        ("miax-2026-01-27", {"AGQ AGX JNUG NUGT": 20}, "2026-01-28", "2026-03-31"),
        ("nyse-2025-12-23", {"AGQ": 10}, "2025-12-23", None),
        ("nyse-2026-02-23", {"PALL": 10, "AGQ": 20}, "2026-02-23", None),
        ("nyse-2026-02-25", {"GLW MXEF": 10, "MXEA": 20}, "2026-02-25", None),
        ("nyse-2026-04-07", {"PWR": 10, THIRTEEN: 20}, "2026-04-07", None),
    ],
)
def test_flat_widths(layout, name, widths, starts, through):
    reading = real(name, layout)
    phases = ALL_DAY if name.startswith("miax") else EVERY_PHASE
    assert terms_by_class(reading) == {
        symbol: [term(phases, width=f"{width}.00")]
        for symbols, width in widths.items()
        for symbol in symbols.split()
    }
    assert (periods(reading), reading.unread) == ({(starts, through)}, [])
    document = read_document(reading.data)
    assert (document.list_action, document.keeps_wider) == ("change", name.startswith("box"))


def test_previous_widths(layout):
    assert previous_widths(real("nyse-2026-02-23", layout)) == {"AGQ": "10.00"}
    assert previous_widths(real("nyse-2026-04-07", layout)) == dict.fromkeys(THIRTEEN.split(), "10.00")


def test_a_quarterly_list(layout):
    reading = real("box-2026-060", layout)
    granted = terms_by_class(reading)
    assert Counter(terms[0]["width"] for terms in granted.values()) == {"10.00": 132, "20.00": 83, "40.00": 6}
    assert ("MSTU" in granted, periods(reading), reading.unread) == (False, {(None, "2026-09-18")}, [])
    assert on_the_list(reading) == {
        "list": "replace",
        "through": "2026-09-18",
        "removed": ["MSTU"],
        "keeps_wider": True,
    }
    previous = previous_widths(reading)
    assert (previous["SPCX"], Counter(previous.values())) == ("10.00", {"10.00": 1, "20.00": 17})


def test_multiples(layout):
    stacking, plain = real("miax-2026-03-03", layout), real("nyse-2026-04-08", layout)
    assert (terms_by_class(stacking), stacking.unread) == (
        {"*": [term(ALL_DAY, multiple="2", stacks=True)]},
        [],
    )
    assert terms_by_class(plain) == {"*": [term(multiple="2")]}
    assert ["auction" in unread.reason for unread in plain.unread] == [True]
    assert periods(stacking) | periods(plain) == {("2026-03-03",) * 2, ("2026-04-08",) * 2}


def test_an_alert_with_no_figure(layout):
    reading = real("miax-2026-02-02", layout)
    (entry,) = read_document(reading.data).relief
    assert [each.symbol for each in entry.classes] == ["NVMI", "SNDK", "UAN", "WDC"]
    assert (entry.unstated, periods(reading)) == (True, {("2026-02-03", "2026-03-31")})
    assert (on_the_list(reading), reading.unread) == ({}, [])


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("miax-2025-12-26", {"effective": "2026-01-02", "unlisted_relief_through": "2026-03-31"}),
        ("nyse-2026-03-20", {"list": "roll_over", "effective": "2026-03-23", "through": "2026-06-19"}),
    ],
)
def test_a_notice_that_names_no_class(layout, name, fields):
    reading = real(name, layout)
    assert (on_the_list(reading), read_document(reading.data).relief, reading.unread) == (fields, (), [])


@pytest.mark.parametrize(
    ("sender", "codes"), [("box", ["BOX"]), ("miax", ["MIAX", "EMLD"]), ("nyse", ["AMEX", "ARCA"])]
)
def test_a_mailed_notice_needs_no_exchange_or_date_typed(layout, sender, codes):
    paths = sorted((SHARED / "files" / "notices").glob(f"{sender}-*.txt"))
    assert paths
    for path in paths:
        typed = real(path.stem, layout)
        text = layout(path.read_text(encoding="utf-8"))
        sent = date.fromisoformat(typed.data["issued"])
        number = typed.data["number"]
        mailed = read(text, exchanges=(), on_file=ON_FILE, issued=None, sent=sent, number=number)
        document = read_document(mailed.data)
        covered = mailed.data.get("exchanges") or document.relief[0].exchanges or [document.exchange]
        assert list(covered) == codes
        assert (on_the_list(mailed), periods(mailed)) == (on_the_list(typed), periods(typed))
        assert (terms_by_class(mailed), mailed.unread) == (terms_by_class(typed), typed.unread)
