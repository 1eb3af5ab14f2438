"""The file check and the single lookup must never disagree."""

from datetime import timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import moment
from tests.widthdesk.quotes.checking import a_grant, check, column
from widthdesk.engine.facts import Breaker, Facts, Rescission, Withdrawal
from widthdesk.engine.width import WidthQuestion, look_up_width
from widthdesk.exceptions import BadValue, NoCircular
from widthdesk.tablefiles import decoding
from widthdesk.values.clock import (
    ALWAYS,
    CLOSE,
    EXCHANGE_ZONE,
    NEVER,
    OPEN,
    as_moment,
    iso,
    parse_day_or_moment,
)
from widthdesk.values.money import money, parse_price
from widthdesk.values.series import parse_series
from widthdesk.values.terms import PHASES

TIERS = [{"through": "3", "width": "0.7"}, {"below": "15", "width": "4.0001"}, {"width": "6"}]
FACTS = Facts(
    grants=[
        a_grant(101, ["IBM", "SPX"], "2013-03-04 10:15", multiple="1.3333"),
        a_grant(102, ["IBM"], "2013-03-05", PHASES, "leaps", width="7"),
        a_grant(103, [], "2013-03-06 09:00", ["open_outcry"], tiers=TIERS),
        a_grant(104, ["UVXY", "BRKB"], "2011-01-03", PHASES, multiple="1.55"),
    ],
    withdrawals=[Withdrawal(101, moment("2013-03-05 10:15"), frozenset(["IBM"]), moment("2013-03-05 11:00"))],
    breakers=[
        Breaker(1, "IBM", moment("2013-03-04 13:00"), ALWAYS),
        Breaker(2, "QID", moment("2013-03-08 10:15"), ALWAYS),
    ],
    rescissions=[Rescission(2, moment("2013-03-11 09:00"), ALWAYS)],
)
# Moments at which something changes, so that rows fall just before, on and just after them.
EDGES = [
    *("2009-01-02", "2010-06-01", "2011-10-04", "2012-07-23", "2012-07-24", "2012-08-18", "2013-01-30"),
    *("2013-01-31", "2013-02-16", "2013-02-19", "2013-03-04 10:15", "2013-03-04 13:00", "2013-03-05 10:15"),
    *("2013-03-06", "2013-03-06 09:00", "2013-03-08 10:15", "2013-03-11 09:00"),
]
STEPS = [
    timedelta(0),
    timedelta(microseconds=-1),
    timedelta(seconds=1),
    timedelta(hours=9),
    timedelta(days=-1),
]
NAMES = (
    "symbol,at,phase,expiration,leaps,breaker,type,strike,bid,underlying_bid,underlying_ask,underlying_last"
)


def maybe(*values):
    return st.sampled_from([None, *values])


@st.composite
def questions(draw):
    at = moment(draw(st.sampled_from(EDGES))) + draw(st.sampled_from(STEPS))
    day, phase = at.astimezone(EXCHANGE_ZONE).date(), draw(st.sampled_from(PHASES))
    written = draw(st.sampled_from([iso(at), at.isoformat(), day.isoformat()]))
    days_left = draw(maybe(-1, 30, *range(272, 277), 364, 365, 366))
    edge = Decimal(draw(st.sampled_from([0, 2, 3, 5, 10, 15, 20, 50, 100, 200])))
    question = WidthQuestion(
        symbol=draw(st.sampled_from("IBM IBM7 SPX SPXW SPXPM RUT KYAK UVXY1 SVXY QID BRKB VIX ZZZZ".split())),
        bid=abs(edge + Decimal(draw(st.sampled_from(["0", "0.0001", "-0.0001", "1.43"])))),
        at=as_moment(parse_day_or_moment(written), OPEN if phase == "opening" else CLOSE),
        phase=phase,
        expiration=None if days_left is None else day + timedelta(days=days_left),
        leaps=draw(maybe(None, True, False)),
        breaker=draw(maybe(None, None, True, False)),
        type=draw(maybe("call", "put")),
        strike=draw(maybe(*map(Decimal, ["99", "100", "101.5", "108", "109"]))),
        underlying_bid=draw(maybe(*map(Decimal, ["0", "100", "100"]))),
        underlying_ask=draw(maybe(*map(Decimal, ["0", "101.5", "108"]))),
        underlying_last=draw(maybe(*map(Decimal, ["0", "99", "109"]))),
    )
    return question, written, Decimal(draw(st.sampled_from(["0", "0.0001", "-0.0001", "-0.6", "-30", "3"])))


