"""Quotes from 08:30 in Chicago, and a cancel an hour later."""

import pytest

from tests.widthdesk.quotes.checking import check, column
from tests.widthdesk.quotes.quoting_time.reporting import DAY, HOUR, report, seconds, warnings_of
from tests.widthdesk.tablefiles.fix_logs import log, message
from widthdesk.tablefiles import TableError

OPEN, LATER, LATEST = (f"20130305-{hour}:30:00.000" for hour in (14, 15, 16))
IBM = "55=IBM|167=OPT|541=20130316|201=1|202=200"
IBM_PUT = "55=IBM|167=OPT|541=20130316|201=0|202=200"
SPXW = "55=SPXW|167=OPT|541=20130308|201=1|202=1500"


def quote(series, fields="132=1|133=2", **header):
    return message("S", series, fields, **{"sent": OPEN, **header})


QUOTES = log(quote(f"117=A|{IBM}"), quote(f"117=B|{IBM_PUT}"), quote(f"117=C|{SPXW}"))


def within(book, *files, **options):
    return [each[0] for each in seconds(book, *files, **options)]


@pytest.mark.parametrize(
    ("names", "of_ibm", "of_spx"),
    [
        ("298=4", 2 * HOUR, HOUR),
        (f"298=1|295=1|{IBM}", DAY + HOUR, DAY),
        ("298=1|295=1|55=IBM", 2 * HOUR, DAY),
        ("298=1|295=1|55=IBM|541=20130420", 2 * DAY, DAY),
        ("298=3|295=1|311=SPX", 2 * DAY, HOUR),
        ("117=B|298=5", DAY + HOUR, DAY),
    ],
)
def test_a_cancel_ends_what_it_names_in_any_file(book, names, of_ibm, of_spx):
    cancel = log(message("Z", names, sent=LATER))
    assert within(book, QUOTES + cancel) == within(book, cancel, QUOTES) == [of_ibm, of_spx]


def test_a_cancel_ends_only_its_own_sessions_earlier_quotes(book):
    data = log(
        quote(IBM),
        quote(IBM, sender="MM2"),
        message("Z", "298=4", sent=LATER),
        quote(IBM_PUT, sent=LATER),
    )
    assert within(book, data, by="49") == [HOUR + DAY - HOUR, DAY]
    assert "members_mixed" in warnings_of(report(book, data)[0])


def test_an_update_after_a_cancel_has_no_other_side(book):
    data = log(quote(IBM), message("Z", "298=4", sent=LATER), quote(IBM, "133=2.10", sent=LATEST))
    assert within(book, data, updates="yes") == [HOUR]
    assert column(book, data, "verdict", updates="yes") == ["ok", "no_quote"]


def test_a_check_counts_cancels_and_takes_a_size_of_zero_for_no_quote(book):
    data = log(
        message("Z", "298=4"), quote(IBM, "132=1|133=9|134=0|135=5"), message("Z", "298=4", sent=LATER)
    )
    summary, rows = check(book, data)
    assert [row["verdict"] for row in rows] == ["no_quote"]
    assert "FIX cancels, which end quotes and are none: 2." in summary["notes"]
    assert summary["skipped_count"] == 0


@pytest.mark.parametrize("run", [check, report])
def test_a_log_of_only_cancels_is_refused(book, run):
    with pytest.raises(TableError, match=r"only cancels|no quotes"):
        run(book, log(message("Z", "298=4")))
