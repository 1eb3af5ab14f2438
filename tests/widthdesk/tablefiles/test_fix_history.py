import tracemalloc

import pytest

from tests.widthdesk.quotes.checking import check
from tests.widthdesk.tablefiles.fix_logs import SERIES, log, message, table_of
from tests.widthdesk.tablefiles.support import MISREAD
from widthdesk.tablefiles import TableError, fix_history
from widthdesk.tablefiles.fix_history import History
from widthdesk.tablefiles.fix_messages import messages

DAY = "20130201"


def quote(number, time, flags="43=N", *, quote_id="Q1", ask="1.55", day=DAY, **session):
    fields = (flags, f"117={quote_id}", SERIES, f"132=1.40|133={ask}")
    return message("S", *fields, number=number, sent=f"{day}-{time}", **session)


def answer(kind, fields, time="15:00:00.900", target="MM1", day=DAY):
    return message(kind, fields, sender="EXCH", target=target, number=90, sent=f"{day}-{time}")


def lines(*logged):
    return [row["line"] for row in table_of(log(*logged))[0]]


FIRST = quote(7, "15:00:00.250")
OTHER = quote(8, "15:00:00.500", quote_id="Q2")
AGAIN = f"43=Y|122={DAY}-15:00:00.250"
RESENDS = [
    quote(7, "15:09:00", AGAIN),
    quote(7, "15:09:00", f"43=Y|122={DAY}-15:00:00"),
    quote(7, "15:09:00", "43=Y"),
    quote(12, "15:09:00", "97=Y"),
    quote(12, "15:09:00", f"97=Y|{AGAIN}"),
]


def test_the_resent_quote(book):
    summary, rows = check(book, (MISREAD / "resent-quote.log").read_bytes())
    assert [row["verdict"] for row in rows] == ["too_wide"]
    assert "FIX messages that were sent again, passed over: 1." in summary["notes"]


@pytest.mark.parametrize("resend", RESENDS, ids=range(len(RESENDS)))
def test_a_resend_counts_once_in_either_order(resend):
    assert lines(FIRST, OTHER, resend, resend) == [1, 2]
    assert lines(resend, OTHER, FIRST) == [2, 3]
    assert lines(OTHER, resend, resend) == [1, 2]


def test_a_resend_whose_original_is_damaged_is_read_at_the_original_time():
    rows, _ = table_of(log(FIRST[:-9], OTHER, RESENDS[0]))
    assert [row.get("at") for row in rows] == [None, "2013-02-01T15:00:00.500Z", "2013-02-01T15:00:00.250Z"]


@pytest.mark.parametrize(
    ("like", "resend"),
    [
        (quote(7, "15:00:00.250", day="20130131"), RESENDS[0]),
        (quote(7, "15:00:00.250", sender="MM2"), RESENDS[0]),
        (quote(7, "14:00:00", ask="1.60"), RESENDS[0]),
        (quote(6, "15:00:00.250"), RESENDS[0]),
        (quote(13, "15:10:00"), RESENDS[3]),
        (quote(7, "15:00:00", quote_id="Q2"), RESENDS[3]),
    ],
    ids=["another day", "another session", "before a reset", "another number", "later", "another id"],
)
def test_a_like_message_is_no_original(like, resend):
    assert lines(like, resend) == [1, 2]


def test_a_cancel_that_is_sent_again_counts_once():
    again = message("Z", "97=Y|298=4", number=5, sent=f"{DAY}-15:09:00")
    assert lines(message("Z", "298=4"), FIRST, again) == [1, 2]


def test_quotes_that_say_that_they_are_indicative_or_rejected():
    entries = "296=1|302=1|311=IBM|295=3|299=a|132=1|368=7|299=b|132=2|299=c|132=3|1167=5"
    data = log(quote(1, "15:00:00", "537=0"), quote(2, "15:00:00", "297=5"), message("i", entries))
    rows, notes = table_of(data)
    assert [row["BidPx"] for row in rows] == ["2"]
    assert notes == [
        "FIX quotes that are indicative, passed over: 1.",
        "FIX quotes that were rejected, passed over: 3.",
    ]


