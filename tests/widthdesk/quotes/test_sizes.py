"""Each price gets its own size, or none."""

import pytest

from widthdesk.quotes.options import parse_options
from widthdesk.quotes.reading import QuoteFile, Reading


def read(book, data, **options):
    """For each quote, whether its bid's and its ask's sizes are 0; and the notes and warnings."""
    reading = Reading(book, parse_options({"symbol": "IBM", "at": "2025-03-04"} | options))
    with reading.open(data.encode(), max_bytes=None, trusted=True) as table:
        file = QuoteFile(table, reading, reading.options, for_quoting_time=True)
        [quotes] = file.quotes()
    zeros = [(row.get("bid_size_zero"), row.get("ask_size_zero")) for row in quotes.to_dicts()]
    return zeros, " ".join([*file.notes(), *(each["message"] for each in file.warnings.warnings())])


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("bid_px_00,ask_px_00,bid_sz_01,bid_sz_00,ask_sz_00,bid_px_01,ask_px_01", "1,2,5,0,5,1,2", {}),
        ("bid_size_eod,bid_eod,ask_eod,bid_size_1545,bid_1545,ask_size_1545,ask_1545", "5,1,2,0,1,5,2", {}),
        (
            "bid_size_1545,bid_1545,ask_1545,bid_size_eod,bid_eod,ask_size_eod,ask_eod",
            "5,1,2,0,1,5,2",
            {"column": ["bid=bid_eod"]},
        ),
        ("bid_px,ask_px,bid_ct,ask_ct,bid_sz,ask_sz", "1,2,5,0,0,5", {}),
        ("underlying_bid_size,underlying_bid,best_bid,best_offer,bid_qty,ask_qty", "5,40,1,2,0,5", {}),
        ("our_bid,our_ask,nbbo_bid,nbbo_ask,bid_size,our_bid_size,our_ask_size", "1,2,1,2,5,0,5", {}),
        ("bid,Size,ask,Size", "1,0,2,5", {"column": ["bid_size=#2", "ask_size=#4"]}),
    ],
)
def test_the_size_is_that_of_the_price_in_use(book, header, row, options):
    assert read(book, f"{header}\n{row}", **options)[0] == [(True, False)]


@pytest.mark.parametrize(
    "data",
    [
        "Bid Size,Bid,Ask,Ask Size,Strike,Bid Size,Bid,Ask,Ask Size\n0,1,2,5,40,5,1,2,0",
        "Bid Size,Bid,Ask,Ask Size,Strike,Bid Size.1,Bid.1,Ask.1,Ask Size.1\n0,1,2,5,40,5,1,2,0",
        "Puts,,,,,Calls\nBid Size,Bid,Ask,Ask Size,Strike,Bid Size,Bid,Ask,Ask Size\n5,1,2,0,40,0,1,2,5",
        "p_bid_size,p_bid,p_ask,p_ask_size,strike,c_bid_size,c_bid,c_ask,c_ask_size\n5,1,2,0,40,0,1,2,5",
    ],
)
def test_each_side_of_a_chain_has_its_own_sizes(book, data):
    assert read(book, data)[0] == [(True, False), (False, True)]


@pytest.mark.parametrize("options", [{}, {"column": ["bid_size=#1"]}])
def test_a_size_that_only_one_side_of_a_chain_has_is_not_read(book, options):
    zeros, said = read(book, "Bid Size,Bid,Ask,Strike,Bid,Ask\n0,1,2,40,1,2", **options)
    assert zeros == [(None, None)] * 2
    assert "No sizes were read" in said


def test_a_column_that_may_be_a_size_is_pointed_out(book):
    zeros, said = read(book, "bid,ask,bid_lots,underlying_ask_size\n1,2,0,0")
    assert zeros == [(None, None)]
    assert "--column bid_size=#3" in said
    assert "ask_size=" not in said
