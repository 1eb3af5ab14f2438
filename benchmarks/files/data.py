"""Quotes for the file benchmark, and the relief and breakers that go with them.

`python -m benchmarks.files.data LAYOUT ROWS FILE` writes the quotes; with no arguments it records the rules.
"""

import os
import sys
from datetime import date, datetime, time, timedelta
from pathlib import Path

import polars as pl

from benchmarks.files.peers import DOUBLED, EDGES

CLASSES = [*DOUBLED, *(f"Z{chr(65 + n // 26)}{chr(65 + n % 26)}Q" for n in range(297))]
WITH_RELIEF = CLASSES[3:18]
WITH_BREAKERS = CLASSES[18:48]
# In the members' ticks only these have bids over $100, so that most classes have one flat limit.
WITH_HIGH_BIDS = [*DOUBLED, *CLASSES[48:78]]
MEMBERS = ["NORTH", "SOUTH", "EAST", "WEST"]
_FOUR_WEEKS = [date(2013, 4, 1) + timedelta(days=number) for number in range(28)]
DAYS = [day for day in _FOUR_WEEKS if day.weekday() < 5]
_SESSION_SECONDS = 23_400
_ROWS_AT_ONCE = 1_000_000
_PHASES = ["opening", "open_outcry", "electronic", "electronic"]


def write_quotes(layout: str, rows: int, path: Path) -> None:
    """Writes quotes with the classes mixed.

    The layout is `plain`, `ticks`, `iso_ticks` or `members`, all in order of time, or `shuffled`, which has
    the rows of `members` in a random order.
    """
    order = pl.select(n=pl.int_range(rows))
    if layout == "shuffled":
        order = order.sample(fraction=1, shuffle=True, seed=1)
    with path.open("wb") as file:
        for start in range(0, rows, _ROWS_AT_ONCE):
            numbers = order.slice(start, _ROWS_AT_ONCE)
            if layout == "plain":
                quotes = _quotes(numbers, rows)
            elif layout in ("members", "shuffled"):
                quotes = _members_ticks(numbers, rows)
            else:
                quotes = _ticks(numbers, rows, layout)
            quotes.write_csv(
                file, include_header=not start, float_precision=2, datetime_format="%Y-%m-%d %H:%M:%S"
            )


