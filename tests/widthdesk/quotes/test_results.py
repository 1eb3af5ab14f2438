"""The full result says the same in every format, however the rows fall into batches."""

import csv
import io

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.widthdesk.quotes.checking import check, short_and_long
from widthdesk.quotes.check import check_file
from widthdesk.quotes.options import parse_options

HEADER = "symbol,date,phase,expiration,type,strike,bid,ask,underlying bid,underlying ask\n"
# Each quote, with its phase, expiration, type, limit and verdict by RG13-018.
ROWS = {
    "IBM,2013-02-01,opening,2013-02-16,C,90,1,1.50,,": "opening,2013-02-16,call,0.50,ok",
    "IBM,2013-02-01,opening,2013-02-16,P,90,1,1.51,,": "opening,2013-02-16,put,0.50,too_wide",
    "IBM,2013-02-01,opening,2013-02-17,,,1,0.99,,": "opening,2013-02-17,,0.50,crossed",
    "IBM,2013-02-01,opening,2015-01-17,C,90,1,2,,": "opening,2015-01-17,call,1.00,ok",
    "IBM,2013-02-01,opening,2013-02-16,C,90,1,2,100,101.25": "opening,2013-02-16,call,1.25,ok",
    "IBM,2013-02-01,opening,2013-02-16,C,90,1,2,100,101.75": "opening,2013-02-16,call,1.75,ok",
    "IBM,2013-02-01,electronic,,P,90,1,,,": "electronic,,put,5.00,no_quote",
    "IBM,2001-02-01,open_outcry,,,,1,2,,": "open_outcry,,,,no_circular",
    "IBM,2013-02-01,opening,,,,x,2,,": "opening,,,,unreadable",
}
NAMES = ["phase", "expiration", "type", "max_width", "verdict"]


@pytest.mark.parametrize("most_rows", [1, 2, 5, 1000])
def test_each_row_keeps_its_own_cells_in_batches_of_any_size(book, tmp_path, monkeypatch, most_rows):
    monkeypatch.setattr("widthdesk.quotes.reading.MAX_BATCH_ROWS", most_rows)
    quotes = [*ROWS, *reversed(ROWS)]
    data = HEADER + "\n".join(quotes)
    summary, rows = check(book, data)
    assert [",".join(row[name] for name in NAMES) for row in rows] == [ROWS[quote] for quote in quotes]
    assert (summary["verdicts"]["ok"], summary["passed_by_underlying"]) == (8, 4)
    check_file(data.encode(), book, out=tmp_path / "r.parquet")
    assert pl.read_parquet(tmp_path / "r.parquet")["basis"].to_list() == [row["basis"] for row in rows]


@short_and_long(8, 30)
def test_users_text_stays_in_its_cell(book, tmp_path, count):
    options = parse_options({"at": "2013-02-01", "keep": ["note"]})

    @settings(max_examples=count)
    @given(
        st.lists(st.text('a,"\t\n;é ', max_size=4).map("a{}a".format), min_size=1, max_size=4),
        st.sampled_from(["IBM", "IBM 02/16/2013 195 C", 'I,"B\tM']),
        st.sampled_from([("cells.csv", ","), ("cells.tsv", "\t")]),
    )
    def run(notes, symbol, form):
        name, separator = form
        data = io.StringIO()
        quotes = [["IBM", "1", "2", "a"], *([symbol, "1", "2", note] for note in notes)]
        csv.writer(data).writerows([["symbol", "bid", "ask", "note"], *quotes])
        check_file(data.getvalue().encode(), book, options, out=tmp_path / name)
        with (tmp_path / name).open(newline="", encoding="utf-8") as file:
            header, *rows = csv.reader(file, delimiter=separator, strict=True)
        assert {len(row) for row in rows} == {len(header)}
        assert [(row[1], row[-1]) for row in rows] == [(quote[0], quote[-1]) for quote in quotes]

    run()


def test_a_reason_with_commas_stays_in_its_cell(book):
    _, rows = check(book, "symbol,date,phase,bid,ask\nIBM,2013-02-01,reopening,1,2")
    assert len(rows[0]) == 14
    assert "," in rows[0]["basis"]