@pytest.mark.parametrize(
    ("kind", "fields"),
    [("b", "117=Q1|297=5"), ("AI", f"117=Q1|{SERIES}|297=5"), ("3", "45=7"), ("j", "372=S|379=Q1|380=0")],
)
def test_a_rejection_ends_the_one_quote_that_it_answers(kind, fields):
    rejection = answer(kind, fields)
    earlier, later = quote(7, "14:00:00"), quote(7, "15:00:01")  # Their id and number come again.
    assert lines(earlier, FIRST, OTHER, rejection, later) == [1, 3, 5]
    # One side's log, and then the other's.
    assert lines(earlier, FIRST, quote(7, "15:30:00"), rejection) == [1, 3]
    assert lines(rejection, earlier, FIRST, later) == [2, 4]
    # The exchange's clock is behind, or ahead.
    assert lines(earlier, FIRST, answer(kind, fields, "15:00:00")) == [1]
    assert lines(FIRST, answer(kind, fields, "15:00:01.5"), later) == [3]


@pytest.mark.parametrize(
    "other",
    [
        answer("b", "117=Q1|297=0"),
        answer("b", "117=Q1|297=5", target="MM2"),
        answer("b", "128=MM3|117=Q1|297=5"),
        answer("b", "117=Q1|297=5", day="20130204"),
        answer("3", "45=7|372=D"),
        message("3", "45=7"),
    ],
    ids=["accepted", "another member", "another's behalf", "another day", "an order", "the other way"],
)
def test_what_rejects_no_quote_of_the_log(other):
    assert lines(FIRST, other) == [1]


def test_a_rejection_whose_quote_is_missing_is_counted():
    _, notes = table_of(log(OTHER, answer("b", "117=Q1|297=5")))
    assert "FIX rejections of messages that are not in the same log: 1." in notes


def test_a_damaged_rejection_is_unreadable():
    rows, _ = table_of(log(FIRST, OTHER, answer("b", "117=Q1|297=5").replace(b"Q1", b"Q2")))
    assert ["problem" in row for row in rows] == [False, False, True]


@pytest.mark.parametrize(
    ("fields", "bids"),
    [
        ("297=0|296=1|302=2|295=2|299=a|368=7|299=b", ["1", "2", "4"]),
        ("297=5|296=1|302=1|295=1|299=b|1167=5", ["1", "3", "4"]),
        ("297=0|295=1|299=b|368=7", ["1", "3"]),
        ("297=5|300=9|296=1|302=1|295=1|299=b|368=9", []),
        ("297=5", []),
    ],
)
def test_a_mass_quote_is_rejected_whole_or_by_entry(fields, bids):
    sets = "302=1|311=IBM|295=2|299=a|132=1|299=b|132=2|302=2|311=SPX|295=2|299=a|132=3|299=b|132=4"
    rows, _ = table_of(log(message("i", "117=M|296=2", sets), answer("b", f"117=M|{fields}"), OTHER))
    assert [row["BidPx"] for row in rows[:-1]] == bids


def test_a_rejected_cancel_ends_nothing():
    cancel = message("Z", "117=Q1|298=5", number=9, sent=f"{DAY}-15:00:00.700")
    assert lines(FIRST, cancel, answer("AI", "117=Q1|297=5")) == [1]


def test_a_rejected_resend_is_a_rejected_quote_unless_it_is_a_duplicate():
    duplicate = answer("AI", "117=Q1|297=5|300=6", "15:09:00.1")
    assert lines(FIRST, OTHER, RESENDS[3], answer("AI", "117=Q1|297=5|300=8", "15:09:00.1")) == [2]
    assert lines(FIRST, OTHER, RESENDS[3], duplicate) == [1, 2]
    assert lines(OTHER, RESENDS[3], duplicate) == [1, 2]


def test_memory_does_not_grow_with_the_messages():
    def peak(count):
        chunks = [FIRST.decode() + "\n"] * count + [log(RESENDS[3], answer("b", "117=Q1|297=5")).decode()]
        tracemalloc.start()
        History(lambda: messages(iter(chunks)), trust_checksums=True)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(2000) < peak(200) + 10_000


def test_too_many_resends_and_rejections_are_refused(monkeypatch):
    monkeypatch.setattr(fix_history, "MOST_HELD", 2)
    assert lines(FIRST, *RESENDS[:2]) == [1]
    with pytest.raises(TableError, match="limit of 2 resends and rejections"):
        lines(FIRST, RESENDS[0], answer("b", "117=M|297=0|295=2|299=a|368=7|299=b|368=7"))
