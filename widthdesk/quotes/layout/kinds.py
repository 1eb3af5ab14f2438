"""The kinds of column in a file of quotes, and the one table of their names."""

import re
from functools import lru_cache
from typing import NamedTuple

from widthdesk.tablefiles.names import Names, plain

# What a column can be taken for, as users see it and as `--column KIND=NAME` spells it.
LABELS = {
    "symbol": "Series, root or class",
    "underlying": "Underlying",
    "date": "Date, or date and time",
    "time": "Time of day",
    "phase": "Phase",
    "expiration": "Expiration",
    "type": "Call or put",
    "strike": "Strike",
    "bid": "Bid",
    "ask": "Ask",
    "leaps": "LEAPS flag",
    "breaker": "Breaker flag",
    "underlying_bid": "Underlying's bid",
    "underlying_ask": "Underlying's ask",
    "underlying_last": "Underlying's last sale",
    "call_symbol": "Call's series",
    "call_bid": "Call's bid",
    "call_ask": "Call's ask",
    "put_symbol": "Put's series",
    "put_bid": "Put's bid",
    "put_ask": "Put's ask",
    # It has no names below, and so counts only when chosen: vendors' `exchange` columns mean something else.
    "exchange": "Exchange",
}
SIDES = ("call_", "put_")
UNDERLYING_PRICES = ("underlying_bid", "underlying_ask", "underlying_last")


def _list(names: str) -> list[str]:
    return [name.strip() for name in names.split(",")]


def _joined(firsts: str, seconds: str) -> list[str]:
    return [f"{first} {second}" for first in _list(firsts) for second in _list(seconds)]


def _either_way(owners: str, things: str) -> list[str]:
    return _joined(owners, things) + _joined(things, owners)


_BID = "bid, bid price, bid px, bid prc, bid quote, px bid, price bid"
_ASK = (
    "ask, ask price, ask px, ask prc, ask quote, px ask, price ask, offer, offer price, offer px, ofr, asked"
)
_OWN = ", best, our, my, mm, market maker, quote, quoted, option, opt, close, closing, last, opening"
_NATIONAL = "nbbo, national, national best, market, bbo"
_STOCK = "underlying, underlier, und, undl, ul, u, stock, stk, spot, index, equity, primary"
_MILLISECONDS = _joined("ms, millis, milliseconds", "of day, since midnight")

