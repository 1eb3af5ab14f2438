"""Every file of quotes in the folder of outside files gives its known result, and no false alarm."""

from contextlib import closing

import pytest

from tests.support import SHARED, needs_shared
from tests.widthdesk.quotes.checking import check, doubts
from widthdesk.quotes.options import parse_options
from widthdesk.quotes.reading import QuoteFile, Reading

pytestmark = needs_shared

KYAK = {"symbol": "KYAK", "at": "2013-02-01"}
DAY = {"at": "2025-03-04"}
QRTX = DAY | {"symbol": "QRTX"}
OPENING = {"phase": "opening"}
# Each file's options; its quotes that are ok, too wide, no quote and unreadable; and its warnings of doubt.
AT_THE_OPENING = {
    "quotes/cboe-table-2011-spx.csv": ({}, (1789, 121, 10, 0)),
    "quotes/cboe-table-2013-aapl.dat": ({}, (508, 4, 8, 0)),
    "quotes/cboe-table-2019-aapl.dat": ({}, (880, 518, 0, 0)),
    "quotes/cboe-table-2025-spy.csv": ({}, (3642, 74, 0, 0)),
    "quotes/datashop-2016-vix.csv": ({}, (648, 0, 234, 0)),
    "quotes/datashop-2016-spx.csv": ({}, (6, 0, 0, 0)),
    "quotes/ivolatility-2011-spx.csv": ({}, (9293, 538, 1, 0)),
    "quotes/optionmetrics-2013-goog.csv": ({}, (300, 0, 0, 0)),
    "quotes/deltaneutral-2016-a.csv": ({}, (201, 7, 0, 0)),
    "quotes/yfinance-2025-aapl.csv": ({"at": "2025-10-06"}, (2089, 4, 6, 0)),
    "quotes/optionsdx-2012-spy.txt": ({"symbol": "SPY"}, (1, 0, 1, 0)),
    "vendors/barchart-time.csv": (KYAK, (4, 0, 0, 0)),
    "vendors/tradier-trade-date.csv": ({}, (2, 1, 0, 0)),
    "vendors/databento-cbbo.csv": ({}, (3, 1, 0, 0)),
    "vendors/databento-cbbo-raw.csv": ({}, (3, 1, 0, 0)),
    "vendors/polygon-flat.csv": ({}, (2, 1, 0, 0)),
    "vendors/thetadata-v2.csv": ({}, (2, 1, 0, 0)),
    "vendors/midnight-with-zone.csv": ({}, (3, 0, 0, 0)),
    "vendors/cboe-table-spanish.csv": ({}, (1, 1, 0, 0)),
    "vendors/barchart-side-by-side.csv": (KYAK, (5, 1, 0, 0)),
    "vendors/thinkorswim.csv": ({}, (4, 2, 0, 0)),
    "vendors/bloomberg-omon.csv": ({"at": "2025-03-03"}, (5, 1, 0, 0)),
    "vendors/nasdaq-com.csv": ({"symbol": "IBM", "at": "2025-03-03"}, (5, 1, 0, 0)),
    "vendors/barchart-leaps-no-expiration.csv": (
        {"symbol": "IBM", "at": "2013-02-01", "expiration": "2014-01-18"},
        (3, 0, 0, 0),
    ),
    "vendors/tda-chain.csv": ({}, (2, 1, 0, 0)),
    "vendors/bloomberg-tickers.csv": ({}, (2, 1, 0, 0)),
    "vendors/ib-minus-one.csv": ({}, (2, 0, 1, 0)),
    "vendors/fix-massquote.log": ({}, (3, 1, 0, 0)),
    "vendors/formula-without-value.xlsx": ({}, (1, 0, 0, 1)),
    "vendors/error-cells.xlsx": ({}, (1, 0, 0, 2)),
    "misread/calls-puts-titles.csv": (QRTX | {"expiration": "2025-03-21"}, (2, 0, 0, 0)),
    "misread/numeric-right.csv": (DAY, (0, 2, 0, 0), "unused_column"),
}
FILES = {name: (options | OPENING, *rest) for name, (options, *rest) in AT_THE_OPENING.items()} | {
    "misread/record-stamp.json": (DAY, (0, 1, 0, 0)),
    "misread/stream-updates.jsonl": ({}, (1, 1, 1, 0), "looks_like_updates"),
    "misread/resent-quote.log": ({}, (0, 1, 0, 0)),
    "misread/market-prefix.csv": ({}, (2, 0, 0, 0)),
    "misread/expiry-disagrees.csv": ({}, (1, 0, 0, 0), "sources_disagree", "implausible_value"),
    "misread/month-on-holiday.log": ({}, (1, 0, 0, 0)),
    "misread/theta-nested.json": ({}, (1, 0, 0, 0)),
    "misread/labels-object.json": (QRTX, (2, 0, 0, 0)),
    "misread/columns-by-symbol.json": (DAY, (2, 0, 0, 0)),
    "misread/levels.jsonl": ({}, (1, 0, 0, 0)),
    "misread/zstd.csv.zst": ({}, (80, 0, 0, 0)),
    "misread/never-quoted.json": ({}, (1, 0, 1, 0)),
    "misread/instrument-link.json": (QRTX, (1, 0, 0, 0)),
    "misread/spellings.csv": ({}, (2, 0, 0, 0)),
    "misread/contract-month.csv": ({}, (1, 0, 0, 0)),
}
WITH_SIZES = ("datashop", "databento", "polygon", "theta", "tradier", "levels")


@pytest.mark.parametrize("name", FILES)
def test_each_file_gives_its_known_result(book, name):
    options, counts, *codes = FILES[name]
    data = (SHARED / "files" / name).read_bytes()
    summary = check(book, data, **options)[0]
    assert tuple(summary["verdicts"][each] for each in ("ok", "too_wide", "no_quote", "unreadable")) == counts
    assert summary["quotes"] == sum(counts)
    assert list(doubts(summary)) == codes
    if name.startswith("quotes/"):
        verdicts = check(book, data, **options | {"phase": "electronic"})[0]["verdicts"]
        assert (verdicts["ok"], verdicts["too_wide"]) == (counts[0] + counts[1], 0)


@pytest.mark.parametrize("name", [name for name in FILES if not name.startswith("misread/")])
def test_each_vendors_file_can_be_read_with_sizes(book, name):
    reading = Reading(book, parse_options(FILES[name][0]))
    with reading.open(SHARED / "files" / name, max_bytes=None, trusted=True) as table:
        file = QuoteFile(table, reading, reading.options, for_quoting_time=True)
        with closing(file.quotes()) as batches:
            assert sum(map(len, batches)) == sum(FILES[name][1])
    has_sizes = name.endswith(".log") or any(vendor in name for vendor in WITH_SIZES)
    assert ({"bid_size", "ask_size"} <= file.layout.columns.keys()) == has_sizes
    assert not doubts({"warnings": file.warnings.warnings()})
