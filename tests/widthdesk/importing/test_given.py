import re
from dataclasses import replace
from datetime import date

import pytest

from tests.circulars.samples import WIDTH_TEXT
from tests.widthdesk.importing.layouts import as_pdf
from tests.widthdesk.importing.notices import GIVEN, LIST_OF_CHANGES, periods, read, reasons
from widthdesk.documents.read import read_document
from widthdesk.exceptions import BadInput
from widthdesk.importing.files import read_file
from widthdesk.importing.result import Given
from widthdesk.values.trading_days import Cycle

YAML = """
chain: notices
relief: [{classes: [AAA], starts: 2026-03-03, terms: [{phases: [opening], width: 10}]}]
"""


@pytest.mark.parametrize("source", [LIST_OF_CHANGES.encode(), as_pdf(LIST_OF_CHANGES)], ids=["text", "PDF"])
def test_what_the_source_states_is_kept_and_a_difference_is_flagged(source):
    given = replace(GIVEN, number="26-8", issued=date(2026, 3, 1), through=Cycle(2026, 6))
    reading = read_file(source, given)
    assert (reading.data["number"], reading.data["issued"]) == ("26-7", "2026-03-02")
    assert periods(reading) == {("2026-03-03", "2026-03-31")}
    assert [re.findall(r"\d[\d-]+", unread.reason) for unread in reading.unread] == [
        ["26-7", "26-8"],
        ["2026-03-02", "2026-03-01"],
        ["2026-03-31", "2026-06"],
    ]


def test_a_given_end_does_not_overrule_further_notice():
    reading = read("The width for AAA is $10 until further notice.", through=date(2026, 3, 31))
    assert periods(reading) == {("2026-03-02", None)}
    assert "2026-03-31 was given" in reasons(reading)


def test_a_notice_without_number_or_date_is_a_draft_that_asks_for_them():
    reading = read("The width for AAA is $10 through 3/31/2026.", number="", issued=None)
    assert reasons(reading) == "No circular number was found. Enter it. No issue date was found. Enter it."


def test_yaml_is_filled_in():
    reading = read(f"format: 2{YAML}", exchanges=("ACME", "JADE"), through=Cycle(2026, 6))
    document = read_document(reading.data)
    assert (document.exchange, document.number, document.issued) == ("ACME", "26-7", date(2026, 3, 2))
    assert (document.relief[0].exchanges, document.relief[0].through) == (("ACME", "JADE"), Cycle(2026, 6))


@pytest.mark.parametrize(
    ("head", "exchanges", "owner"),
    [
        ("format: 1", (), "CBOE"),
        ("format: 1", ("ACME",), "ACME"),
        ("format: 2", (), "JADE"),
        ("format: 2\nexchange: acme", (), "ACME"),
    ],
)
def test_whose_yaml_it_is(head, exchanges, owner):
    assert (
        read_document(read(head + YAML, exchanges=exchanges, default_exchange="JADE").data).exchange == owner
    )


def test_yaml_of_another_exchange_is_refused():
    with pytest.raises(BadInput, match="JADE's, but ACME was given"):
        read(f"format: 2\nexchange: JADE{YAML}")


def test_a_circular_is_filled_in():
    whole = read_file(WIDTH_TEXT.encode()).data
    text = re.sub(rf"(?m)^.*{whole['number']}.*\n|^Date:.*\n", "", WIDTH_TEXT)
    reading = read_file(text.encode(), Given(("ACME",), whole["number"], date.fromisoformat(whole["issued"])))
    assert (whole["format"], "exchange" in whole) == (1, False)
    assert (reading.data, reading.unread) == (whole | {"format": 2, "exchange": "ACME"}, [])


@pytest.mark.parametrize(
    ("venues", "given", "covered", "remark"),
    [
        ("Acme Jade Options and Acme Options", (), ["JADE", "ACME"], "for JADE and ACME, which it names"),
        ("ACME Exchange LLC and Acme Ruby", (), ["ACME"], "also names Acme Ruby"),
        ("Acme Options and Acme Jade", ("ACME",), ["ACME"], "It names Acme Jade"),
        ("Acme Options", ("ACME", "JADE"), ["ACME", "JADE"], "for JADE too"),
    ],
)
def test_whose_notice_it_is(venues, given, covered, remark):
    reading = read(f"{venues} will set the width for AAA at $10 today.", exchanges=given)
    owner = reading.data["exchange"]
    assert (owner, reading.data["relief"][0].get("exchanges", [owner])) == (covered[0], covered)
    assert (remark in " ".join(reading.remarks), reading.unread) == (True, [])


@pytest.mark.parametrize("venue", ["Zenith Options", "Acme Ruby", "Cboe Ruby"])
def test_relief_never_slips_onto_the_default_exchange(venue):
    reading = read(f"{venue} will set the width for AAA at $10 today.", exchanges=())
    assert reading.data["exchange"] == "CBOE"
    assert f"It names {venue}, which no exchange on file matches" in reasons(reading)


MAILED = {"issued": None, "sent": date(2026, 3, 4)}


def test_a_mail_s_date_stands_in_for_a_missing_one():
    reading = read("The width for AAA is $10 through March 31.", **MAILED)
    assert reading.data["issued"] == "2026-03-04"
    assert (periods(reading), reading.unread) == ({("2026-03-04", "2026-03-31")}, [])
    assert "It was sent on March 4, 2026" in " ".join(reading.remarks)


@pytest.mark.parametrize("source", [LIST_OF_CHANGES, WIDTH_TEXT], ids=["notice", "circular"])
def test_it_is_not_compared_with_the_source_s_own(source):
    assert read(source, **MAILED) == read(source, issued=None)


@pytest.mark.parametrize("source", [LIST_OF_CHANGES, WIDTH_TEXT], ids=["notice", "circular"])
def test_only_prose_that_was_not_understood_can_be_taught(source):
    reading = read(f"{source}\nThe floor has new carpets.", number="26-99", issued=None)
    assert [(unread.text, unread.teachable) for unread in reading.unread] == [
        ("", False),
        ("The floor has new carpets.", True),
    ]
