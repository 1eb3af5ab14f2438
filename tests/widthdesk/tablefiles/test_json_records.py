"""Tables in JSON that are no plain list of objects."""

import json

import pandas as pd
import pytest

from tests.widthdesk.quotes.checking import check, column
from tests.widthdesk.tablefiles.support import MISREAD
from widthdesk.tablefiles import TableError

FRAME = pd.DataFrame(
    {
        "symbol": ["IBM130316C00200000", "IBM130316P00195000"],
        "timestamp": pd.to_datetime(["2013-02-01 15:00:00Z", "2013-02-01 15:00:01.25Z"], format="ISO8601"),
        "bid": [3.43, 3.43],
        "ask": [4.23, 4.24],
    }
)
# RG13-018 allows 0.80 at the opening for a bid of 3.43.
RESULT = [
    ("IBM", "2013-02-01T09:00:00-06:00", "call", "ok"),
    ("IBM", "2013-02-01T09:00:01.250000-06:00", "put", "too_wide"),
]
HEADINGS = list(FRAME)
ROWS = json.loads(FRAME.to_json(orient="values", date_format="iso"))
RECORDS = [dict(zip(HEADINGS, row, strict=True)) for row in ROWS]
INDEXED = {
    "numbers": FRAME,
    "some numbers": FRAME.set_axis([7, 3]),
    "words": FRAME.set_axis(["first", "second"]),
    "symbols": FRAME.set_index("symbol"),
    "unnamed symbols": FRAME.set_index("symbol").rename_axis(None),
    "a vendor's symbols": FRAME.drop(columns="symbol").set_axis(["IBM_031613C200", "IBM_031613P195"]),
    "times": FRAME.set_index("timestamp").rename_axis(None),
}


def result(book, text):
    return column(book, text, "option_class", "at", "type", "verdict", phase="opening")


@pytest.mark.filterwarnings("ignore:.*epoch")
@pytest.mark.parametrize("index", INDEXED)
@pytest.mark.parametrize("orient", ["columns", "index", "split", "table"])
def test_each_of_pandas_layouts_with_each_kind_of_index(book, orient, index):
    assert result(book, INDEXED[index].to_json(orient=orient)) == RESULT
    assert result(book, INDEXED[index].to_json(orient=orient, date_format="iso", indent=1)) == RESULT


@pytest.mark.parametrize(
    "document",
    [
        [HEADINGS, *ROWS],
        {"range": "A1:D3", "values": [HEADINGS, *ROWS]},
        {"header": {"format": HEADINGS, "error": None}, "response": ROWS},
        {"datatable": {"data": ROWS, "columns": [{"name": name, "type": "text"} for name in HEADINGS]}},
        {"labels": {"symbol": "Series", "bid": "Our bid", "ask": "Offer"}, "rows": RECORDS},
        {"rows": RECORDS, "meta": {"types": {"symbol": "string", "bid": "float", "ask": "float"}}},
    ],
    ids=range(6),
)
def test_rows_beside_their_headings(book, document):
    assert result(book, json.dumps(document)) == RESULT
    assert len(check(book, json.dumps(document))[0]["columns"]) == len(HEADINGS)


@pytest.mark.parametrize(
    ("name", "options"), [("labels-object", {"symbol": "QRTX"}), ("columns-by-symbol", {})]
)
def test_the_files_that_were_refused(book, name, options):
    data = (MISREAD / f"{name}.json").read_bytes()
    names = ("option_class", "expiration", "type", "strike", "ask", "verdict")
    assert column(book, data, *names, at="2025-03-04", **options) == [
        ("QRTX", "2025-03-21", "call", "40.00", "1.20", "ok"),
        ("QRTX", "2025-03-21", "put", "40.00", "2.30", "ok"),
    ]


def test_a_price_with_its_size_is_no_column(book):
    quote = RECORDS[0] | {"bid": {"price": 3.43, "size": 5}, "ask": {"price": 4.23, "size": 7}}
    assert result(book, json.dumps([quote])) == RESULT[:1]


def test_an_empty_price_is_no_empty_table(book):
    quotes = [RECORDS[0], RECORDS[1] | {"bid": {}, "ask": {}}]
    assert column(book, json.dumps(quotes), "verdict") == ["ok", "no_quote"]


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (ROWS, "no option's bid or ask"),
        ([HEADINGS, ROWS[0], ROWS[1][1:]], "row 2 has 3 values, under 4 headings"),
        ([[*HEADINGS, "bid"], [*ROWS[0], 1]], "“bid” twice"),
    ],
    ids=range(3),
)
def test_values_that_fit_no_headings_are_refused(book, document, cause):
    with pytest.raises(TableError, match=cause):
        check(book, json.dumps(document))


def test_values_under_a_comment_are_refused_as_json(book):
    with pytest.raises(TableError, match="JSON can't be read"):
        check(book, "// Quotes\n" + json.dumps([HEADINGS, *ROWS]))