# Within a kind, the most telling name comes first. Kinds that are not in LABELS are settled by
# their values, or serve only when nothing better is there.
NAMES = Names(
    {
        "series": [
            *_joined("option, contract, series, occ, osi, opra, opt", "symbol, sym, ticker, code, name"),
            *_list("series, contract, option, occ, osi, local symbol, instrument, security"),
            *_list("osi key, raw symbol"),
        ],
        "symbol": _list("symbol, sym, ticker, ticker symbol, act symbol"),
        "root": _list("root, option root, root symbol, option root symbol, trading class, chain symbol"),
        "underlying": [
            *_list("option class, class, class symbol"),
            *_joined("underlying, underlier, und, undl, stock, underlying asset", "symbol, sym, ticker, "),
        ],
        "date": [
            *_list("at, quote unixtime, quote datetime, quote timestamp, quote readtime, quote time in long"),
            *_joined("bid, ask", "date, datetime, timestamp"),
            *_joined("quote, last quote, latest quote", "t, last updated, updated, updated at"),
            *_list("ts recv, sip timestamp, participant timestamp, timestamp, datetime"),
            *_list(
                "date and time, ts, ts event, unixtime, epoch, quoted at, when, quote date, date, data date"
            ),
            *_list("trade date, trading date, trading day, business date, as of, as of date, day, dt, t"),
        ],
        "time": [
            *_list("quote time, bid time, ask time"),
            *_list("time, time of day, clock, exchange time, local time, event time"),
            *_MILLISECONDS,
            *_list("hhmm, hhmmss, trade time"),
        ],
        "update": _list("updated, last updated, updated at, created"),
        "phase": _list("phase, trading phase, market phase, quote phase, session, trading session"),
        "expiration": [
            *_joined("expiration, expiry, expire, exp, maturity, option expiration", "date, , dt"),
            *_joined("option, opt, contract, series", "expiration, expiry, expiry date, exp, exp date"),
            *_list("exdate, expires, expir, expir date, expire unix"),
            *_list("last trade date or contract month, expiry group"),
        ],
        "type": [
            *_list("option type, opt type, contract type, call put, put call, call or put, put or call"),
            *_list("cp flag, cp, pc, right, option right, type, kind, side"),
        ],
        "strike": _list("strike, strike price, strike px, exercise price, option strike, k"),
        "bid": [*_joined(_OWN, _BID), "bp"],
        "ask": [*_joined(_OWN, _ASK), "ap"],
        "national_bid": [*_joined(_NATIONAL, _BID), "nbb"],
        "national_ask": [*_joined(_NATIONAL, _ASK), "nbo"],
        "leaps": _list("leaps, is leaps, leaps flag, leap, is leap, long term"),
        "breaker": _list("breaker, circuit breaker, short sale circuit breaker, ssr, sscb"),
        "underlying_bid": _either_way(_STOCK, _BID),
        "underlying_ask": _either_way(_STOCK, _ASK),
        "underlying_last": _joined(
            "underlying, underlier, und, undl, ul, stock", "last, last sale, last price"
        )
        + _list("underlying price, stock price, underlying px, und price, spot, spot price")
        + _list("underlying asset price"),
        "call_symbol": _list("calls, call symbol, call"),
        "call_bid": _either_way("call, calls, c", _BID),
        "call_ask": _either_way("call, calls, c", _ASK),
        "put_symbol": _list("puts, put symbol, put"),
        "put_bid": _either_way("put, puts, p", _BID),
        "put_ask": _either_way("put, puts, p", _ASK),
    }
)

_ZONE = r"(?P<zone>utc|gmt|[ecmp][sd]?t|eastern|central|mountain|pacific|ny|newyork|chicago)"
_SUFFIX = re.compile(
    rf"usd|dollars|yn|yyyymmdd|mmddyyyy|hhmm(ss)?|(?P<snapshot>eod|\d{{1,4}})|{_ZONE}(time)?"
)
_ZONE_FIRST = re.compile(rf"{_ZONE}(?P<stem>time|timestamp|datetime)")
# Objects that hold a quote's own fields, as in `details.strike_price`. `underlying.bid` is another's.
_WRAPPERS = re.compile(
    r"^(?:(?:(?:last|latest)_?quote|details)[._]|(?:quote|reference|contract|option|data|results)\.)+",
    re.IGNORECASE,
)


class Heading(NamedTuple):
    """A heading in its parts: `bid_1545` is a bid at the snapshot 1545, and `Time (ET)` a time in the zone
    et.
    """

    stem: str
    snapshot: str = ""
    zone: str = ""


@lru_cache(maxsize=4096)
def read_heading(heading: str) -> Heading:
    name = plain(heading[:100])
    if NAMES.kind_of(name) is None:
        if wrappers := _WRAPPERS.match(heading):
            return read_heading(heading[wrappers.end() : 100])
        if match := _ZONE_FIRST.fullmatch(name):
            return Heading(match["stem"], zone=match["zone"])
        for end in range(len(name) - 1, 1, -1):
            if (match := _SUFFIX.fullmatch(name[end:])) and NAMES.kind_of(name[:end]):
                return Heading(name[:end], match["snapshot"] or "", match["zone"] or "")
    return Heading(name)


def kind_of(heading: str) -> str | None:
    return NAMES.kind_of(read_heading(heading).stem)


def names_milliseconds(heading: str) -> bool:
    return read_heading(heading).stem in map(plain, _MILLISECONDS)
