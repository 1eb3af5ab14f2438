"""Arithmetic on scales: a multiple of one, and the widest of several."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from widthdesk.values.amounts.base import Scale
from widthdesk.values.amounts.by_bid import Tiers
from widthdesk.values.money import multiplied, plain
from widthdesk.values.tiers import TierTable, line_up

ONCE = Decimal(1)


class ScaleMultiple(NamedTuple):
    """A scale, and the multiple that applies to its result."""

    scale: Scale
    multiple: Decimal = ONCE

    @property
    def levels(self) -> set[Decimal]:
        return {multiplied(level, self.multiple) for level in self.scale.levels}

    def __str__(self) -> str:
        if self.multiple == ONCE:
            return self.scale.description
        return f"{plain(self.multiple)}x ({self.scale.description})"


@dataclass(frozen=True, slots=True)
class Widest(Scale):
    """The widest of some scales, each times a multiple, where they don't come to one table.

    No circular prints this. It is what `times` and `widest_of` work out.
    """

    parts: tuple[ScaleMultiple, ...]

    def width_for(self, bid: Decimal, ask: Decimal | None = None) -> Decimal:
        return max(multiplied(part.scale.width_for(bid, ask), part.multiple) for part in self.parts)

    @property
    def levels(self) -> set[Decimal]:
        return {level for part in self.parts for level in part.levels}

    def bid_ranges(self, levels: Collection[Decimal]) -> list[TierTable]:
        tables = []
        for part in self.parts:
            tables += part.scale.bid_ranges([level / part.multiple for level in levels])
        return tables

    def explain(self, bid: Decimal, ask: Decimal | None, result: str) -> str:
        # A cell multiplies one other cell, so it has one part.
        return self.parts[0].scale.explain(bid, ask, result)

    def __str__(self) -> str:
        if len(self.parts) == 1:
            return str(self.parts[0])
        return "; or if wider, ".join(str(part) for part in self.parts)


def parts_of(scale: Scale) -> tuple[ScaleMultiple, ...]:
    return scale.parts if isinstance(scale, Widest) else (ScaleMultiple(scale),)


def times(scale: Scale, multiple: Decimal) -> Scale:
    """A multiple of a scale."""
    if scale.table is not None:
        return Tiers(scale.table.times(multiple))
    return _widest_of_parts([ScaleMultiple(part.scale, part.multiple * multiple) for part in parts_of(scale)])


def widest_of(scales: Iterable[Scale]) -> Scale:
    """The scale that gives the widest of these for every quote."""
    return _widest_of_parts([part for scale in scales for part in parts_of(scale)])


def _widest_of_parts(parts: list[ScaleMultiple]) -> Scale:
    tables = []
    multiples: dict[Scale, Decimal] = {}
    for scale, multiple in parts:
        if scale.table is not None:
            tables.append(scale.table.times(multiple))
        else:
            multiples[scale] = max(multiple, multiples.get(scale, multiple))
    merged = [ScaleMultiple(scale, multiple) for scale, multiple in multiples.items()]
    if tables:
        merged.append(ScaleMultiple(Tiers(_widest_table(tables))))

    kept = _without_idle_parts(merged)
    if len(kept) == 1 and kept[0].multiple == ONCE:
        return kept[0].scale
    return Widest(tuple(kept))


def _widest_table(tables: list[TierTable]) -> TierTable:
    def widest(bid: Decimal) -> Decimal:
        return max(table.tier_for(bid).width for table in tables)

    return TierTable(tuple(replace(bids, width=width) for bids, width in line_up(tables, widest, join=True)))


def _without_idle_parts(parts: list[ScaleMultiple]) -> list[ScaleMultiple]:
    """Leaves out each part that is never wider than another one is at its least."""
    widest_at_least = max(parts, key=lambda part: min(part.levels))
    floor = min(widest_at_least.levels)
    return [part for part in parts if part is widest_at_least or max(part.levels) > floor]
