"""The check calls nothing that Polars warns is unstable, and so may change in a minor release."""

import polars as pl
import pytest

from tests.widthdesk.quotes.checking import QUOTES, a_grant, check, column, quotes_of_widths, vendors_file
from widthdesk.engine.facts import Facts
from widthdesk.quotes.check import check_file

pytestmark = pytest.mark.filterwarnings("error::polars.exceptions.UnstableWarning")


@pytest.fixture(autouse=True)
def warn_unstable():
    with pl.Config(warn_unstable=True):
        yield


def test_an_unstable_call_would_fail():
    with pytest.raises(pl.exceptions.UnstableWarning):
        pl.DataFrame({"a": [1]}).update(pl.DataFrame({"a": [2]}))


@pytest.mark.parametrize("name", ["polygon-flat", "databento-cbbo", "thetadata-v2", "thinkorswim"])
def test_vendors_layouts(book, name):
    assert column(book, vendors_file(name), "verdict", phase="opening")[:2] == ["ok", "too_wide"]


def test_relief_and_a_ragged_row(book):
    relieved = book.extended(Facts(grants=[a_grant(7, ["IBM"], multiple="2")]))
    summary, rows = check(relieved, quotes_of_widths("IBM", ["0.75"]) + 'IBM,"2013-03-05,opening,1,2\n')
    assert [row["verdict"] for row in rows] == ["ok", "unreadable"]
    assert summary["relief"][0]["needed"] == 1


@pytest.mark.parametrize("name", ["result.parquet", "result.xlsx", "result.csv.gz"])
def test_each_format_written_and_read(book, tmp_path, name):
    check_file(QUOTES.encode(), book, out=tmp_path / name)
    assert column(book, tmp_path / name, "verdict") == ["ok", "too_wide", "ok"]
