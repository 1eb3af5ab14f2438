from types import SimpleNamespace

import pytest

from widthdesk.exceptions import BadValue
from widthdesk.values.class_lists import doubt_about_all, read_class, read_classes

DIRECTORY = SimpleNamespace(classes={"IBM", "KO", "F", "BRKB", "SPX", "SPXPM"}, roots={"SPXW"})


@pytest.mark.parametrize(
    "text",
    [
        "ibm brk.b f",
        "IBM, BRK B, and F",
        "IBM BRK B F",
        'IBM;"BRK\'B";$F;',
        "\ufeffSymbol\r\nIBM\r\n\r\nBRK/B\xa0\r\nF\r\n",
        "IBM\tBRK B\nF",
        "Class\nIBM, BRKB\nF",
        "NAME\tSYMBOL\nINTL BUSINESS MACHINES\tIBM\nBERKSHIRE\tBRKB\nFORD\tF",
        "Symbol\tName\nIBM\tInternational Business Machines\nBRK B\tBerkshire\nF\tFORD",
        "IBM,International Business Machines\nBRKB,Berkshire Hathaway\nF,Ford Motor",
    ],
)
def test_a_list_is_read_however_it_is_pasted(text):
    assert read_classes(text, DIRECTORY) == ["IBM", "BRKB", "F"]


def test_every_word_that_is_no_symbol_is_named():
    with pytest.raises(BadValue, match=r"“1\.50”, “A&B”"):
        read_classes("IBM 1.50 A&B", DIRECTORY)


@pytest.mark.parametrize(
    "text", ["AGX NUGT", "IBM KO", "IBM F", "IBM, KO", "RDS, A", "IBM and KO", "IBM\nKO"]
)
def test_two_symbols_are_two_in_a_list_and_refused_where_one_is_wanted(text):
    assert len(read_classes(text, DIRECTORY)) == 2
    with pytest.raises(BadValue, match="Give one at a time"):
        read_class(text, DIRECTORY)


@pytest.mark.parametrize(
    ("text", "symbol"),
    [
        (" brk b ", "BRKB"),
        ("$BRK.B", "BRKB"),
        ("RDS A", "RDSA"),
        ("SPX PM", "SPXPM"),
        ("SPX W", "SPXW"),
        ("i b m", "IBM"),
        ("IBM 7", "IBM7"),
        ("^ SPX", "SPX"),
    ],
)
def test_spaces_within_one_symbol_do_not_matter(text, symbol):
    assert read_class(text, DIRECTORY) == symbol


def test_a_symbol_that_is_repeated_counts_once():
    assert read_classes("KO ibm ko IBM", DIRECTORY) == ["KO", "IBM"]


@pytest.mark.parametrize("text", ["all exept SPX", "all less SPX", "all equities", "SPX and all sauf"])
def test_all_beside_an_unknown_symbol_is_doubted(text):
    assert "not as all classes" in doubt_about_all(read_classes(text, DIRECTORY), DIRECTORY)


@pytest.mark.parametrize("text", ["ALL IBM SPXW", "AGX NUGT"])
def test_other_lists_are_not(text):
    assert not doubt_about_all(read_classes(text, DIRECTORY), DIRECTORY)
