import pytest

from tests.widthdesk.quotes.checking import check, column, messages_of


def quotes(*expirations, day="2025-03-04", symbol="IBM"):
    rows = [f"{symbol},{day},{expiration},1,2\n" for expiration in expirations]
    return "symbol,date,expiration,bid,ask\n" + "".join(rows)


# April 18, 2025 is Good Friday, and July 4 a Friday.
@pytest.mark.parametrize(
    ("month", "day"),
    [
        ("202503", "2025-03-21"),
        ("202504", "2025-04-17"),
        ("202504w2", "2025-04-11"),
        ("202507w1", "2025-07-03"),
        ("2025-04", "2025-04-17"),
        ("04/2025", "2025-04-17"),
        ("Apr 2025", "2025-04-17"),
        ("Apr '25", "2025-04-17"),
        ("MAY25", "2025-05-16"),  # May 25 is a Sunday.
    ],
)
def test_a_month_expires_on_its_friday_or_the_trading_day_before(book, month, day):
    summary, rows = check(book, quotes(month))
    assert rows[0]["expiration"] == day
    assert "only a month" in messages_of(summary)


@pytest.mark.parametrize(
    ("text", "day"), [("APR25", "2025-03-04"), ("Mar 22", "2025-03-04"), ("201204", "2020-11-02")]
)
def test_what_could_be_a_day_is_not_taken_for_a_month(book, text, day):
    [(verdict, basis)] = column(book, quotes(text, day=day), "verdict", "basis")
    assert verdict == "unreadable"
    assert "a month or a day" in basis


def test_other_values_and_the_quotes_date_settle_that_it_is_a_month(book):
    assert column(book, quotes("APR25", "MAY25"), "expiration") == ["2025-04-17", "2025-05-16"]
    assert column(book, quotes("201204", day="2012-03-05 10:00"), "expiration") == ["2012-04-20"]


def test_a_series_symbol_gives_the_day_of_a_month(book):
    data = quotes("202503", "", symbol="IBM250314C00040000")
    assert column(book, data, "expiration") == ["2025-03-14"] * 2


def test_a_moment_is_new_yorks_day_unless_it_stands_for_a_date(book):
    moments = [
        "2025-03-22T05:00:00+09:00",
        "2025-03-22T01:00:00Z",
        "2025-03-21T00:00:00Z",
        "2025-03-21T00:00:00+09:00",
        "2025-03-21T23:59:59-05:00",
    ]
    assert column(book, quotes(*moments), "expiration") == ["2025-03-21"] * len(moments)
