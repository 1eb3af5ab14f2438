"""What we are timed against: `python -m benchmarks.files.peers PEER IN OUT`.

Each applies RG13-018's table alone, or for quoting time its flat $5, to a clean file of known columns: no
relief, breakers or dates of circulars, and no summary.
"""

import sys

EDGES = [(200, "12"), (100, "8"), (50, "5"), (20, "3"), (10, "2"), (5, "1")]
DOUBLED = ("SPX", "NDX", "RUT")

_QUERY = """
COPY (
    WITH quotes AS (
        SELECT {line} AS line, *, ask - bid AS width,
            CASE WHEN expiration >= "at"::DATE + INTERVAL 9 MONTH OR option_class IN {doubled}
                 THEN 2 ELSE 1 END
            * CASE WHEN phase = 'electronic' AND bid <= 100 THEN 5 {tiers}
                   WHEN bid >= 2 THEN 0.80 ELSE 0.50 END AS max_width
        FROM ({rows})
    )
    SELECT line, symbol, option_class, "at", phase, expiration, type, strike, bid, ask, width,
        max_width,
        CASE WHEN ask = 0 THEN 'no_quote' WHEN width < 0 THEN 'crossed'
             WHEN width > max_width THEN 'too_wide' ELSE 'ok' END AS verdict,
        'RG13-018' AS basis
    FROM quotes
) TO $target (FORMAT csv)
"""
_PLAIN = """
SELECT *, symbol AS option_class FROM read_csv($source, header = true, auto_detect = false, columns = {
    symbol: 'VARCHAR', "at": 'TIMESTAMP', phase: 'VARCHAR', expiration: 'DATE', type: 'VARCHAR',
    strike: 'DECIMAL(12, 2)', bid: 'DECIMAL(12, 2)', ask: 'DECIMAL(12, 2)'
})
"""
# A fixed offset serves for these 20 days, and is much quicker than a time zone.
_TICKS = """
SELECT ticker AS symbol, ticker[3:-16] AS option_class, {utc} - INTERVAL 5 HOUR AS "at",
    'electronic' AS phase, strptime(ticker[-15:-10], '%y%m%d')::DATE AS expiration,
    CASE WHEN ticker[-9] = 'C' THEN 'call' ELSE 'put' END AS type,
    ticker[-8:]::INTEGER * 0.001 AS strike, bid_price AS bid, ask_price AS ask
FROM read_csv($source, header = true, auto_detect = false, columns = {{
    ticker: 'VARCHAR', ask_exchange: 'INTEGER', ask_price: 'DECIMAL(12, 2)', ask_size: 'INTEGER',
    bid_exchange: 'INTEGER', bid_price: 'DECIMAL(12, 2)', bid_size: 'INTEGER',
    sequence_number: 'BIGINT', sip_timestamp: '{stamp}'
}})
"""
# Times are microseconds in New York, again by a fixed offset. Every tick is within trading hours.
_QUOTING_TIME = """
COPY (
    WITH ticks AS (
        SELECT member, ticker, sip_timestamp // 1000 - 4 * 3_600_000_000 AS local_time,
            (local_time // 86_400_000_000)::INTEGER AS day_number, local_time % 86_400_000_000 AS starts,
            ask_price > 0 AND ask_price >= bid_price AND ask_size > 0 AND (bid_size > 0 OR bid_price = 0)
                AS quoted,
            ask_price - bid_price > 5 AS wide
        FROM read_csv($source, header = true, auto_detect = false, columns = {
            ticker: 'VARCHAR', ask_exchange: 'INTEGER', ask_price: 'DECIMAL(12, 2)', ask_size: 'INTEGER',
            bid_exchange: 'INTEGER', bid_price: 'DECIMAL(12, 2)', bid_size: 'INTEGER',
            sequence_number: 'BIGINT', sip_timestamp: 'BIGINT', member: 'VARCHAR'
        })
    ), standing AS (
        SELECT member, ticker, day_number, quoted, wide,
            lead(starts, 1, 16 * 3_600_000_000) OVER (
                PARTITION BY member, ticker, day_number ORDER BY starts
            ) - starts AS stood
        FROM ticks
    ), by_series AS (
        SELECT member, ticker, DATE '1970-01-01' + day_number AS day,
            sum(CASE WHEN quoted AND NOT wide THEN stood ELSE 0 END) AS within,
            sum(CASE WHEN quoted AND wide THEN stood ELSE 0 END) AS too_wide
        FROM standing
        GROUP BY member, ticker, day_number
    )
    SELECT day, member, ticker[3:-16] AS option_class, count(*) AS series, series * 23_400 AS open_seconds,
        sum(within) / 1e6 AS within_seconds, sum(too_wide) / 1e6 AS too_wide_seconds,
        open_seconds - within_seconds - too_wide_seconds AS unquoted_seconds,
        within_seconds / open_seconds AS share
    FROM by_series
    WHERE strptime(ticker[-15:-10], '%y%m%d') < day + INTERVAL 9 MONTH
    GROUP BY day, member, option_class
    ORDER BY day, member, option_class
) TO $target (FORMAT csv)
"""


