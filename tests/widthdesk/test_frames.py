"""`Book.check` on frames and files."""

from datetime import datetime
from decimal import Decimal

import pandas as pd
import polars as pl
import pytest

import widthdesk

BOOK = widthdesk.bundled()
OPENING = {"phase": "opening", "at": "2013-02-01"}
# RG13-018, row A, column 1: 0.80 for bids from $2 to $5.
QUOTES = {"symbol": ["IBM"] * 4, "bid": [3.43, 3.43, 2.0, None], "ask": [4.23, 4.24, 2.8, None]}
VERDICTS = ["ok", "too_wide", "ok", "no_quote"]


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame(QUOTES),
        pd.DataFrame(QUOTES).astype({"bid": "float32", "ask": "float32", "symbol": "category"}),
        pd.DataFrame(QUOTES).convert_dtypes(),
        pd.DataFrame(QUOTES).astype(object),
        pl.DataFrame(QUOTES),
        pl.DataFrame(QUOTES, schema_overrides={"bid": pl.Float32, "ask": pl.Float32}),
        pl.DataFrame(QUOTES).lazy(),
    ],
    ids=["pandas", "float32", "nullable", "objects", "polars", "polars float32", "lazy"],
)
def test_float_prices_get_exact_verdicts_in_a_frame_of_the_same_library(frame):
    result = BOOK.check(frame, **OPENING)
    assert isinstance(result, pd.DataFrame if isinstance(frame, pd.DataFrame) else pl.DataFrame)
    assert list(result["verdict"]) == VERDICTS
    assert list(result["max_width"])[:3] == [Decimal("0.80")] * 3


def test_a_pandas_result_lines_up_with_its_quotes():
    quotes = pd.DataFrame(QUOTES, index=[40, 7, 19, 3])
    assert quotes.assign(verdict=BOOK.check(quotes, **OPENING)["verdict"])["verdict"].tolist() == VERDICTS


def test_an_index_of_times_dates_the_quotes_in_its_own_zone():
    times = pd.DatetimeIndex(
        [datetime(2013, 1, 30, 0, 30), datetime(2013, 1, 30, 9, 30)], tz="America/New_York"
    )
    result = BOOK.check(pd.DataFrame({"symbol": "IBM", "bid": 1.0, "ask": 1.1}, index=times), phase="opening")
    assert [str(at) for at in result["at"]] == ["2013-01-29 23:30:00-06:00", "2013-01-30 08:30:00-06:00"]


def test_a_path_gives_polars_and_takes_the_commands_options(tmp_path):
    path = tmp_path / "day.csv"
    path.write_text("symbol,ours,ask,trader\nKYAK,1.50,2.50,ann\n")
    result = BOOK.check(path, column={"bid": "ours"}, keep="trader", **OPENING)
    assert result.select("max_width", "verdict", "trader").rows() == [(Decimal(1), "ok", "ann")]


@pytest.mark.parametrize(
    ("quotes", "options", "words"),
    [
        (pd.DataFrame(QUOTES), {}, "at="),
        (pd.DataFrame(QUOTES), {"phaze": "opening"}, "Did you mean phase?"),
        (pd.DataFrame([[1, 2]], columns=["bid", "bid"]), OPENING, "Two columns are named"),
        (pd.DataFrame(QUOTES).drop(columns="symbol"), OPENING, 'symbol="SPY"'),
        ([1, 2], OPENING, "Give a path, or a pandas or Polars frame"),
        ("no-such-file.csv", OPENING, "no-such-file.csv"),
    ],
)
def test_what_cannot_be_checked_is_refused_in_the_librarys_words(quotes, options, words):
    with pytest.raises(widthdesk.BadInput) as raised:
        BOOK.check(quotes, **options)
    assert words in str(raised.value)
    assert "--" not in str(raised.value)
