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


def _times_of(times):
    """The time of each quote, or its verdict if it has none."""
    frame = (pl if isinstance(times, pl.Series) else pd).DataFrame({"timestamp": times})
    quote = {"symbol": "IBM", "bid": 1.0, "ask": 1.2}
    if isinstance(frame, pd.DataFrame):
        result = BOOK.check(frame.assign(**quote))
    else:
        result = BOOK.check(frame.with_columns(**{name: pl.lit(value) for name, value in quote.items()}))
    return [
        str(at) if verdict == "ok" else verdict
        for at, verdict in zip(result["at"], result["verdict"], strict=True)
    ]


@pytest.mark.parametrize(
    "kind", ["Int64", "UInt64", "float64", "Float64", "category", object, pl.Int64, pl.Float64]
)
@pytest.mark.parametrize("number", [1741100400123, 1741100400123000000, 20250304090000])
def test_a_missing_time_spoils_only_its_row(kind, number):
    if isinstance(kind, type(pl.Int64)):
        times = pl.Series([number, None]).cast(kind)
    else:
        times = pd.Series([number, None], dtype=object).astype(kind)
    fraction = "" if number == 20250304090000 else ".123000"
    assert _times_of(times) == [f"2025-03-04 09:00:00{fraction}-06:00", "unreadable"]


@pytest.mark.parametrize("zone", ["+05:30", "-05:00", "Asia/Kolkata"])
def test_times_in_any_zone_as_they_are_or_as_categories(zone):
    times = pd.Series([pd.Timestamp("2025-03-04 15:00Z"), pd.NaT]).dt.tz_convert(zone)
    assert (
        _times_of(times) == _times_of(times.astype("category")) == ["2025-03-04 09:00:00-06:00", "unreadable"]
    )


def test_a_long_integer_beside_a_gap_keeps_its_digits():
    quotes = pd.DataFrame(QUOTES).assign(order=pd.array([2**62 + 1, None, 7, 8], dtype="Int64"))
    assert list(BOOK.check(quotes, keep="order", **OPENING)["order"])[::2] == [str(2**62 + 1), "7"]
