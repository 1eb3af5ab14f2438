import pytest

from tests.widthdesk.tablefiles.support import NAMES
from widthdesk.tablefiles import TableError, read_rows


def test_records_hold_their_line_and_trimmed_values_by_kind():
    table = read_rows(b"A note\nPRICE,Other,Name\n 1 ,x,a\nPRICE,Other,Name\n2,y,b\n20130204163000\n", NAMES)
    assert [(row.line, row["name"], row["price"], row["note"]) for row in table.records] == [
        (3, "a", "1", ""),
        (5, "b", "2", ""),
    ]
    assert [row.line for row in table.skipped] == [4, 6]


def test_the_last_column_may_spill_when_the_caller_expects_it():
    data = b"name,note\na,L,W,E,\n"
    assert [(row.spill, row.problem) for row in read_rows(data, NAMES, spill="note").records] == [
        (["L", "W", "E"], "")
    ]
    assert "5 cells" in read_rows(data, NAMES).records[0].problem


def test_the_more_telling_heading_wins_and_a_tie_is_refused():
    assert read_rows(b"title,name,price\na,b,1\n", NAMES).records[0]["name"] == "b"
    with pytest.raises(TableError, match="Columns 2 and 3 could both be the price"):
        read_rows(b"name,price,Price\na,1,2\n", NAMES)


def test_a_missing_column_is_named():
    with pytest.raises(TableError, match=r"No column holds the price\. The columns are: name, note"):
        read_rows(b"name,note\na,b\n", NAMES, required=["name", "price"])
