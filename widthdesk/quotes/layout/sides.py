"""Laying a batch's cells out by kind, with one quote to a row."""

import polars as pl

from widthdesk.quotes.cells.clocks import milliseconds_as_clocks
from widthdesk.quotes.cells.columns import repeated
from widthdesk.quotes.kinds import SIDES, UNDERLYING_PRICES
from widthdesk.quotes.layout.layout import Layout
from widthdesk.tablefiles.table import column_name


def one_quote_a_row(batch: pl.DataFrame, layout: Layout) -> pl.DataFrame:
    """The batch's cells under the names of their kinds. A row with a call and a put becomes two."""
    shared = [pl.col("line", "problem", "^(section|side)$")]
    shared += [pl.col(column_name(index)).alias(f"kept{index}") for index in layout.kept]
    shared += [
        pl.col(column_name(index)).alias(name) for name, index in (layout.identities | layout.watched).items()
    ]
    above = [kind for kind in ("underlying", *UNDERLYING_PRICES) if kind in layout.defaults]
    sides = []
    for side in layout.sides:
        kinds = {kind: pl.lit(layout.defaults[kind]) for kind in above}
        if side:
            kinds |= {"side": pl.lit(side.rstrip("_")), "symbol": pl.lit("")}
        for kind, index in layout.columns.items():
            if kind.startswith(side) or not kind.startswith(SIDES):
                own = layout.put_columns.get(index, index) if side == "put_" else index
                kinds[kind.removeprefix(side)] = pl.col(column_name(own))
        sides.append(batch.select(*shared, **_with_plain_times(kinds, layout)))
    if len(sides) == 1:
        return sides[0]
    # A strike may be listed on one side only, and a ragged row counts once.
    calls, puts = sides
    has_call = _is_listed(calls, layout)
    has_put = _is_listed(puts, layout) & batch["problem"].is_null()
    both = pl.concat([calls.filter(has_call | ~has_put), puts.filter(has_put)])
    return both.sort("line", maintain_order=True)


def _is_listed(side: pl.DataFrame, layout: Layout) -> pl.Series:
    """Which rows have a series on this side. In a chain with no series symbols, all of them do."""
    if "call_symbol" not in layout.columns:
        return repeated(True, side.height)
    return side.select(pl.any_horizontal(pl.col("symbol", "bid", "ask").str.strip_chars() != "")).to_series()


def _with_plain_times(kinds: dict[str, pl.Expr], layout: Layout) -> dict[str, pl.Expr]:
    """Rewrites the date and time columns where the layout says that they need it."""
    if layout.in_milliseconds:
        kinds["time"] = milliseconds_as_clocks(kinds["time"])
    if layout.whole_days:
        kinds["date"] = kinds["date"].replace(layout.whole_days)
    elif layout.ask_time is not None:
        both = (kinds["date"], pl.col(column_name(layout.ask_time)))
        later = pl.max_horizontal(text.str.strip_chars().cast(pl.Int64, strict=False) for text in both)
        kinds["date"] = later.cast(pl.String).fill_null(kinds["date"])
    return kinds
