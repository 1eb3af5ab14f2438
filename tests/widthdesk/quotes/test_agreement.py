"""The file check and the single lookup must never disagree."""

from datetime import timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import moment
from tests.widthdesk.quotes.checking import a_grant, check, column, short_and_long
from tests.widthdesk.quotes.other_exchanges import OTHER_EXCHANGES
from widthdesk.engine.facts import Breaker, Facts, Rescission, Withdrawal
from widthdesk.engine.width import WidthQuestion, look_up_width
from widthdesk.exceptions import BadValue, NoCircular
from widthdesk.parameters import WIDTH, known_at_of, read_parameters, width_question
from widthdesk.tablefiles import decoding
from widthdesk.values.clock import ALWAYS, CENTRAL, NEVER, clock_in, parse_when
from widthdesk.values.money import MAX_PRICE, money, parse_price
from widthdesk.values.series import parse_series
from widthdesk.values.terms import ALL_PHASES, PHASES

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
OTHER_EDGES = [
    *("2026-01-02", "2026-01-28", "2026-03-03", "2026-03-03 11:00", "2026-03-04", "2026-03-09"),
    *("2026-03-20", "2026-03-21", "2026-04-01", "2026-07-01"),
]
CLOCKS = {"CBOE": CENTRAL} | {each.code: clock_in(each.time_zone) for each in OTHER_EXCHANGES.exchanges}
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
def questions(draw, exchanges, edges, symbols, phases):
    exchange = draw(st.sampled_from(exchanges))
    clock = CLOCKS[exchange]
    at = clock.parse_moment(draw(st.sampled_from(edges))) + draw(st.sampled_from(STEPS))
    day, phase = clock.day_of(at), draw(st.sampled_from(phases))
    no_zone = clock.local(at).replace(tzinfo=None).isoformat().removesuffix("T00:00:00")
    written = draw(st.sampled_from([clock.iso(at), at.isoformat(), no_zone, day.isoformat()]))
    asked = read_parameters(WIDTH, {"symbol": "A", "bid": "0", "at": written, "phase": phase})
    days_left = draw(maybe(-1, 30, *range(272, 277), 364, 365, 366))
    edge = Decimal(draw(st.sampled_from([0, 2, 3, 5, 10, 15, 20, 50, 100, 200])))
    question = WidthQuestion(
        symbol=draw(st.sampled_from(symbols.split())),
        bid=abs(edge + Decimal(draw(st.sampled_from(["0", "0.0001", "-0.0001", "1.43"])))),
        at=width_question(asked, clock, NEVER).at,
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
    offset = Decimal(draw(st.sampled_from(["0", "0.0001", "-0.0001", "-0.6", "-30", "3"])))
    return exchange, question, written, offset


def expected(book, question, offset):
    """Also sets the question's ask: `offset` from the widest one."""
    try:
        widest = parse_price(min(look_up_width(book, question).max_ask, MAX_PRICE))
        question.ask = min(max(widest + offset, Decimal(0)), MAX_PRICE)
    except NoCircular:
        return "", "no_circular"
    answer = look_up_width(book, question)
    verdict = {None: "no_quote", True: "ok", False: "crossed" if answer.crossed else "too_wide"}[
        answer.complies
    ]
    return money(answer.max_width), verdict


def assert_agreement(book, rows, known_at, in_pieces, **options):
    lines, answers = [f"venue,{NAMES},ask"], []
    for exchange, question, written, offset in rows:
        question.known_at = known_at_of({"known_at": known_at and parse_when(known_at)}, book.clock)
        answers.append(expected(book.on(exchange), question, offset))
        values = [written if name == "at" else getattr(question, name) for name in [*NAMES.split(","), "ask"]]
        lines.append(",".join("" if value is None else str(value) for value in [exchange, *values]))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(decoding, "BLOCK_BYTES", 700 if in_pieces else 2**20)
        patch.setattr("widthdesk.quotes.layout.margins.MAX_FOOTER_ROWS", 1)
        assert column(book, "\n".join(lines), "max_width", "verdict", known_at=known_at, **options) == answers


SYMBOLS = "IBM IBM7 SPX SPXW SPXPM RUT KYAK UVXY1 SVXY QID BRKB VIX ZZZZ"


@short_and_long(6, 40)
def test_every_row_gets_the_single_lookups_limit_and_verdict(book, count):
    book = book.extended(FACTS)

    @settings(max_examples=count)
    @given(
        st.lists(questions(["CBOE"], EDGES, SYMBOLS, PHASES), min_size=25, max_size=40),
        maybe("2012-07-23", "2013-03-05 10:30"),
        st.booleans(),
    )
    def run(rows, known_at, in_pieces):
        assert_agreement(book, rows, known_at, in_pieces)

    run()


@short_and_long(5, 25)
def test_so_does_every_row_of_every_exchange_under_every_shape_of_rule(book, count):
    book = book.extended(OTHER_EXCHANGES)

    @settings(max_examples=count)
    @given(
        st.lists(
            questions(list(CLOCKS), OTHER_EDGES, "AGX IBM SPX SPXW", ALL_PHASES), min_size=25, max_size=40
        ),
        maybe("2026-03-02", "2026-03-03 11:30"),
        st.sampled_from(list(CLOCKS)),
        st.booleans(),
    )
    def run(rows, known_at, usual, in_pieces):
        assert_agreement(book.on(usual), rows, known_at, in_pieces, column=["exchange=venue"])

    run()


PRICE = r"\$?[0-9]{1,9}(\.[0-9]{0,12})?(e-?[0-2])?"


@short_and_long(3, 10)
def test_prices_are_read_as_the_single_lookup_reads_them(book, count):
    def read(text):
        try:
            return money(parse_price(text))
        except BadValue:
            return ""

    @settings(max_examples=count)
    @given(st.lists(st.from_regex(PRICE, fullmatch=True), min_size=30, max_size=60))
    def run(texts):
        texts += ["1.00005", "1.00015", "1.0000499999999999999", "12.89999962"]
        data = "bid,ask\n" + "".join(f"{text},1\n" for text in texts)
        assert column(book, data, "bid", symbol="IBM", at="2013-03-04") == [read(text) for text in texts]

    run()


SYMBOL = (
    r"(O:|\.|-)?(SPXW|ibm|AAPL7|BRK\.B|A) {0,3}1[0-9](0[0-9]|1[0-3])[0-3][0-9][CPX][0-9]{1,9}(\.[0-9]{1,5})?"
)


@short_and_long(3, 10)
def test_series_symbols_are_read_as_the_single_lookup_reads_them(book, count):
    @settings(max_examples=count)
    @given(st.lists(st.from_regex(SYMBOL, fullmatch=True), min_size=30, max_size=60))
    def run(texts):
        texts += ["SPX1321X3000-E", "IBM 4/20/13 C195", "IBM|20130420|195.00C", "GOOG7 150117P990000"]
        data = "symbol,bid,ask\n" + "".join(f"{text},1,2\n" for text in texts)
        for text, row in zip(texts, check(book, data, at="2013-03-04")[1], strict=True):
            try:
                _, expiration, kind, strike = parse_series(text)
            except BadValue:
                assert row["verdict"] == "unreadable", text
            else:
                series = (str(expiration), kind, money(strike))
                assert (row["expiration"], row["type"], row["strike"]) == series, text

    run()
