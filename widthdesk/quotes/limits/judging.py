"""Comparing each quote with its limit."""

import polars as pl

from widthdesk.quotes.cells.columns import as_indexes, filled
from widthdesk.quotes.cells.prices import money_texts
from widthdesk.quotes.cells.words import TYPE
from widthdesk.quotes.limits.cases import Cases
from widthdesk.quotes.verdicts import CROSSED, NO_CIRCULAR, NO_QUOTE, OK, TOO_WIDE, UNREADABLE, VERDICTS
from widthdesk.values.series import CALL


def judge(quotes: pl.DataFrame, cases: Cases) -> pl.DataFrame:
    """Gives each quote its verdict.

    Adds `width` and `limit` in ticks, their texts, the `verdict`'s number, and what led to it. Unless some
    row has a limit or a reason of its own, `outcome` numbers each pair of tier and verdict.
    """
    spans, classes, tiers = cases.find(quotes)
    limit, max_width, basis = tiers["limit"], tiers["max_width"], tiers["basis"]
    width = quotes["ask"] - quotes["bid"]
    by_tier = True  # Whether each quote's tier alone gives its limit.
    added = {"span": spans, "option_class": classes, "tier": tiers.codes, "has_relief": tiers["has_relief"]}
    if "underlying_bid" in quotes and "underlying_ask" in quotes:
        allowed = quotes.select(_underlying_width("underlying_last" in quotes)).to_series()
        allowed = allowed.set(~tiers["underlying_exception"], None)
        wider = (allowed > limit).fill_null(False)
        added |= {"underlying_width": allowed, "table_limit": limit}
        if wider.any():
            by_tier = False
            limit = allowed.zip_with(wider, limit)
            max_width = money_texts(allowed.set(~wider, None)).fill_null(max_width)
            basis = tiers["underlying_basis"].zip_with(wider, basis)

    unquoted = _unquoted(quotes)
    too_wide = (width > limit).cast(pl.Int8)
    verdict = too_wide * (TOO_WIDE - OK) + OK
    for number, holds in ((CROSSED, width < 0), (NO_QUOTE, unquoted), (NO_CIRCULAR, limit.is_null())):
        if holds.any():
            verdict = verdict.set(holds, number)
    if quotes["problem"].count():
        unreadable = quotes["problem"].is_not_null()
        verdict = verdict.set(unreadable, UNREADABLE)
        basis = quotes["problem"].fill_null(basis)
        unquoted |= unreadable
    elif by_tier:
        added["outcome"] = tiers.codes * len(VERDICTS) + as_indexes(verdict)
    width = width.set(unquoted, None)
    added |= {"width": width, "width_text": money_texts(width), "limit": limit, "max_width": max_width}
    added |= {"verdict": verdict, "basis": basis}
    return quotes.hstack([values.alias(name) for name, values in added.items()])


def _unquoted(quotes: pl.DataFrame) -> pl.Series:
    """The rows with no two-sided quote: no ask, a size of 0 beside a price, or an update's unknown bid."""
    unquoted = quotes["ask"] == 0
    for side in ("bid", "ask"):
        if f"{side}_size_zero" in quotes:
            unquoted |= filled(quotes[f"{side}_size_zero"], False) & (quotes[side] > 0)
    if "bid_unknown" in quotes:
        unquoted |= quotes["bid_unknown"]
    return unquoted


def _underlying_width(has_last_sale: bool) -> pl.Expr:
    """The underlying's width for series at or in the money. It mirrors `widthdesk.engine.width`, by row."""
    bid, ask, strike = pl.col("underlying_bid"), pl.col("underlying_ask"), pl.col("strike")
    last = pl.col("underlying_last").replace(0, None) if has_last_sale else pl.lit(None, pl.Int64)
    call = pl.col("type") == TYPE.meanings.index(CALL)
    call_in_the_money = call & (strike <= pl.max_horizontal(ask, last))
    put_in_the_money = ~call & (strike >= pl.min_horizontal(bid, last))
    return pl.when((bid > 0) & (ask > 0) & (call_in_the_money | put_in_the_money)).then(ask - bid)
