"""Made-up facts for the engine."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from itertools import count

from hypothesis import strategies as st

from tests.support import ROOT, moment
from widthdesk.documents.read import read_document
from widthdesk.documents.write import document_to_data
from widthdesk.engine.facts import Breaker, CircularVersion, Facts, Grant, Withdrawal
from widthdesk.engine.width import WidthQuestion, look_up_width
from widthdesk.values.clock import ALWAYS, NEVER
from widthdesk.values.terms import PHASES, parse_terms
from widthdesk.values.trading_days import parse_through

_ids = count(1000)


@cache
def documented_client():
    """The client in docs/api.md, exactly as printed."""
    source = (ROOT / "docs" / "api.md").read_text().split("```python\n")[1].split("```")[0]
    assert len(source.strip().splitlines()) <= 20
    namespace = {}
    exec(source, namespace)
    return namespace["max_width"]


def grant(classes="IBM", starts="2013-03-04", through="2013-03", recorded=None, **term):
    terms = parse_terms([{"phases": list(PHASES), **(term or {"multiple": 2})}])
    recorded_at = moment(recorded) if recorded else ALWAYS
    last = parse_through(through) if through else None
    return Grant(
        id=next(_ids),
        classes=tuple(classes.split()),
        terms=terms,
        starts_at=moment(starts),
        through=last,
        circular="",
        recorded_at=recorded_at,
    )


def breaker(at, symbol="IBM", recorded=None):
    return Breaker(next(_ids), symbol, moment(at), moment(recorded) if recorded else ALWAYS)


def successor(book, change=lambda columns: None, recorded="2013-05-01", **fields):
    """The newest bundled circular again, from June 3, 2013, with `change` made to its columns."""
    data = document_to_data(book.editions.latest.documents["RG13-018"])
    data |= {"number": "N-1", "replaces": "RG13-018", "issued": "2013-06-03", "effective": None, "relief": []}
    change(data["tables"]["width"]["columns"])
    return CircularVersion(read_document(data | fields), moment(recorded))


def answer(book, at, symbol="IBM", bid="1.50", known_at=None, phase="opening", **fields):
    known = moment(known_at) if known_at else NEVER
    return look_up_width(book, WidthQuestion(symbol, Decimal(bid), moment(at), known, phase, **fields))


def width(*args, **fields):
    return answer(*args, **fields).max_width


SYMBOLS = ["IBM", "SDS", "SPX", "SPXW", "SPXPM", "KYAK", "UVXY1", "XYZ"]
CLASSES = ["IBM", "SDS", "SPX", "SPXPM", "KYAK", "UVXY", "XYZ"]
moments = st.integers(0, 60 * 24).map(lambda hours: moment("2013-01-10") + timedelta(hours=hours))
bids = st.sampled_from(["0", "1.9999", "2", "3.5", "5", "5.0001", "7.5", "20", "100", "150", "200.01"]).map(
    Decimal
)
_amounts = st.one_of(
    st.sampled_from(["0.5", "1", "1.5", "2", "3.3333"]).map(lambda multiple: {"multiple": multiple}),
    st.sampled_from(["0.10", "4", "20"]).map(lambda flat: {"width": flat}),
    st.just({"tiers": [{"below": "3.5", "width": "0.6"}, {"through": "7.5", "width": "6"}, {"width": "2"}]}),
)


@st.composite
def grants(draw):
    term = {
        "phases": draw(st.lists(st.sampled_from(PHASES), min_size=1, unique=True)),
        "series": draw(st.sampled_from(["near", "leaps", "all"])),
        **draw(_amounts),
    }
    classes = " ".join(draw(st.lists(st.sampled_from(CLASSES), max_size=3, unique=True)))
    through = draw(st.sampled_from([None, "2013-02", "2013-03", str(date(2013, 2, 20))]))
    return replace(
        grant(classes, through=through, **term), starts_at=draw(moments), recorded_at=draw(moments)
    )


@st.composite
def temporary_facts(draw):
    granted = draw(st.lists(grants(), max_size=5))
    some_classes = st.frozensets(st.sampled_from(CLASSES), max_size=2)
    return Facts(
        grants=granted,
        withdrawals=[
            Withdrawal(each.id, draw(moments), draw(some_classes), draw(moments))
            for each in granted
            if draw(st.booleans())
        ],
        breakers=[
            Breaker(next(_ids), symbol, draw(moments), draw(moments))
            for symbol in draw(st.lists(st.sampled_from(CLASSES), max_size=8))
        ],
    )
