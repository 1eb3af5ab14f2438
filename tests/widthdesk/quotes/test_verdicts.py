import pytest

from tests.support import moment
from tests.widthdesk.quotes.checking import QUOTES, a_grant, check, column, quotes_of_widths
from widthdesk.engine.facts import Breaker, Facts, Withdrawal
from widthdesk.values.clock import ALWAYS

HEADER = "symbol,date,phase,bid,ask\n"


def test_the_result_has_a_row_for_each_quote_with_its_limit_and_basis(book):
    summary, rows = check(book, QUOTES, keep=["firm"])
    assert ",".join(rows[0]) == (
        "line,symbol,option_class,at,phase,expiration,type,strike,bid,ask,width,max_width,verdict,basis,firm"
    )
    assert [",".join(row.values()) for row in rows[:2]] == [
        "2,IBM,IBM,2013-02-01T08:30:00-06:00,opening,,,,3.43,4.23,0.80,0.80,ok,RG13-018,North",
        "3,IBM,IBM,2013-02-01T08:30:00-06:00,opening,,,,3.43,4.24,0.81,0.80,too_wide,RG13-018,South",
    ]
    assert rows[2]["max_width"] == "1.00"
    assert rows[2]["basis"].startswith("RG13-018; relief 2x (grant")
    assert (summary["quotes"], summary["on_the_limit"]) == (3, 1)


def test_each_verdict(book):
    verdicts_and_widths = {
        "IBM,2013-02-01,opening,,0.50": ("ok", "0.50"),
        "IBM,2013-02-01,opening, ,0.51": ("too_wide", "0.51"),
        "IBM,2013-02-01,opening,1.50,1.50": ("ok", "0.00"),
        "IBM,2013-02-01,opening,1.50,1.495": ("crossed", "-0.005"),
        "IBM,2013-02-01,opening,1.50,": ("no_quote", ""),
        "IBM,2013-02-01,opening,1.50,0": ("no_quote", ""),
        "IBM,2001-02-01,opening,1.50,2": ("no_circular", "0.50"),
    }
    data = HEADER + "\n".join(verdicts_and_widths)
    assert column(book, data, "verdict", "width") == list(verdicts_and_widths.values())


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("IBM,2013-02-01,opening,abc,2", "bid: “abc” is not a number"),
        ("IBM,2013-02-01,opening,1,NaN", "ask: “NaN” is not a number"),
        ("IBM,2013-02-01,opening,-1.5,2", "negative"),
        ("IBM,2013-02-01,opening,1,1e30", "too large"),
        ('IBM,2013-02-01,opening,"1,5",2', "ambiguous"),
        ("IBM,2013-02-30,opening,1,2", "date: “2013-02-30” is not a possible date"),
        ("IBM,2013-02-01 25:00,opening,1,2", "no possible time"),
        ("IBM,2013-03-10 02:30,opening,1,2", "change of clocks"),
        ("IBM,,opening,1,2", "date: It is empty"),
        ("IBM,2013-02-01,lunch,1,2", "phase: “lunch” is not known"),
        ("I&M,2013-02-01,opening,1,2", "symbol: “I&M” is not a symbol"),
        (",2013-02-01,opening,1,2", "symbol: It is empty"),
        ("IBM,2013-02-01,opening,1,250.00,1,251.00", "7 cells"),
        ("IBM,2013-02-01,opening,1", "4 cells"),
        ('"IBM,2013-02-01,opening,1,2', "never closed"),
        ("a remark in the middle", "1 cell"),
    ],
)
def test_a_bad_row_is_reported_with_its_line_and_spoils_no_other(book, row, reason):
    good = "IBM,2013-02-01,opening,1.00,1.50\n"
    summary, rows = check(book, f"{HEADER}{good}\n{row}\n{good}")
    assert [(row["line"], row["verdict"]) for row in rows] == [("2", "ok"), ("4", "unreadable"), ("5", "ok")]
    assert reason in rows[1]["basis"]
    assert summary["bad_rows"] == [{"line": 4, "verdict": "unreadable", "reason": rows[1]["basis"]}]


def test_a_file_of_nothing_but_bad_rows_still_has_a_summary(book):
    summary, _ = check(book, HEADER + "?,?,?,9?,9?\n")
    assert (summary["quotes"], summary["verdicts"]["unreadable"], summary["classes"]) == (1, 1, [])


def test_a_breaker_and_a_withdrawal_split_the_day(book):
    facts = Facts(
        breakers=[Breaker(1, "IBM", moment("2013-03-05 10:15"), ALWAYS)],
        grants=[a_grant(9, ["AAPL"], multiple="2")],
        withdrawals=[Withdrawal(9, moment("2013-03-05 10:15"), frozenset(), ALWAYS)],
    )
    rows = [f"{s},2013-03-05,{t},opening,1,2" for t in ("10:14:59.999", "10:15") for s in ("IBM", "AAPL")]
    data = "symbol,date,time,phase,bid,ask\n" + "\n".join(rows)
    assert column(book.extended(facts), data, "max_width", "basis") == [
        ("0.50", "RG13-018"),
        ("1.00", "RG13-018; relief 2x (grant 9)"),
        ("1.50", "RG13-018; breaker 3x"),
        ("0.50", "RG13-018"),
    ]


def test_quotes_that_pass_only_by_the_underlyings_width_are_counted(book):
    data = "type,strike,bid,ask,underlying bid,underlying ask\n"
    data += "C,90,1,2,100,101\nC,90,1,1.2,100,101\nP,90,1,2,100,101"
    summary, rows = check(book, data, symbol="IBM", at="2013-03-05", phase="opening")
    assert [(row["max_width"], row["verdict"]) for row in rows] == [
        ("1.00", "ok"),
        ("1.00", "ok"),
        ("0.50", "too_wide"),
    ]
    assert rows[0]["basis"] == "RG13-018; underlying's width"
    assert summary["passed_by_underlying"] == 1


def test_the_summary_ranks_offenders_and_charts_their_share_of_the_limit(book):
    summary, _ = check(book, quotes_of_widths("IBM", ["0.05", "0.50", "0.55", "5.00", "1.00"]))
    assert [(row["line"], row["percent_of_limit"]) for row in summary["worst"]] == [
        (5, 1000),
        (6, 200),
        (4, 110),
    ]
    shares = {share["up_to_percent"]: share["quotes"] for share in summary["shares"] if share["quotes"]}
    assert shares == {10: 1, 100: 1, 110: 1, 200: 1, None: 1}
    assert summary["classes"][0]["verdicts"]["too_wide"] == 3


def test_warnings_are_given_once(book):
    rows = "".join(
        f"{symbol},{day},opening,1,2\n" for symbol in ("ZZA", "ZZB") for day in ("2016-01-02", "2016-01-04")
    )
    warnings = check(book, HEADER + rows)[0]["warnings"]
    assert sorted(warning["code"] for warning in warnings) == [
        "market_closed",
        "old_circular",
        "unknown_class",
    ]
    assert any("ZZA, ZZB" in warning["message"] for warning in warnings)
