"""Two quotes in the shapes of brokers' APIs, with made-up figures.

IBM's March 21, 2025 call at 250 is 1.40 to 1.55, and its put 3.10 to 4.40, at 09:00 in Chicago on March 3.
"""

SECONDS, EXPIRES, ISO = 1741014000, 1742515200, "2025-03-03T15:00:00Z"
MILLIS, NANOS, TRADED = SECONDS * 10**3, SECONDS * 10**9, SECONDS - 5 * 86400
STOCK = {"symbol": "IBM", "bid": 249.9, "ask": 250.1}


def both(write):
    """`write` gets the type, the series symbol, and the prices."""
    return [
        write("call", "IBM250321C00250000", {"bid": 1.4, "ask": 1.55}),
        write("put", "IBM250321P00250000", {"bid": 3.1, "ask": 4.4}),
    ]


def ameritrade(contract):
    call, put = ({"2025-03-21:18": {"250.0": [each]}} for each in both(contract))
    underlying = STOCK | {"last": 250, "quoteTime": MILLIS - 60_000}
    top = {"symbol": "IBM", "status": "SUCCESS", "underlying": underlying, "underlyingPrice": 250}
    return top | {"callExpDateMap": call, "putExpDateMap": put}


def schwab(kind, series, prices):
    return prices | {
        "putCall": kind.upper(),
        "symbol": series.replace("IBM", "IBM   "),
        "tradeTimeInLong": TRADED * 1000,
        "quoteTimeInLong": MILLIS,
        "optionDeliverablesList": [{"symbol": "IBM", "assetType": "STOCK"}],
        "strikePrice": 250.0,
        "expirationDate": "2025-03-21T20:00:00.000+00:00",
        "expirationType": "S",
        "lastTradingDay": 1742601600000,
        "optionRoot": "IBM",
    }


def tda(kind, series, prices):
    symbol = f"IBM_032125{series[9]}250"
    return schwab(kind, series, prices) | {"symbol": symbol, "expirationDate": 1742587200000}


def tradier(kind, series, prices):
    times = {"trade_date": TRADED * 1000, "bid_date": MILLIS, "ask_date": MILLIS}
    terms = {"underlying": "IBM", "strike": 250.0, "expiration_date": "2025-03-21", "option_type": kind}
    greeks = {"bid_iv": 0.2, "ask_iv": 0.3, "updated_at": "2025-02-28 20:59:00"}
    return {
        "symbol": series,
        "type": "option",
        **prices,
        **times,
        **terms,
        "root_symbol": "IBM",
        "greeks": greeks,
    }


def polygon(kind, series, prices):
    terms = {"contract_type": kind, "expiration_date": "2025-03-21", "strike_price": 250}
    return {
        "day": {"close": 1, "last_updated": TRADED * 10**9},
        "details": terms | {"ticker": f"O:{series}"},
        "last_quote": prices | {"bid_size": 5, "last_updated": NANOS},
        "last_trade": {"price": 1, "sip_timestamp": TRADED * 10**9, "conditions": [209]},
        "underlying_asset": {"price": 250, "ticker": "IBM", "last_updated": NANOS - 10**11},
    }


def yahoo(kind, series, prices):
    terms = {"contractSymbol": series, "strike": 250.0, "expiration": EXPIRES}
    return terms | prices | {"lastTradeDate": TRADED}


def yahoo_chain(calls, puts):
    quote = STOCK | {"quoteType": "EQUITY", "regularMarketTime": SECONDS, "regularMarketPrice": 250}
    options = [{"expirationDate": EXPIRES, "hasMiniOptions": False, "calls": calls, "puts": puts}]
    top = {"underlyingSymbol": "IBM", "expirationDates": [EXPIRES], "strikes": [250.0], "quote": quote}
    return {"optionChain": {"result": [top | {"options": options}], "error": None}}


def alpaca(kind, series, prices):
    return series, {
        "dailyBar": {"c": 1, "t": "2025-02-26T05:00:00Z"},
        "latestQuote": {"ap": prices["ask"], "as": 5, "bp": prices["bid"], "c": " ", "t": ISO},
        "latestTrade": {"p": 1, "t": "2025-02-26T15:00:00Z"},
    }


def etrade(kind, series, prices):
    terms = {"optionType": kind.upper(), "strikePrice": 250.0, "osiKey": series.replace("IBM", "IBM---")}
    names = {
        "optionRootSymbol": "IBM",
        "displaySymbol": f"IBM Mar 21 '25 $250 {kind.title()}",
        "symbol": "IBM",
    }
    return kind.title(), names | terms | prices | {"timeStamp": SECONDS, "OptionGreeks": {"iv": 0.2}}


def cboe(kind, series, prices):
    return {"option": series, **prices, "last_trade_time": "2025-02-26T10:00:00"}


PLAIN = both(lambda kind, series, prices: {"symbol": series, "timestamp": ISO, **prices})
CHAINS = {
    "schwab": ameritrade(schwab),
    "tda": ameritrade(tda),
    "only keys": ameritrade(lambda kind, series, prices: prices | {"timestamp": ISO}),
    "tradier": {"options": {"option": both(tradier)}},
    "tradier's quotes": {"quotes": {"quote": [STOCK | {"type": "stock"}, *both(tradier)]}},
    "polygon": {"results": both(polygon), "status": "OK"},
    "yahoo": yahoo_chain(*([each] for each in both(yahoo))),
    "alpaca": {"next_page_token": None, "snapshots": dict(both(alpaca))},
    "etrade": {
        "OptionChainResponse": {
            "OptionPair": [dict(both(etrade))],
            "timeStamp": SECONDS + 60,
            "quoteType": "DELAYED",
            "SelectedED": {"month": 3, "year": 2025, "day": 21},
        }
    },
    "cboe": {
        "timestamp": "2025-03-03 15:00:00",
        "data": {"options": both(cboe), **STOCK, "security_type": "stock", "current_price": 250}
        | {"last_trade_time": "2025-03-03T09:44:59"},
        "symbol": "IBM",
    },
    "array": PLAIN,
    "by class": {
        "IBM": {"20250321": {"250": dict(both(lambda kind, _, prices: (kind, prices | {"ts": ISO})))}}
    },
    "columns": {"s": "ok"} | {key: [row[key] for row in PLAIN] for key in PLAIN[0]},
    "pandas": {key: {"0": PLAIN[0][key], "7": PLAIN[1][key]} for key in PLAIN[0]},
    "pandas by row": dict(enumerate(PLAIN)),
}
