"""Laying a batch's cells out by kind, with one quote to a row."""

import polars as pl

from widthdesk.quotes.layout.kinds import SIDES, UNDERLYING_PRICES
from widthdesk.quotes.layout.layout import Layout
from widthdesk.tablefiles.table import column_name


def one_quote_a_row(batch: pl.DataFrame, layout: Layout) -> pl.DataFrame:
    """A row with a call and a put becomes two rows."""
    shared = [pl.col("line", "problem")]
    shared += [pl.col(column_name(index)).alias(f"kept{index}") for index in layout.kept]
    above = [kind for kind in ("underlying", *UNDERLYING_PRICES) if kind in layout.defaults]
    sides = []
    for side in layout.sides:
        kinds = {kind: pl.lit(layout.defaults[kind]) for kind in above}
        if side:
            kinds |= {"type": pl.lit(side.rstrip("_")), "symbol": pl.lit("")}
        for kind, index in layout.columns.items():
            if kind.startswith(side) or not kind.startswith(SIDES):
                kinds[kind.removeprefix(side)] = pl.col(column_name(index))
        sides.append(batch.select(*shared, **kinds))
    if len(sides) == 1:
        return sides[0]
    # A strike may be listed on one side only, and a ragged row counts once.
    call, put = (
        side.select(pl.any_horizontal(pl.col("symbol", "bid", "ask").str.strip_chars() != "")).to_series()
        | ("call_symbol" not in layout.columns)
        for side in sides
    )
    put &= batch["problem"].is_null()
    return pl.concat([sides[0].filter(call | ~put), sides[1].filter(put)]).sort("line", maintain_order=True)
