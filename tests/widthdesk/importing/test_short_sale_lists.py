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