def expected(book, question, offset):
    """Also sets the question's ask: `offset` from the widest one."""
    try:
        question.ask = max(parse_price(look_up_width(book, question).max_ask) + offset, Decimal(0))
    except NoCircular:
        return "", "no_circular"
    answer = look_up_width(book, question)
    verdict = {None: "no_quote", True: "ok", False: "crossed" if answer.crossed else "too_wide"}[
        answer.complies
    ]
    return money(answer.max_width), verdict


@settings(max_examples=40)
@given(
    st.lists(questions(), min_size=25, max_size=40), maybe("2012-07-23", "2013-03-05 10:30"), st.booleans()
)
def test_every_row_gets_the_single_lookups_limit_and_verdict(book, rows, known_at, in_pieces):
    book = book.extended(FACTS)
    lines, answers = [NAMES + ",ask"], []
    for question, written, offset in rows:
        question.known_at = moment(known_at + " 23:59:59" * (len(known_at) == 10)) if known_at else NEVER
        answers.append(expected(book, question, offset))
        values = [written if name == "at" else getattr(question, name) for name in lines[0].split(",")]
        lines.append(",".join("" if value is None else str(value) for value in values))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(decoding, "BLOCK_BYTES", 700 if in_pieces else 2**20)
        patch.setattr("widthdesk.quotes.layout.margins.MAX_FOOTER_ROWS", 1)
        assert column(book, "\n".join(lines), "max_width", "verdict", known_at=known_at) == answers


@settings(max_examples=10)
@given(
    st.lists(
        st.from_regex(r"\$?[0-9]{1,9}(\.[0-9]{0,12})?(e-?[0-2])?", fullmatch=True), min_size=30, max_size=60
    )
)
def test_prices_are_read_as_the_single_lookup_reads_them(book, texts):
    def read(text):
        try:
            return money(parse_price(text))
        except BadValue:
            return ""

    texts += ["1.00005", "1.00015", "1.0000499999999999999", "12.89999962"]
    data = "bid,ask\n" + "".join(f"{text},1\n" for text in texts)
    assert column(book, data, "bid", symbol="IBM", at="2013-03-04") == [read(text) for text in texts]


SYMBOL = (
    r"(O:|\.|-)?(SPXW|ibm|AAPL7|BRK\.B|A) {0,3}1[0-9](0[0-9]|1[0-3])[0-3][0-9][CPX][0-9]{1,9}(\.[0-9]{1,5})?"
)


@settings(max_examples=10)
@given(st.lists(st.from_regex(SYMBOL, fullmatch=True), min_size=30, max_size=60))
def test_series_symbols_are_read_as_the_single_lookup_reads_them(book, texts):
    texts += ["SPX1321X3000-E", "IBM 4/20/13 C195", "IBM|20130420|195.00C", "GOOG7 150117P990000"]
    rows = check(book, "symbol,bid,ask\n" + "".join(f"{text},1,2\n" for text in texts), at="2013-03-04")[1]
    for text, row in zip(texts, rows, strict=True):
        try:
            _, expiration, kind, strike = parse_series(text)
        except BadValue:
            assert row["verdict"] == "unreadable", text
        else:
            assert (row["expiration"], row["type"], row["strike"]) == (
                str(expiration),
                kind,
                money(strike),
            ), text
