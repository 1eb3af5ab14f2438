import pytest
from django.core.management import CommandError

from core.rulebooks import current_rulebook
from tests.asking import run
from tests.widthdesk.tablefiles.support import VENDORS
from widthdesk.exceptions import BadInput
from widthdesk.importing.directory import read_directory

pytestmark = pytest.mark.django_db

HEADER = "Symbol|Security Name|Test Issue|ETF\n"


def imported(name):
    before = set(current_rulebook().classes)
    lines = run("import_classes", VENDORS / name)
    return lines, {s: records[0] for s, records in current_rulebook().classes.items() if s not in before}


def test_a_preferred_share_and_a_long_name_dont_bar_the_file():
    lines, new = imported("nasdaqtraded.txt")
    assert {symbol: c.kind for symbol, c in new.items()} == {"AAAA": "stock", "BBBB": "etf", "CCCCP": "stock"}
    assert new["CCCCP"].name.startswith("Gamma Bank") and len(new["CCCCP"].name) == 200
    assert any("preferred shares have no options: AAAA$B." in line for line in lines)


def test_the_directory_of_other_listings():
    new = imported("otherlisted.txt")[1]
    assert {symbol: c.kind for symbol, c in new.items()} == {"AAAA": "stock", "BBBB": "etf", "DDDD": "stock"}


def test_a_directory_with_no_header_is_told_so():
    with pytest.raises(CommandError, match="no header that names the symbol and the name"):
        imported("occ-directory.txt")


def test_only_classes_of_shares_are_listed():
    others = ["AA$", "AA$B.CL", "AA.U", "AA.W", "AA.WS.A", "AA.R", "AApB", "AA+", "AA="]
    rows = [f"{symbol}|Alpha|N|N" for symbol in [*others, "AA.B"]] + ["ZVZZT|Test stock|Y|N"]
    directory = read_directory((HEADER + "\n".join(rows)).encode(), {})
    assert [entry.symbol for entry in directory.entries] == ["AAB"]
    assert "and 6 more" in directory.notes[0] and "test issues are not traded: ZVZZT" in directory.notes[1]


def test_a_tab_joins_no_two_classes():
    with pytest.raises(BadInput, match=r"Line 2: .* is not a symbol"):
        read_directory(f"{HEADER}IBM\tF|Two|N|N\n".encode(), {})
