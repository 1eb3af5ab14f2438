"""A new column of the result is one entry in `rows.COLUMNS`."""

import csv
import gzip
import io
from decimal import Decimal

import fastexcel
import pandas as pd
import polars as pl
import pytest

import widthdesk
from tests.widthdesk.quotes.checking import QUOTES, check
from widthdesk.quotes.cells.prices import money_texts
from widthdesk.quotes.check import check_file
from widthdesk.quotes.options import parse_options
from widthdesk.quotes.report import rows

MIDPOINT = rows.ResultColumn(
    "midpoint", rows.PRICE, lambda judged: money_texts((judged["bid"] + judged["ask"]) // 2)
)
MIDPOINTS = ["3.83", "3.835", "1.875"]
REMARK = rows.ResultColumn("remark", rows.USERS_TEXT, lambda judged: '="' + judged["bid_text"] + '", or so')


def read_delimited(data, separator):
    header, *lines = csv.reader(io.StringIO(data.decode()), delimiter=separator)
    return pl.DataFrame(lines, schema=header, orient="row")


@pytest.fixture
def with_midpoint(monkeypatch):
    """Adds the column, and gives the headings to expect."""
    monkeypatch.setattr(rows, "COLUMNS", [*rows.COLUMNS, MIDPOINT])
    return [*(column.name for column in rows.COLUMNS), "firm"]


@pytest.mark.parametrize(
    ("name", "read", "cell_type"),
    [
        ("r.csv", lambda path: read_delimited(path.read_bytes(), ","), str),
        ("r.tsv.gz", lambda path: read_delimited(gzip.decompress(path.read_bytes()), "\t"), str),
        ("r.xlsx", lambda path: fastexcel.read_excel(path).load_sheet(0).to_polars(), float),
        ("r.parquet", pl.read_parquet, Decimal),
    ],
    ids=["csv", "tsv", "xlsx", "parquet"],
)
def test_a_new_column_is_in_every_format(book, tmp_path, with_midpoint, name, read, cell_type):
    check_file(QUOTES.encode(), book, parse_options({"keep": ["firm"]}), out=tmp_path / name)
    result = read(tmp_path / name)
    assert result.columns == with_midpoint
    assert result["midpoint"].to_list() == [cell_type(text) for text in MIDPOINTS]
    assert result["firm"].to_list() == ["North", "South", "North"]


@pytest.mark.parametrize("library", [pl, pd], ids=["polars", "pandas"])
def test_a_new_column_is_in_the_librarys_frames(with_midpoint, library):
    result = widthdesk.bundled().check(library.read_csv(io.StringIO(QUOTES)), keep=["firm"])
    assert list(result.columns) == with_midpoint
    assert list(result["midpoint"]) == [Decimal(text) for text in MIDPOINTS]


@pytest.mark.parametrize("before", ["line", "option_class", "expiration", "verdict"])
def test_new_text_is_escaped_wherever_it_stands_and_moves_no_other_cell(book, monkeypatch, before):
    usual = check(book, QUOTES)[1]
    position = list(usual[0]).index(before)
    monkeypatch.setattr(rows, "COLUMNS", [*rows.COLUMNS[:position], REMARK, *rows.COLUMNS[position:]])
    result = check(book, QUOTES)[1]
    assert list(result[0]).index("remark") == position
    assert [row.pop("remark") for row in result] == [f'\'="{bid}", or so' for bid in ("3.43", "3.43", "1.50")]
    assert result == usual
