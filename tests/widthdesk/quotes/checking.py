import csv
import io
import re
from decimal import Decimal
from pathlib import Path

import pytest

from tests.support import moment
from widthdesk.engine.facts import Grant
from widthdesk.quotes.check import check_file
from widthdesk.quotes.options import parse_options
from widthdesk.values.clock import ALWAYS
from widthdesk.values.terms import parse_terms

# RG13-018 allows 0.80 at the opening for a bid of 3.43, and twice 0.50 for KYAK at a bid of 1.50.
QUOTES = """symbol,date,phase,bid,ask,firm
IBM,2013-02-01,opening,3.43,4.23,North
IBM,2013-02-01,opening,3.43,4.24,South
KYAK,2013-02-01,opening,1.50,2.25,North
"""


def check(book, data, **options):
    """The summary, and the rows of the full result."""
    out = io.BytesIO()
    summary = check_file(
        data.encode() if isinstance(data, str) else data, book, parse_options(options), out=out
    )
    return summary, list(csv.DictReader(io.StringIO(out.getvalue().decode(), newline="")))


def column(book, data, *names, **options):
    rows = check(book, data, **options)[1]
    return [row[names[0]] if len(names) == 1 else tuple(row[name] for name in names) for row in rows]


def short_and_long(short, long):
    """Runs a random test twice, with each as its `count` of examples. The second run is marked long."""
    return pytest.mark.parametrize("count", [short, pytest.param(long, marks=pytest.mark.long)])


def vendors_file(name):
    return (Path(__file__).parent / "vendors" / f"{name}.csv").read_text()


def messages_of(summary):
    """The warnings and notes, as one text."""
    return " ".join([*(warning["message"] for warning in summary["warnings"]), *summary["notes"]])


def suggested_columns(message):
    """The `column` option of each remedy that chooses columns by position, or none."""
    remedies = re.findall(r"\(((?:--column \w+=(?:#\d+)? ?)+)\)", message)
    return [remedy.replace("--column", "").split() for remedy in remedies]


def a_grant(number, classes, starts="2013-03-04", phases=("opening",), series="all", **amount):
    terms = parse_terms([{"phases": list(phases), "series": series, **amount}])
    return Grant(number, tuple(classes), terms, moment(starts), None, "", ALWAYS)


def quotes_of_widths(symbol, widths, bid="1.00", day="2013-03-05"):
    rows = [f"{symbol},{day},opening,{bid},{Decimal(bid) + Decimal(width)}\n" for width in widths]
    return "symbol,date,phase,bid,ask\n" + "".join(rows)


def doubts(summary):
    """By code, what the general checks against a misread say."""
    found = {}
    for warning in summary["warnings"]:
        if warning["code"] in (
            "unused_column",
            "sources_disagree",
            "implausible_value",
            "looks_like_updates",
        ):
            found[warning["code"]] = f"{found.get(warning['code'], '')} {warning['message']}".strip()
    return found
