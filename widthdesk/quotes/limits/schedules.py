"""The engine's effective tables, flattened into one sorted list of tiers that bids are looked up in."""

from decimal import Decimal
from typing import NamedTuple

import polars as pl

from widthdesk.engine.citations import citation, published_in
from widthdesk.engine.resolve import Relief, Resolution
from widthdesk.quotes.cells.memo import Coded
from widthdesk.quotes.cells.prices import to_ticks
from widthdesk.tablefiles.formulas import as_text
from widthdesk.values.money import NO_LIMIT, money, plain
from widthdesk.values.tiers import common_tiers

_BID_RANGE = 2**38  # More ticks than any price has.
_SCHEMA = {
    "start": pl.Int64,
    "limit": pl.Int64,
    "max_width": pl.String,
    "basis": pl.String,
    "underlying_basis": pl.String,
    "underlying_exception": pl.Boolean,
    "has_relief": pl.Boolean,
}


class Allowance(NamedTuple):
    """What one grant allows in one tier, beside the `standard` width and the `base` of a multiple."""

    relief: Relief
    width: Decimal
    standard: Decimal
    base: Decimal


class Schedules:
    """A schedule is one effective table. Most classes share a few. Number 0 is for unreadable rows."""

    def __init__(self) -> None:
        self.allowances: list[list[Allowance]] = [[]]  # By tier.
        self.resolutions: dict[int, Resolution] = {}  # By schedule: the first that gave it.
        self._rows: list[tuple[object, ...]] = [(0, None, None, None, None, False, False)]
        self._table = pl.DataFrame(schema=_SCHEMA)
        self._numbers: dict[object, int] = {None: 0}

    def number_of(self, resolution: Resolution) -> int:
        grants = tuple(relief.grant.id for relief in resolution.reliefs)
        # Circulars count by identity, since two exchanges can use one number.
        key = (resolution.in_force, resolution.table_key, grants)
        if key not in self._numbers:
            self._numbers[key] = len(self._numbers)
            self.resolutions[self._numbers[key]] = resolution
            # Not the effective table's tiers: a width can stay the same while its reason changes.
            for bids in common_tiers(resolution.source_tables()):
                self._add_tier(self._numbers[key], resolution, bids.first_bid)
        return self._numbers[key]

    def uncovered(self, reason: str) -> int:
        if reason not in self._numbers:
            self._numbers[reason] = len(self._numbers)
            self._rows.append(
                (self._numbers[reason] * _BID_RANGE, None, None, as_text(reason), None, False, False)
            )
            self.allowances.append([])
        return self._numbers[reason]

    def tiers_for(self, schedules: pl.Series, bids: pl.Series) -> Coded:
        if self._table.height < len(self._rows):
            added = pl.DataFrame(self._rows[self._table.height :], schema=_SCHEMA, orient="row")
            self._table = pl.concat([self._table, added]).rechunk()
        places = self._table["start"].search_sorted(schedules * _BID_RANGE + bids, side="right") - 1
        return Coded(self._table, places)

    def _add_tier(self, number: int, resolution: Resolution, bid: Decimal) -> None:
        limit, relief = resolution.limit(bid)
        standard = resolution.base_limit.width(bid)
        self._rows.append(
            (
                number * _BID_RANGE + to_ticks(bid),
                to_ticks(limit),
                money(limit),
                as_text(_basis(resolution, bid, relief)),
                as_text(f"{resolution.governing.number}; underlying's width"),
                resolution.underlying_exception,
                bool(resolution.reliefs),
            )
        )
        self.allowances.append(
            [Allowance(each, each.width(bid), standard, each.multiplies(bid)) for each in resolution.reliefs]
        )


def _basis(resolution: Resolution, bid: Decimal, relief: Relief | None) -> str:
    """The circular, then whatever made the limit wider than its first column's."""
    answering = resolution.governing
    parts, reliefs = [answering.number], [relief] if relief else []
    if relief and relief.multiplies(bid) > relief.base.width(bid):
        reliefs.insert(0, max(relief.under, key=lambda under: under.width(bid)))
    base_limit = reliefs[0].base if reliefs else resolution.base_limit
    if not reliefs or reliefs[0].term.multiple is not None:
        match, _ = base_limit.widest(bid)
        if base_limit.circular is not answering:
            parts.append(f"table of {base_limit.circular.number}")
        if not match.column.default:
            reason = match.member.symbol if match.member else match.group or "LEAPS"
            parts.append(f"column {match.column.number} ({reason})")
        if base_limit.breaker:
            parts.append(f"breaker {plain(base_limit.breaker.multiple)}x")
        if base_limit.width(bid) == NO_LIMIT:
            parts.append("no limit")
    for each in reliefs:
        amount = "by tiers" if each.term.tiers else each.term.amount
        document = published_in(resolution.book, each.grant, resolution.known_at)
        cited = citation(document, resolution.book) if document else each.grant.circular
        on_top = " on top" * (each is not reliefs[0])
        parts.append(f"relief {amount}{on_top} (grant {each.grant.id}{cited and f' of {cited}'})")
    return "; ".join(parts)
