"""Each cell of each circular, below, on and above its edges. The figures are typed from the circulars."""

from decimal import Decimal

import pytest

from tests.support import moment
from widthdesk.engine.bands import AprQuestion, OepwQuestion, look_up_apr, look_up_oepw
from widthdesk.engine.width import WidthQuestion, look_up_width

# An edge, then the width just below it, on it and just above it.
ROW_A = [
    (2, "0.50", "0.80", "0.80"),
    (5, "0.80", "0.80", "1"),
    (10, "1", "1", "2"),
    (20, "2", "2", "3"),
    (50, "3", "3", "5"),
    (100, "5", "5", "8"),
    (200, "8", "8", "12"),
]
ROW_B = [(100, "5", "5", "8"), (200, "8", "8", "12")]
ULTRA = [(200, "10", "10", "12")]
BERKSHIRE = [(edge, "50", "50", "50") for edge, *_ in ROW_A]
ORDINARY = {"opening": ROW_A, "open_outcry": ROW_A, "electronic": ROW_B}

# A day under each circular with no relief, its column 2, and classes that only other circulars put there.
CIRCULARS = {
    "RG09-145": ("2010-06-01", "DXL NDX SPX SPL", "RUT"),
    "RG11-035": ("2011-11-01", "NDX RUT SPX SPL", "DXL BRKB SPXPM"),
    "RG12-102": ("2012-09-04", "NDX RUT SPX SPL", "DXL BRKB SPXPM"),
    "RG13-018": ("2013-03-01", "NDX RUT SPX SPXPM", "DXL BRKB SPL"),
}


def cells():
    for number, (_, doubled, dropped) in CIRCULARS.items():
        for phase, row in ORDINARY.items():
            for symbol in ["IBM", "OEX", *dropped.split()]:
                yield number, phase, symbol, {}, row, 1
            for symbol in doubled.split():
                yield number, phase, symbol, {}, row, 2
            yield number, phase, "IBM", {"leaps": True}, row, 2
            yield number, phase, "SDS", {}, ULTRA, 1
            yield number, phase, "SSO", {}, ULTRA, 1
            if number == "RG09-145":
                yield number, phase, "BRKB", {}, BERKSHIRE, 1
            else:
                yield number, phase, "IBM", {"breaker": True}, row, 3
                yield number, phase, "IBM", {"breaker": True, "leaps": True}, row, 6
                yield number, phase, "SDS", {"breaker": True}, ULTRA, 3


def probes(edges):
    yield Decimal(0), Decimal(edges[0][1])
    for edge, below, on, above in edges:
        yield Decimal(edge), Decimal(on)
        for distance in (Decimal("0.01"), Decimal("0.0001")):
            yield edge - distance, Decimal(below)
            yield edge + distance, Decimal(above)
    yield Decimal(9999), Decimal(edges[-1][3])


@pytest.mark.parametrize("number", CIRCULARS)
def test_every_width_cell(book, number):
    at = moment(CIRCULARS[number][0] + " 10:00")
    for _, phase, symbol, flags, edges, multiple in (cell for cell in cells() if cell[0] == number):
        for bid, width in probes(edges):
            answer = look_up_width(book, WidthQuestion(symbol, bid, at, phase=phase, **flags))
            case = answer.resolution
            found = (answer.max_width, case.table().tier_for(bid).width, case.base_limit.circular.number)
            assert found == (width * multiple, width * multiple, number), (symbol, phase, flags, bid)


def band_edges(figures):
    widths = figures.split()
    return [
        (edge, widths[i], widths[i + 1 if edge == 2 else i], widths[i + 1])
        for i, edge in enumerate([2, 5, 10, 20, 30, 50, 100, 200])
    ]


@pytest.mark.parametrize("symbol", ["IBM", "SPX", "SDS"])
def test_every_apr_cell(book, symbol):
    for bid, apr in probes(band_edges("5 5 5 6.40 8 10 16 24 32")):
        assert look_up_apr(book, AprQuestion(symbol, bid, moment("2012-07-16 10:00"))).apr == apr, bid


@pytest.mark.parametrize(
    ("symbols", "figures"),
    [
        ("SPX SPXW SPXQ OEX XEO NDX RUT", "1 1.60 2 4 6 6 10 16 24"),
        ("IBM SPXPM VIX SDS", ".50 .80 1 1.60 2 3 4 6 8"),
    ],
)
def test_every_oepw_cell(book, symbols, figures):
    for symbol in symbols.split():
        for bid, oepw in probes(band_edges(figures)):
            question = OepwQuestion(symbol, bid, bid + 1, moment("2012-07-16 08:30"))
            assert look_up_oepw(book, question).oepw == oepw, (symbol, bid)