def _random_below(bound: int, seed: int) -> pl.Expr:
    """A number from 0 up to `bound` for each row, which depends only on its number `n` and the seed."""
    return (pl.col("n").hash(seed) // 1024 % bound).cast(pl.Int64)


def _random_choice(values: list, seed: int) -> pl.Expr:
    return pl.lit(pl.Series(values)).gather(_random_below(len(values), seed))


def _quotes(
    numbers: pl.DataFrame,
    rows: int,
    phases: list[str] = _PHASES,
    strikes: int = 400,
    with_high_bids: list[str] = CLASSES,
) -> pl.DataFrame:
    """A quote for each row number `n`. A tenth sit on their limit, and about one in 25 is too wide."""
    second = pl.col("n") * (len(DAYS) * _SESSION_SECONDS) // rows
    day = pl.lit(pl.Series(DAYS)).gather(second // _SESSION_SECONDS).cast(pl.Datetime("ms"))
    quotes = numbers.with_columns(
        symbol=_random_choice(CLASSES, 1),
        at=day + pl.duration(hours=8, minutes=30, seconds=second % _SESSION_SECONDS, time_unit="ms"),
        phase=_random_choice(phases, 2),
        # None lies 9 to 12 months out, where the peers' one rule for LEAPS would be wrong for an index.
        expiration=_random_choice(
            [date(2013, 5, 18) + timedelta(weeks=w) for w in (0, 5, 9, 13, 18, 22, 31, 57, 87)], 3
        ),
        type=_random_choice(["call", "put"], 4),
        strike=(_random_below(strikes, 5) + 1) * 2.5,
        cents=(1.0103 ** _random_below(1000, 6)).cast(pl.Int64) + _random_below(10, 7),
    )
    bid = pl.col("cents")
    quotes = quotes.with_columns(
        cents=pl.when(pl.col("symbol").is_in(with_high_bids)).then(bid).otherwise(bid % 10_000)
    )
    limit = pl.coalesce(
        pl.when((pl.col("phase") == "electronic") & (bid <= 10_000)).then(500),
        *(pl.when(bid > edge * 100).then(int(width) * 100) for edge, width in EDGES),
        pl.when(bid >= 200).then(80).otherwise(50),
    )
    limit *= 1 + ((pl.col("expiration") > date(2014, 3, 1)) | pl.col("symbol").is_in(DOUBLED)).cast(pl.Int64)
    width = (
        pl.when(_random_below(10, 8) == 0).then(limit).otherwise(1 + limit * _random_below(1050, 9) // 1000)
    )
    return quotes.with_columns(bid=bid / 100, ask=(bid + width) / 100).drop("n", "cents")


def _ticks(
    numbers: pl.DataFrame, rows: int, layout: str, with_high_bids: list[str] = CLASSES
) -> pl.DataFrame:
    """Quotes as in Polygon's flat files: 21,600 series, and each row its own time in nanoseconds."""
    within_second = pl.col("n") * (len(DAYS) * _SESSION_SECONDS) % rows * 10**9 // rows
    utc = (
        pl.col("at").dt.replace_time_zone("America/Chicago").dt.epoch("ns")
        + within_second
        + _random_below(10**6, 10)
    )
    if layout == "iso_ticks":
        utc = utc.cast(pl.Datetime("ns")).dt.to_string("%Y-%m-%dT%H:%M:%S%.9fZ")
    ticker = pl.concat_str(
        pl.lit("O:"),
        "symbol",
        pl.col("expiration").dt.to_string("%y%m%d"),
        pl.col("type").str.head(1).str.to_uppercase(),
        (pl.col("strike") * 1000).cast(pl.Int64).cast(pl.String).str.zfill(8),
    )
    quotes = _quotes(numbers, rows, ["electronic"], strikes=4, with_high_bids=with_high_bids)
    return numbers.hstack(quotes).select(
        ticker=ticker,
        ask_exchange=302,
        ask_price="ask",
        ask_size=_random_below(200, 11) + 1,
        bid_exchange=302,
        bid_price="bid",
        bid_size=_random_below(200, 12) + 1,
        sequence_number="n",
        sip_timestamp=utc,
    )


def _members_ticks(numbers: pl.DataFrame, rows: int) -> pl.DataFrame:
    """The ticks with Unix times, each of one of four members. One size in 200 is 0."""
    ticks = _ticks(numbers, rows, "ticks", WITH_HIGH_BIDS)
    members = numbers.select(member=_random_choice(MEMBERS, 13))
    return ticks.with_columns(pl.col("ask_size", "bid_size") - 1).hstack(members)


def record_rules() -> None:
    """Records fifteen grants, five of them withdrawn in mid-session, and thirty breakers."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    import django

    django.setup()
    from config.first_use import prepare_database
    from core.actors import Machine
    from core.changes import changing
    from core.models import Role, User
    from relief import actions
    from relief.models import Breaker
    from widthdesk.values.exchanges import BUNDLED_EXCHANGE

    def mid_session(number: int) -> datetime:
        return BUNDLED_EXCHANGE.clock.moment_on(DAYS[number % len(DAYS)], time(10, 15))

    prepare_database()
    approver = User.objects.create_user("approver", role=Role.APPROVER)
    for number, symbol in enumerate(WITH_RELIEF):
        terms = [{"phases": ["opening"], "series": "all", "multiple": "2"}]
        body = {"classes": [symbol], "starts": str(DAYS[number]), "terms": terms, "explanation": "Benchmark"}
        request = actions.approve(approver, actions.submit(Machine.OPERATOR, body).pk, 1)
        if number < 5:
            actions.withdraw(approver, request.pk, "Benchmark", at=mid_session(number + 8))
    with changing(Machine.OPERATOR) as change:
        for number, symbol in enumerate(WITH_BREAKERS):
            Breaker.objects.create(symbol=symbol, triggered_at=mid_session(number), **change.stamp())


if __name__ == "__main__":
    if len(sys.argv) > 1:
        write_quotes(layout=sys.argv[1], rows=int(sys.argv[2]), path=Path(sys.argv[3]))
    else:
        record_rules()
