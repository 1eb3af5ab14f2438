import pytest

from tests.widthdesk.tablefiles.fix_logs import QUOTE, SERIES, log, message, table_of

OF_ANY_CANCEL = {"line": 1, "at": "2013-02-01T15:00:00.000Z", "FixSession": "MM1->EXCH", "FixCancel": "yes"}
CALL = {"Symbol": "IBM", "MaturityDate": "20130316", "PutOrCall": "call", "StrikePrice": "200"}


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ("298=4", [{}]),
        ("298=4|295=1|55=[N/A]", [{}]),
        ("298=4|295=0", [{}]),
        ("298=2|295=2|55=[N/A]|167=FUT|55=[N/A]|167=OPT", [{}]),
        ("298=2|295=1|461=OPXXXX", [{"PutOrCall": "put"}]),
        ("298=3|295=2|311=IBM|311=SPX", [{"Symbol": "IBM"}, {"Symbol": "SPX"}]),
        ("298=3|295=1|55=SPXW|167=OPT|711=1|311=SPX", [{"Symbol": "SPX"}]),
        ("298=3|295=1|55=IBM|167=CS", [{"Symbol": "IBM"}]),
        (f"298=1|295=3|{SERIES}|55=ES|167=FUT|55=KYAK", [CALL, {"Symbol": "KYAK"}]),
        (
            "298=1|295=2|311=IBM|201=0|311=SPX|55=SPXW",
            [
                {"Symbol": "IBM", "UnderlyingSymbol": "IBM", "PutOrCall": "put"},
                {"Symbol": "SPXW", "UnderlyingSymbol": "SPX"},
            ],
        ),
        ("298=1|295=1|55=IBM|48=IBM130308P00195000", [{"Symbol": "IBM130308P00195000"}]),
        (SERIES, [CALL]),
        (f"298=5|295=1|{SERIES}", [{"FixQuoteID": "C1"}]),
        ("301=0", [{"FixQuoteID": "C1"}]),
        ("298=6|537=1", [{}]),
    ],
)
def test_a_cancel_has_a_row_for_each_thing_that_it_names(fields, named):
    rows, _ = table_of(message("Z", "117=C1", fields))
    assert rows == [OF_ANY_CANCEL | cells for cells in named]


@pytest.mark.parametrize("fields", ["298=2|295=1|167=FUT", "298=1|295=1|55=IBM|167=CS", "298=6|537=0"])
def test_a_cancel_that_can_end_no_quote_of_an_option_is_counted(fields):
    rows, notes = table_of(log(QUOTE, message("Z", "117=C1", fields)))
    assert [row["line"] for row in rows] == [1]
    assert notes == ["FIX cancels of stocks, futures, spreads or indicative quotes, passed over: 1."]


@pytest.mark.parametrize(
    ("cancel", "cause"),
    [
        (message("Z", "298=77"), "298=77"),
        (message("Z", "298=5"), "QuoteID (117)"),
        (message("Z", "117=C1|298=1"), "Symbol (55)"),
        (message("Z", "298=1|295=1|55=[N/A]"), "Symbol (55)"),
        (message("Z", "298=1|295=1|55=IBM|48=7731"), "SecurityID (48)"),
        (message("Z", "298=2|295=1|55=IBM"), "SecurityType (167)"),
        (message("Z", "298=3"), "UnderlyingSymbol (311)"),
        (message("Z", "298=1|295=2|55=IBM"), "295=2"),
        (message("Z", "298=4")[:-9], "cut short"),
        (message("Z", "298=4")[40:], "cut short"),
        (message("Z", "298=4").replace(b"35=Z", b"35=D"), "CheckSum"),
    ],
    ids=range(11),
)
def test_a_cancel_that_cannot_be_understood_is_unreadable(cancel, cause):
    (_, _, row), _ = table_of(log(QUOTE, QUOTE, cancel))
    assert row.keys() == {"line", "problem"}
    assert cause in row["problem"]


def test_each_entry_has_its_messages_time_and_kept_tags():
    cancel = message("Z", "1=A7|298=1|295=2|55=IBM|55=KYAK|60=20130201-14:59:59")
    rows, _ = table_of(cancel, "Account")
    assert [(row["at"], row["Account"]) for row in rows] == [("2013-02-01T14:59:59Z", "A7")] * 2


def test_a_cancel_has_the_session_of_the_quotes_that_it_can_end():
    sessions = [{}, {"sender": "MM2"}, {"target": "BOX"}]
    quotes = [message("S", SERIES, **session) for session in sessions] + [message("S", "115=MM3", SERIES)]
    cancels = [message("Z", "298=4", **session) for session in sessions] + [message("Z", "115=MM3|298=4")]
    rows, _ = table_of(log(*quotes, *cancels))
    assert [row["FixSession"] for row in rows] == ["MM1->EXCH", "MM2->EXCH", "MM1->BOX", "MM1/MM3->EXCH"] * 2
