import pytest

from tests.asking import run
from tests.widthdesk.tablefiles.support import VENDORS
from widthdesk.exceptions import BadInput
from widthdesk.importing.short_sale_list import read_breaker_list


def symbols(row):
    text = f"Symbol,Security Name,Market Category,Trigger Time\n{row},Q,2/4/2013 9:34:26 AM\n"
    return [trigger.symbol for trigger in read_breaker_list(text.encode()).triggers]


def test_nasdaqs_list_for_an_empty_day_has_no_breakers(db):
    lines = run("import_breakers", VENDORS / "shorthalts-no-data.txt")
    assert lines[-1].startswith("Breakers: 0 new")


@pytest.mark.parametrize("text", ["No data available\r\n20130204163005\r\n", '\ufeff"No Data Available."'])
def test_an_empty_list_in_other_spellings(text):
    assert read_breaker_list(text.encode()) == ([], [])


@pytest.mark.parametrize("text", ["", "Not found", "No data available\nAMD,AMD,Q,2/4/2013 9:34:26 AM"])
def test_a_failed_download_is_no_empty_list(text):
    with pytest.raises(BadInput):
        read_breaker_list(text.encode())


@pytest.mark.parametrize(
    "row",
    [
        "PBR A,Petrobras Preferred",
        "PBR.A,Petrobras Pfd",
        "PBR/A,Petrobras Pfd",
        "PBR-A,Petrobras Preferred ADS",
    ],
)
def test_a_share_class_stays_though_its_name_says_preferred(row):
    assert symbols(row) == ["PBRA"]


@pytest.mark.parametrize("row", ["T-A,T Preferred", "T.A,T 5.00% Preferred", "T A,T Warrants", "T PRA,T ADS"])
def test_a_preferred_share_does_not_pass_for_another_company(row):
    assert symbols(row) == []


def test_a_tab_joins_no_two_classes():
    with pytest.raises(BadInput, match="is not a symbol"):
        symbols("IBM\tF,Two")


def times_and_notes(*lines):
    listed = read_breaker_list("\n".join(["Symbol,Security Name,Trigger Time", *lines]).encode())
    return [f"{trigger.triggered_at:%Y-%m-%d %H:%M:%S}" for trigger in listed.triggers], listed.notes


@pytest.mark.parametrize(
    "text", ["41309.398912037", "4-Feb-13 9:34:26", "1359988466", "2013-02-04T14:34:26Z"]
)
def test_a_trigger_time_in_any_spelling(text):
    assert times_and_notes(f"AMD,AMD,{text}") == (["2013-02-04 14:34:26"], [])


def test_any_row_settles_that_the_day_comes_first():
    assert times_and_notes("AMD,AMD,04/02/2013 09:34", "IBM,IBM,13/02/2013 10:00") == (
        ["2013-02-04 14:34:00", "2013-02-13 15:00:00"],
        ["Dates were read day first, as some of them can only be."],
    )


@pytest.mark.parametrize("day", ["2/4/2013", "04/02/2013"])
def test_nasdaqs_timestamp_settles_the_order(day):
    assert times_and_notes(f"AMD,AMD,{day} 09:34", "20130205163005") == (["2013-02-04 14:34:00"], [])


def test_an_order_that_nothing_settles_is_noted():
    times, (note,) = times_and_notes("AMD,AMD,04/02/2013 09:34")
    assert times == ["2013-04-02 13:34:00"]
    assert note.startswith(
        "No value settles the order of dates like 04/02/2013, so they were read month first."
    )


def test_nasdaqs_own_spelling_has_the_month_first():
    assert times_and_notes("AMD,AMD,2/4/2013 9:34:26 AM") == (["2013-02-04 14:34:26"], [])
