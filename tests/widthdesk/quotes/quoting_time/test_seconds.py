from pathlib import Path

import pytest

from tests.support import moment
from tests.widthdesk.quotes.checking import a_grant
from tests.widthdesk.quotes.other_exchanges import OTHER_EXCHANGES
from tests.widthdesk.quotes.quoting_time.reporting import DAY, HOUR, PUT, log, report, seconds, warnings_of
from widthdesk.engine.facts import Breaker, Facts
from widthdesk.exceptions import BadInput
from widthdesk.quotes.quoting_time.summary import has_faults
from widthdesk.tablefiles import TableError
from widthdesk.values.clock import ALWAYS


def test_the_result_has_a_row_for_each_member_and_class(book):
    data = log(
        "08:30 1 6 South", "11:45 1 6.01 South", f"{PUT} 08:30 1 2 South", "14:00 1 2 North", more=",firm"
    )
    summary, rows = report(book, data, by="firm", required="60")
    assert [",".join(row.values()) for row in rows] == [
        "CBOE,2013-03-05,North,IBM,1,23400.000,3600.000,0.000,19800.000,0.153846",
        "CBOE,2013-03-05,South,IBM,2,46800.000,35100.000,11700.000,0.000,0.750000",
    ]
    assert [(row["member"], row["below_required"]) for row in summary["members"]] == [
        ("North", True),
        ("South", False),
    ]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["07:00 1 2"], (DAY, 0, 0)),
        (["07:00 1 9", "08:00 1 2"], (DAY, 0, 0)),
        (["08:30 1 2", "09:00:00.000 1 9", "09:00:00.010 1 2"], (DAY - 0.01, 0.01, 0)),
        (["14:00 1 2", "20:00 1 9"], (HOUR, 0, DAY - HOUR)),
        (["14:00 1 9", "14:00 1 2"], (HOUR, 0, DAY - HOUR)),
        (["14:00 1 2", "13:00 1 9"], (HOUR, HOUR, DAY - 2 * HOUR)),
        (["08:30 0 0.05"], (DAY, 0, 0)),
        (["08:30 1 2", "09:30 1 _"], (HOUR, 0, DAY - HOUR)),
        (["08:30 1 2", "09:30 2 1"], (HOUR, 0, DAY - HOUR)),
    ],
)
def test_a_quote_stands_until_the_next_or_the_close(book, rows, expected):
    assert seconds(book, log(*rows)) == [expected]


@pytest.mark.parametrize(
    ("quote", "within"),
    [("1 2 0 5", 0), ("1 2 5 0.0", 0), ("0 2 0 5", DAY), ("1 2 _ _", DAY), ("1 2 10 10", DAY)],
)
def test_a_size_of_zero_beside_a_price_is_no_quote(book, quote, within):
    assert seconds(book, log(f"08:30 {quote}", more=",bid_size,ask_size")) == [(within, 0, DAY - within)]


def test_no_quote_lasts_overnight(book):
    files = log("14:00 1 2", day="2013-03-04"), log("14:00 1 2")
    assert seconds(book, *files) == [(HOUR, 0, DAY - HOUR)] * 2


def test_several_files_are_one_log(book):
    other_layout = (
        "Ticker,Expiry,Type,Strike,Time (ET),Date,Bid,Offer\nIBM,3/16/2013,C,200,10:30,3/5/2013,1,9\n"
    )
    assert seconds(book, log("08:30 1 2", "10:30 1 2"), other_layout) == [(DAY - HOUR, HOUR, 0)]


@pytest.mark.parametrize(("close", "hours"), [(None, 3.5), ("16:15", 3.75), ("3:30 pm", 3)])
def test_a_half_day_closes_early_and_moves_with_the_close(book, close, hours):
    data = log("IBM131221C00200000 08:00 1 2", day="2013-11-29")
    assert seconds(book, data, close=close) == [(hours * HOUR, 0, 0)]


