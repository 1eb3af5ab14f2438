from datetime import date
from decimal import Decimal

import pandas as pd
import polars as pl
import pytest

import widthdesk
from tests.widthdesk.quotes.quoting_time.reporting import CALL, PUT, log

QUOTES = {
    "symbol": CALL,
    "timestamp": ["2013-03-05 08:30", "2013-03-05 11:45"],
    "bid": 1.0,
    "ask": [2.0, 9.0],
}
ROW = {
    "exchange": "CBOE",
    "day": date(2013, 3, 5),
    "member": None,
    "option_class": "IBM",
    "series": 1,
    "open_seconds": Decimal(23400),
    "within_seconds": Decimal(11700),
    "too_wide_seconds": Decimal(11700),
    "unquoted_seconds": Decimal(0),
    "share": Decimal("0.5"),
}


@pytest.fixture
def rules():
    return widthdesk.bundled()


def test_polars_in_gives_polars_out(rules):
    assert rules.quoting_time(pl.DataFrame(QUOTES)).to_dicts() == [ROW]


def test_pandas_in_gives_pandas_out(rules):
    result = rules.quoting_time(pd.DataFrame(QUOTES).assign(firm=7), by="firm")
    assert result.to_dict("records") == [ROW | {"day": pd.Timestamp("2013-03-05"), "member": "7"}]


def test_paths_and_frames_can_be_mixed(rules, tmp_path):
    path = tmp_path / "late.csv"
    path.write_text(log("13:22:30 1 2"))
    assigned = pl.DataFrame({"symbol": [CALL, PUT]})
    summary = rules.quoting_time_summary([pl.DataFrame(QUOTES), path], assigned=assigned, required=37.5)
    assert [(row["share"], row["below_required"]) for row in summary["members"]] == [("0.375000", False)]


def test_what_the_rows_cannot_show_is_a_python_warning(rules):
    with pytest.warns(UserWarning, match='choose it \\(by="NAME"\\)'):
        rules.quoting_time(pd.DataFrame(QUOTES).assign(firm="North"))


def test_with_nothing_that_counts_the_frame_is_empty(rules):
    with pytest.warns(UserWarning, match="all_series=True"):
        result = rules.quoting_time(pd.DataFrame(QUOTES | {"symbol": "IBM150117C00200000"}))
    assert (len(result), list(result)) == (0, list(ROW))


@pytest.mark.parametrize(
    ("quotes", "options"), [([], {}), ("nowhere.csv", {}), (7, {}), ("a", {"require": 1})]
)
def test_bad_input(rules, quotes, options):
    with pytest.raises(widthdesk.BadInput):
        rules.quoting_time(quotes, **options)
