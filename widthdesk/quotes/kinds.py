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
    "bid_size": "Bid's size",
    "ask_size": "Ask's size",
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
SIZES = ("bid_size", "ask_size")
UNDERLYING_PRICES = ("underlying_bid", "underlying_ask", "underlying_last")


def _split(names: str) -> list[str]:
    return [name.strip() for name in names.split(",")]


def _joined(firsts: str, seconds: str) -> list[str]:
    """Each of the first words before each of the second. Both are lists with commas between."""
    return [f"{first} {second}" for first in _split(firsts) for second in _split(seconds)]


def _either_way(owners: str, things: str) -> list[str]:
    return _joined(owners, things) + _joined(things, owners)


_BID = "bid, bid price, bid px, bid prc, bid quote, px bid, price bid"
_ASK = (
    "ask, ask price, ask px, ask prc, ask quote, px ask, price ask, offer, offer price, offer px, ofr, asked"
)
_OWN = ", best, our, my, mm, market maker, quote, quoted, option, opt, close, closing, last, opening"
_NATIONAL = "nbbo, national, national best, market, bbo"
_STOCK = "underlying, underlier, und, undl, ul, u, stock, stk, spot, index, equity, primary"
_SIZE = "size, sz, qty, quantity"
_MILLISECONDS = _joined("ms, millis, milliseconds", "of day, since midnight")

# Within a kind, the most specific name comes first. Kinds that are not in LABELS are settled by
# their values, or serve only when nothing better is there.
NAMES = Names(
    {
        "series": [
            *_joined("option, contract, series, occ, osi, opra, opt", "symbol, sym, ticker, code, name"),
            *_split("series, contract, option, occ, osi, local symbol, instrument, security"),
            *_split("osi key, raw symbol"),
        ],
        "symbol": _split("symbol, sym, ticker, ticker symbol, act symbol"),
        "root": _split("root, option root, root symbol, option root symbol, trading class, chain symbol"),
        "underlying": [
            *_split("option class, class, class symbol"),
            *_joined("underlying, underlier, und, undl, stock, underlying asset", "symbol, sym, ticker, "),
        ],
        "date": [
            *_split(
                "at, quote unixtime, quote datetime, quote timestamp, quote readtime, quote time in long"
            ),
            *_joined("bid, ask", "date, datetime, timestamp"),
            *_joined("quote, last quote, latest quote", "t, last updated, updated, updated at"),
            *_split("ts recv, sip timestamp, participant timestamp, timestamp, datetime"),
            *_split(
                "date and time, ts, ts event, unixtime, epoch, quoted at, when, quote date, date, data date"
            ),
            *_split("trade date, trading date, trading day, business date, as of, as of date, day, dt, t"),
        ],
        "time": [
            *_split("quote time, bid time, ask time"),
            *_split("time, time of day, clock, exchange time, local time, event time"),
            *_MILLISECONDS,
            *_split("hhmm, hhmmss, trade time"),
        ],
        "update": _split("updated, last updated, updated at, created"),
        "phase": _split("phase, trading phase, market phase, quote phase, session, trading session"),
        "expiration": [
            *_joined("expiration, expiry, expire, exp, maturity, option expiration", "date, , dt"),
            *_joined("option, opt, contract, series", "expiration, expiry, expiry date, exp, exp date"),
            *_split("exdate, expires, expir, expir date, expire unix"),
            *_split("last trade date or contract month, expiry group"),
        ],
        "type": [
            *_split("option type, opt type, contract type, call put, put call, call or put, put or call"),
            *_split("cp flag, cp, pc, right, option right, type, kind, side"),
        ],
        "strike": _split("strike, strike price, strike px, exercise price, option strike, k"),
        "bid": [*_joined(_OWN, _BID), "bp"],
        "ask": [*_joined(_OWN, _ASK), "ap"],
        "bid_size": [*_either_way("bid", _SIZE), *_joined("best bid", _SIZE), "bs"],
        "ask_size": [*_either_way("ask, offer", _SIZE), *_joined("best ask, best offer", _SIZE), "as"],
        "national_bid": [*_joined(_NATIONAL, _BID), "nbb"],
        "national_ask": [*_joined(_NATIONAL, _ASK), "nbo"],
        "leaps": _split("leaps, is leaps, leaps flag, leap, is leap, long term"),
        "breaker": _split("breaker, circuit breaker, short sale circuit breaker, ssr, sscb"),
        "underlying_bid": _either_way(_STOCK, _BID),
        "underlying_ask": _either_way(_STOCK, _ASK),
        "underlying_last": _joined(
            "underlying, underlier, und, undl, ul, stock", "last, last sale, last price"
        )
        + _split("underlying price, stock price, underlying px, und price, spot, spot price")
        + _split("underlying asset price"),
        "call_symbol": _split("calls, call symbol, call"),
        "call_bid": _either_way("call, calls, c", _BID),
        "call_ask": _either_way("call, calls, c", _ASK),
        "put_symbol": _split("puts, put symbol, put"),
        "put_bid": _either_way("put, puts, p", _BID),
        "put_ask": _either_way("put, puts, p", _ASK),
    }
)

_ZONE = r"(?P<zone>utc|gmt|[ecmp][sd]?t|eastern|central|mountain|pacific|ny|newyork|chicago)"
_SUFFIX = re.compile(
    rf"usd|dollars|yn|yyyymmdd|mmddyyyy|hhmm(ss)?|(?P<snapshot>eod|\d{{1,4}})|{_ZONE}(time)?"
)
_TIMED = ("date", "time", "update", "expiration")
_ZONE_FIRST = re.compile(rf"{_ZONE}(?P<stem>time|timestamp|datetime)")
# Objects that hold a quote's own fields, as in `details.strike_price`. `underlying.bid` is another's.
_WRAPPERS = re.compile(
    r"^(?:(?:(?:last|latest)_?quote|details)[._]|(?:quote|reference|contract|option|data|results)\.)+",
    re.IGNORECASE,
)


class HeadingParts(NamedTuple):
    """A heading in its parts.

    `bid_1545` is a bid at the snapshot 1545, and `Time (ET)` is a time in the zone et.
    """

    stem: str
    snapshot: str = ""
    zone: str = ""


@lru_cache(maxsize=4096)
def read_heading(heading: str) -> HeadingParts:
    """Splits a heading into a known name and what is added to it. An unknown heading is all stem."""
    name = plain(heading[:100])
    if NAMES.kind_of(name):
        return HeadingParts(name)
    wrappers = _WRAPPERS.match(heading)
    if wrappers:
        return read_heading(heading[wrappers.end() : 100])
    zone_first = _ZONE_FIRST.fullmatch(name)
    if zone_first:
        return HeadingParts(zone_first["stem"], zone=zone_first["zone"])
    for end in range(len(name) - 1, 1, -1):
        suffix = _SUFFIX.fullmatch(name[end:])
        kind = NAMES.kind_of(name[:end]) if suffix else None
        # Only a time has a zone: the CT of `bid_ct` is a count.
        if suffix and kind and (kind in _TIMED or not suffix["zone"]):
            return HeadingParts(name[:end], snapshot=suffix["snapshot"] or "", zone=suffix["zone"] or "")
    return HeadingParts(name)


def kind_of(heading: str) -> str | None:
    return NAMES.kind_of(read_heading(heading).stem)


def names_milliseconds(heading: str) -> bool:
    return read_heading(heading).stem in map(plain, _MILLISECONDS)
