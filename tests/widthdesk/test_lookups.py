"""The library's lookups, with no database."""

import decimal
import inspect
import pickle
import subprocess
import sys
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import widthdesk
from tests.lookup.test_cases import ANSWERS, expected, question, rows
from widthdesk import parameters
from widthdesk.book import AprOptions, OepwOptions, WidthOptions

BOOK = widthdesk.bundled()
FRIDAY = datetime(2013, 2, 1, 15, tzinfo=UTC)


@pytest.mark.parametrize(
    ("route", "row"),
    [pytest.param(route, row, id=f"{route}: {row['shows']}") for route in ANSWERS for row in rows(route)],
)
def test_each_worked_case_gets_its_answer(route, row):
    look_up, asked = getattr(BOOK, route), question(route, row)
    if not row[ANSWERS[route][0]]:
        with pytest.raises(widthdesk.NoCircular):
            look_up(**asked)
        return
    answer = look_up(**asked).as_dict()
    assert {name: answer[name] for name in ANSWERS[route]} == expected(route, row)


@pytest.mark.parametrize("at", ["2013-02-01", date(2013, 2, 1), FRIDAY, datetime(2013, 2, 1, 9)])
@pytest.mark.parametrize("bid", ["1.50", "$1.50", 1.5, Decimal("1.5")])
@pytest.mark.parametrize("symbol", ["KYAK", "kyak", " Kyak ", "KYAK1", "KYAK130316C00040000"])
def test_values_are_read_as_the_api_reads_them(symbol, bid, at):
    assert str(BOOK.width(symbol, bid, phase="opening", at=at).max_width) == "1.00"


def outcome(look_up):
    try:
        return look_up().as_dict()
    except widthdesk.BadInput as error:
        return error.errors
    except widthdesk.NoCircular as error:
        return str(error)


ZONES = st.sampled_from([None, UTC, timezone(timedelta(hours=9))])
MOMENTS = st.datetimes(datetime(2009, 11, 1), datetime(2013, 12, 1), timezones=ZONES)
ODD = st.sampled_from([None, "", " ", "x", True, -1, [1], float("nan"), Decimal("-0"), Decimal("sNaN")])
PRICES = st.one_of(st.decimals(0, 300, places=5), st.sampled_from(["1.99995", 2, 5.0, "5.0001"]))


@settings(max_examples=400)
@given(
    symbol=st.sampled_from(["IBM", "kyak", "SPXW", "SPX", "NOSUCH", "AAPL7", "UVXY", "IBM 4/20/14 C195"]),
    bid=PRICES,
    options=st.fixed_dictionaries(
        {"at": MOMENTS},
        optional={
            "ask": PRICES,
            "phase": st.sampled_from(["opening", "Open Outcry", "electronic"]),
            "known_at": st.one_of(MOMENTS, st.just(date(2013, 1, 30))),
            "expiration": st.sampled_from([date(2013, 3, 16), "2015-01-17", date(1, 1, 1)]),
            "leaps": st.sampled_from([True, False, "no"]),
        },
    ),
    odd=st.dictionaries(
        st.sampled_from("symbol bid ask phase known_at expiration leaps".split()), ODD, max_size=1
    ),
)
def test_the_quick_way_of_reading_arguments_agrees_with_the_plain_one(symbol, bid, options, odd):
    arguments = {"symbol": symbol, "bid": bid, **options, **odd}
    # Any further argument, even an empty one, leaves the quick way.
    assert outcome(lambda: BOOK.width(**arguments)) == outcome(lambda: BOOK.width(**arguments, strike=None))


def test_every_error_is_named_by_its_argument():
    with pytest.raises(widthdesk.BadInput) as raised:
        BOOK.width(None, "-1", phaze="opening", at=FRIDAY)
    assert set(raised.value.errors) == {"symbol", "bid", "phaze"}
    assert "Did you mean phase?" in str(raised.value)


def test_the_typed_arguments_are_the_apis_parameters():
    for method, options, table in [
        (BOOK.width, WidthOptions, parameters.WIDTH),
        (BOOK.apr, AprOptions, parameters.APR),
        (BOOK.oepw, OepwOptions, parameters.OEPW),
    ]:
        named = [
            each.name
            for each in inspect.signature(method).parameters.values()
            if each.kind != each.VAR_KEYWORD
        ]
        assert {*named, *options.__annotations__} == set(table)


def test_a_callers_low_decimal_precision_rounds_nothing():
    with decimal.localcontext(prec=2):
        answer = BOOK.width("IBM", Decimal("123.45"), phase="opening", at=FRIDAY)
        assert (answer.bid, answer.max_ask - Decimal("123.45")) == (Decimal("123.45"), answer.max_width)


def test_a_book_goes_to_another_process_by_pickling():
    assert pickle.loads(pickle.dumps(BOOK)).width("KYAK", 1, phase="opening", at=FRIDAY).max_width == 1


def test_the_import_loads_neither_django_nor_polars():
    script = "import sys, widthdesk; widthdesk.bundled().width('IBM', 1); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert not {"django", "polars", "pandas", "config", "core"} & set(loaded.split())