def with_duckdb(source: str, target: str, line: str = "row_number() OVER () + 1", rows: str = _PLAIN) -> None:
    import duckdb

    tiers = " ".join(f"WHEN bid > {edge} THEN {width}" for edge, width in EDGES)
    query = _QUERY.format(line=line, rows=rows, doubled=DOUBLED, tiers=tiers)
    duckdb.execute(query, {"source": source, "target": target})


def with_duckdb_unnumbered(source: str, target: str) -> None:
    """DuckDB on all of its threads. Numbering the rows would hold it to one."""
    with_duckdb(source, target, line="0")


def ticks_with_duckdb(source: str, target: str) -> None:
    rows = _TICKS.format(stamp="BIGINT", utc="make_timestamp(sip_timestamp // 1000)")
    with_duckdb(source, target, line="0", rows=rows)


def iso_ticks_with_duckdb(source: str, target: str) -> None:
    with_duckdb(source, target, line="0", rows=_TICKS.format(stamp="TIMESTAMP", utc="sip_timestamp"))


def quoting_time_with_duckdb(source: str, target: str) -> None:
    import duckdb

    duckdb.execute(_QUOTING_TIME, {"source": source, "target": target})


def with_pandas(source: str, target: str) -> None:
    """Checks the quotes with pandas, in whole cents: floats fail quotes that sit on the limit."""
    import numpy as np
    import pandas as pd

    quotes = pd.read_csv(source)
    bid, ask = ((quotes[name] * 100).round() for name in ("bid", "ask"))
    tiers = [
        (quotes["phase"] == "electronic") & (bid <= 10_000),
        *(bid > e * 100 for e, _ in EDGES),
        bid >= 200,
    ]
    limit = np.select(tiers, [500, *(int(width) * 100 for _, width in EDGES), 80], 50)
    day, expiration = (pd.to_datetime(quotes[name], format="ISO8601") for name in ("at", "expiration"))
    leaps = expiration >= day.dt.normalize() + pd.DateOffset(months=9)
    limit = limit * np.where(leaps | quotes["symbol"].isin(DOUBLED), 2, 1)
    faults = [ask == 0, ask < bid, ask - bid > limit]
    quotes.insert(0, "line", quotes.index + 2)
    quotes.insert(2, "option_class", quotes["symbol"])
    quotes.assign(
        width=(ask - bid) / 100,
        max_width=limit / 100,
        verdict=np.select(faults, ["no_quote", "crossed", "too_wide"], "ok"),
        basis="RG13-018",
    ).to_csv(target, index=False)


def copy_with_polars(source: str, target: str) -> None:
    import polars as pl

    pl.scan_csv(source, infer_schema=False).sink_csv(target)


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
