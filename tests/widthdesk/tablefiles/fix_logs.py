import simplefix

from widthdesk.quotes.kinds import kind_of
from widthdesk.tablefiles import open_table

SENT = "20130201-15:00:00.000"  # 09:00 in Chicago.


def message(kind, *groups, version="FIX.4.4", sender="MM1", target="EXCH", number=1, sent=SENT):
    """Each group is fields like `55=IBM|132=1.40`."""
    built = simplefix.FixMessage()
    for tag, value in ((8, version), (35, kind), (49, sender), (56, target), (34, number), (52, sent)):
        built.append_pair(tag, value, header=True)
    built.append_strings("|".join(groups).split("|") if groups else [])
    return built.encode()


def log(*messages):
    return b"\n".join(messages) + b"\n"


def table_of(data, *named):
    """A log's rows, each as its filled cells by heading, and the notes."""
    with open_table(data, kind_of, named=named) as table:
        rows = []
        for row in table.rows():
            cells = dict(zip(table.header, row.cells, strict=True)) | {
                "line": row.line,
                "problem": row.problem,
            }
            rows.append({heading: cell for heading, cell in cells.items() if cell})
        return rows, table.notes


SERIES = "55=IBM|167=OPT|541=20130316|201=1|202=200"
QUOTE = message("S", "117=Q1", SERIES, "132=1.40|133=1.55")
HEARTBEAT = message("0")
MASS_QUOTE = message(
    "i",
    "117=Q2|296=2",
    "302=1|311=IBM|295=2",
    "299=a|541=20130316|201=1|202=200|132=3.43|133=4.23",
    "299=b|541=20130316|201=0|202=195|132=3.43|133=4.24|60=20130201-14:59:58.25",
    "302=2|311=SPX|295=1",
    "299=c|55=SPXW|541=20130208|461=OPXXXX|202=1500|132=1.50|133=2.00",
    "537=1",
)
