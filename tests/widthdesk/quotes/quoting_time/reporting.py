"""RG13-018 allows $5 in the electronic phase. March 5, 2013 is open from 08:30 to 15:00 in Chicago."""

import csv
import io

from widthdesk.quotes.options import QUOTING_TIME_OPTIONS, parse_options
from widthdesk.quotes.quoting_time.log import LogFile
from widthdesk.quotes.quoting_time.report import report_quoting_time

CALL, PUT = "IBM130316C00200000", "IBM130316P00200000"
DAY = 23_400
HOUR = 3600


def log(*rows, day="2013-03-05", more=""):
    """Each row is like `09:00 3.40 3.60`, of the call unless a symbol comes first. `_` is an empty cell."""
    lines = [f"symbol,timestamp,bid,ask{more}"]
    for row in rows:
        cells = row.split()
        if ":" in cells[0]:
            cells.insert(0, CALL)
        cells[1] = f"{day} {cells[1]}"
        lines.append(",".join("" if cell == "_" else cell for cell in cells))
    return "\n".join(lines) + "\n"


def _file(name, data):
    return LogFile(name, data.encode() if isinstance(data, str) else data)


def report(book, *files, assigned=None, **options):
    """The summary, and the rows of the result."""
    out = io.BytesIO()
    summary = report_quoting_time(
        [_file(f"log{place}.csv", data) for place, data in enumerate(files, 1)],
        book,
        parse_options(options, book, QUOTING_TIME_OPTIONS),
        assigned=None if assigned is None else _file("assigned.csv", assigned),
        out=out,
        with_timelines=True,
    )
    return summary, list(csv.DictReader(io.StringIO(out.getvalue().decode(), newline="")))


def seconds(book, *files, **options):
    """For each row of the result, the seconds within the limit, too wide and unquoted."""
    rows = report(book, *files, **options)[1]
    return [
        tuple(float(row[f"{name}_seconds"]) for name in ("within", "too_wide", "unquoted")) for row in rows
    ]


def warnings_of(summary):
    return {warning["code"]: warning["message"] for warning in summary["warnings"]}