@pytest.mark.parametrize(
    "given", [{"close": "4:15"}, {"required": "101"}, {"required": "0.6"}, {"keep": ["a"]}]
)
def test_a_doubtful_option_is_refused(book, given):
    with pytest.raises(BadInput) as refusal:
        report(book, log("08:30 1 2"), **given)
    assert list(refusal.value.errors) == list(given)


def test_a_share_exactly_as_high_as_required_meets_it(book):
    def below(at):
        return report(book, log(f"{at} 1 2"), required="60%")[0]["below_required"]

    assert (below("11:06:00.000"), below("11:06:00.001")) == (0, 1)


def test_the_verdict_changes_when_a_breaker_starts_under_a_quote(book):
    # At the opening a bid of 1 may be 0.50 wide, and three times that under a breaker.
    triggered = book.extended(Facts(breakers=[Breaker(1, "IBM", moment("2013-03-05 10:30"), ALWAYS)]))
    summary, [row] = report(triggered, log("08:30 1 2"), phase="opening")
    assert (row["too_wide_seconds"], row["within_seconds"]) == ("7200.000", "16200.000")
    assert [(each["start"][11:16], each["end"][11:16]) for each in summary["breaches"]] == [
        ("08:30", "10:30")
    ]


def test_a_rows_own_phase_counts_only_from_the_open(book):
    assert seconds(book, log("08:00 1 2 opening", "14:00 1 2 open_outcry", more=",phase")) == [
        (DAY - HOUR, HOUR, 0)
    ]


def test_leaps_and_adjusted_series_count_only_if_asked(book):
    data = log("08:30 1 2", "IBM150117C00200000 08:30 1 20", "IBM1130316C00200000 08:30 1 9")
    assert seconds(book, data) == [(DAY, 0, 0)]
    assert seconds(book, data, all_series="yes") == [(DAY, 2 * DAY, 0)]


@pytest.mark.parametrize("most_rows", [1, 2, 1000])
def test_a_breach_lasts_through_its_quotes_and_gives_the_worst(book, monkeypatch, most_rows):
    monkeypatch.setattr("widthdesk.quotes.reading.MAX_BATCH_ROWS", most_rows)
    monkeypatch.setattr("widthdesk.quotes.state.sorting.RUN_ROWS", most_rows)
    data = log("09:00 1 7", "09:10 1 9", "09:20 1 8", "09:30 1 2", "10:00 1 7", "10:01 1 _", "10:02 1 2")
    first, second = report(book, data)[0]["breaches"]
    assert (first["start"], first["end"]) == ("2013-03-05T09:00:00-06:00", "2013-03-05T09:30:00-06:00")
    assert (first["seconds"], first["worst_width"], first["max_width"]) == ("1800.000", "8.00", "5.00")
    assert first["lookup"] == {
        "symbol": "IBM",
        "exchange": "CBOE",
        "at": "2013-03-05T09:10:00-06:00",
        "phase": "electronic",
        "bid": "1.00",
        "ask": "9.00",
        "expiration": "2013-03-16",
        "type": "call",
        "strike": "200.00",
    }
    assert second["seconds"] == "60.000"


def test_a_timeline_has_the_shares_of_each_five_minutes(book):
    [timeline] = report(book, log("08:31 1 2", "08:39 1 9", "08:45 1 _", f"{PUT} 08:00 1 2"))[0]["timelines"]
    assert timeline["steps"]["within"] == [0.9, 0.9] + [0.5] * 76
    assert timeline["steps"]["too_wide"] == [0, 0.1, 0.5] + [0] * 75


def test_a_grants_report_has_the_share_of_time_that_needed_it(book):
    grant = a_grant(7, ["IBM"], starts="2013-03-05 11:00", phases=["electronic"], width="10")
    data = log("08:30 1 8", "12:00 1 2", "14:00 1 20")
    [need] = report(book.extended(Facts(grants=[grant])), data)[0]["relief"]
    assert (need["seconds"], need["needed_seconds"], need["share_of_time"]) == (
        "14400.000",
        "3600.000",
        "0.250000",
    )


