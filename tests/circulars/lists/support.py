"""Made-up list notices of an exchange whose table gives $5."""

import html
import io
import re
from itertools import islice, product
from string import ascii_uppercase

import pdfplumber

from tests.exchanges import QUOTED

# The `clock` fixture starts on March 5, 2040.
FIRST_QUARTER = {"issued": "2039-12-28", "effective": "2040-01-01", "through": "2040-03-31"}


def entry(width, *symbols, **fields):
    return {"classes": list(symbols), "terms": [{"phases": QUOTED, "width": width}]} | fields


def list_notice(number, action, *entries, **fields):
    data = {"format": 3, "exchange": "MIAX", "number": number, "chain": "notices", "issued": "2040-03-05"}
    return data | {"list": action, "relief": list(entries)} | fields


def width_of(client, symbol, at, exchange="MIAX"):
    query = {"symbol": symbol, "bid": "1", "phase": "electronic", "at": at, "exchange": exchange}
    response = client.get("/api/v1/width/", query)
    assert response.status_code == 200, response.text
    return response.json()["max_width"]


def symbols(count):
    """Made-up symbols: QAAA, QAAB and so on."""
    return ["Q" + "".join(letters) for letters in islice(product(ascii_uppercase, repeat=3), count)]


def words_of(response):
    """The text of a page, a PDF or a text file, on one line."""
    assert response.status_code == 200
    if response["Content-Type"] == "application/pdf":
        with pdfplumber.open(io.BytesIO(response.content)) as pdf:
            text = " ".join(page.extract_text() for page in pdf.pages)
    else:
        text = html.unescape(re.sub(r"<[^>]+>", " ", response.text))
    return " ".join(text.split())
