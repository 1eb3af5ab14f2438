from datetime import date
from decimal import Decimal

import pytest

from widthdesk.exceptions import BadValue
from widthdesk.values.series import Series, parse_series


@pytest.mark.parametrize(
    "typed",
    [
        "BRK'B",
        "BRK.B",
        "brk/b",
        "BRK-B",
        "BRK B",
        " ^BRKB",
        "$brkb",
        ".BRKB",
        "BRK_B",
        "BRK/B US Equity",
        "$BRKB.X",
        "I:BRKB",
    ],
)
def test_a_class_has_one_spelling(typed):
    assert parse_series(typed) == Series("BRKB")


@pytest.mark.parametrize(
    ("typed", "parts"),
    [
        ("SPX   130316C01500000", "SPX 2013-03-16 call 1500"),
        ("SPX130316C01500000", "SPX 2013-03-16 call 1500"),
        ("O:QID1130420P00022500", "QID1 2013-04-20 put 22.5"),
        (".IBM130420C195", "IBM 2013-04-20 call 195"),
        ("-ibm130420c197.5", "IBM 2013-04-20 call 197.5"),
        ("BRK.B 140118C00100000", "BRKB 2014-01-18 call 100"),
        ("GOOG7 150117P990000", "GOOG7 2015-01-17 put 990"),
        ("AAPL71321X370", "AAPL7 2013-12-21 put 370"),
        ("SPX1321L3000-E", "SPX 2013-12-21 call 3000"),
        ("IBM 4/20/13 C195", "IBM 2013-04-20 call 195"),
        ("IBM|20130420|195.00C", "IBM 2013-04-20 call 195"),
        ("IBM 20APR13 195 C", "IBM 2013-04-20 call 195"),
        ("IBM_041213P197.5", "IBM 2013-04-12 put 197.5"),
        ("IBM___130412C00195000", "IBM 2013-04-12 call 195"),
        ("BRK/B US 04/20/13 C100 Equity", "BRKB 2013-04-20 call 100"),
        ("SPXW 4/12/13 P1500 Index", "SPXW 2013-04-12 put 1500"),
    ],
)
def test_series_symbols_as_people_type_them(typed, parts):
    root, expiration, kind, strike = parts.split()
    assert parse_series(typed) == Series(root, date.fromisoformat(expiration), kind, Decimal(strike))


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ("IBM131345C195", "not a possible date"),
        ("F 130817C2500", "ambiguous, 2500 or 2.5"),
        ("195", "not a symbol"),
    ],
)
def test_a_bad_or_ambiguous_symbol_is_refused(typed, reason):
    with pytest.raises(BadValue, match=reason):
        parse_series(typed)


@pytest.mark.parametrize("typed", ["IBM---250321C00250000", "IBM_250321C250", "IBM_032125C250"])
def test_padding_and_an_underscore_before_either_order_of_date(typed):
    assert parse_series(typed) == ("IBM", date(2025, 3, 21), "call", 250)