def test_a_quote_that_no_circular_covers_has_no_share(book):
    summary, [row] = report(book, log("IBM050319C00100000 09:30 1 2", day="2005-03-01"), required="60")
    assert (row["within_seconds"], row["unquoted_seconds"], row["share"]) == ("0.000", "3600.000", "")
    assert summary["members"][0]["below_required"] is None
    assert "not_covered" in warnings_of(summary)
    assert has_faults(summary)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (log("09:00 1 2", day="2013-03-09"), "the market is closed"),
        (log("IBM150117C00200000 09:00 1 2"), "--all-series"),
        ("symbol,date,bid,ask\nIBM130316C00200000,2013-03-05,1,2\n", "no time of day"),
        (log("09:00 one two"), "None can be read"),
    ],
)
def test_a_log_in_which_nothing_counts_says_why(book, data, cause):
    summary, _ = report(book, data)
    assert cause in warnings_of(summary)["nothing_judged"]
    assert has_faults(summary)


def test_what_may_mislead_is_warned_of(book):
    summary, _ = report(
        book, log("09:00 1 2"), log("IBM 09:00 1 2 North", "09:01 x 2 South", more=",Member ID")
    )
    warnings = warnings_of(summary)
    assert warnings["members_mixed"].startswith("log2.csv: Column “Member ID”")
    assert {"no_series", "unreadable_rows"} <= set(warnings)
    assert [(row["file"], row["line"]) for row in summary["bad_rows"]] == [("log2.csv", 3)]


def test_an_error_names_the_file_that_has_it(book):
    with pytest.raises(TableError, match=r"log2\.csv: No column is named “firm”"):
        report(book, log("09:00 1 2 North", more=",firm"), log("09:00 1 2"), by="firm")


def test_too_many_members_and_days_are_refused(book, monkeypatch):
    monkeypatch.setattr("widthdesk.quotes.quoting_time.totals.MAX_MEMBER_DAYS", 1)
    with pytest.raises(TableError, match="more than the limit of 1"):
        report(book, log("09:00 1 2 North", "09:00 1 2 South", more=",firm"), by="firm")


def test_each_exchange_has_its_own_quotes_and_clock(book):
    rows = ["IBM260320C00200000 10:00 1 2 CBOE", "IBM260320C00200000 10:00 1 9 MIAX"]
    data = log(*rows, day="2026-02-03", more=",venue")
    assert seconds(book.extended(OTHER_EXCHANGES), data, column=["exchange=venue"]) == [
        (5 * HOUR, 0, 1.5 * HOUR),
        (0, 6 * HOUR, 0.5 * HOUR),
    ]


def test_an_exchange_whose_midnight_falls_in_new_yorks_hours_is_refused(book):
    with pytest.raises(TableError, match="run past a midnight of FAR"):
        report(book.extended(OTHER_EXCHANGES), log("21:00 1 2", day="2026-02-03"), exchange="FAR")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="It needs Linux's full device.")
def test_a_full_temporary_folder_is_named_as_the_cause(book, monkeypatch):
    monkeypatch.setattr("widthdesk.quotes.state.sorting.RUN_ROWS", 1)
    monkeypatch.setattr("widthdesk.quotes.state.sorting.Path", lambda *parts: Path("/dev/full"))
    with pytest.raises(TableError, match=r"temporary folder: No space left.*TMPDIR"):
        report(book, log("09:00 1 2"))


@pytest.mark.parametrize(
    ("name", "members"), [("Su\u0308d", 1), ("\uff33üd", 1), ("SÜD", 2), ("Süd.", 2), ("Nord", 2)]
)
def test_a_members_other_spellings_are_joined_or_warned_of(book, name, members):
    summary, rows = report(book, log("09:00 1 2 Süd", f"10:00 1 2 {name}", more=",firm"), by="firm")
    assert len(rows) == members
    assert ("similar_members" in warnings_of(summary)) == (name in ("SÜD", "Süd."))
