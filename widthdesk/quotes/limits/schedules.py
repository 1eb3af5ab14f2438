"""The engine's effective tables, flattened into one sorted list of tiers that bids are looked up in."""

from decimal import Decimal
from typing import NamedTuple

import polars as pl

from widthdesk.engine.citations import citation, published_in
from widthdesk.engine.gaps import Missing
from widthdesk.engine.resolve import Relief, Resolution
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import OLD_CIRCULAR, first_old_day, notice_name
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


class _TierRow(NamedTuple):
    """A row of the list of tiers, in the order of `_SCHEMA`."""

    start: int  # The schedule's number and the tier's first bid, packed so that one search finds both.
    limit: int | None = None
    max_width: str | None = None
    basis: str | None = None
    underlying_basis: str | None = None
    underlying_exception: bool = False
    has_relief: bool = False


class Allowance(NamedTuple):
    """What one grant allows in one tier."""

    relief: Relief
    width: Decimal
    base_limit: Decimal  # The width with no relief at all.
    multiplied: Decimal  # The width that a multiple would apply to.


class Schedules:
    """The effective tables that a file's quotes meet, each called a schedule and known by a number.

    Most classes share a few. Number 0 is for unreadable rows.
    """

    def __init__(self) -> None:
        self.allowances: list[list[Allowance]] = [[]]  # By tier.
        self.resolutions: dict[int, Resolution] = {}  # By schedule: the first that gave it.
        self._rows: list[_TierRow] = [_TierRow(start=0)]
        self._table = pl.DataFrame(schema=_SCHEMA)
        self._numbers: dict[object, int] = {None: 0}

    def number_of(self, resolution: Resolution, missing: tuple[Missing, ...]) -> int:
        """The number of a resolution's schedule, which is added if it is new."""
        grants = tuple(relief.grant.id for relief in resolution.reliefs)
        is_old = resolution.day >= first_old_day(resolution.governing)
        # Circulars count by identity, since two exchanges can use one number.
        key = (resolution.in_force, resolution.table_key, grants, missing, is_old)
        if key not in self._numbers:
            self._numbers[key] = len(self._numbers)
            self.resolutions[self._numbers[key]] = resolution
            doubts = "".join(f"; {_doubt(each, resolution.book)}" for each in missing)
            if is_old:
                doubts = f"; {OLD_CIRCULAR} (of {resolution.governing.document.issued.year}){doubts}"
            # Not the effective table's tiers: a width can stay the same while its reason changes.
            for bids in common_tiers(resolution.source_tables()):
                self._add_tier(self._numbers[key], resolution, bids.first_bid, doubts)
        return self._numbers[key]

    def uncovered(self, reason: str) -> int:
        """The number of a schedule with no limit, for quotes that no circular covers."""
        if reason not in self._numbers:
            self._numbers[reason] = len(self._numbers)
            self._rows.append(_TierRow(start=self._numbers[reason] * _BID_RANGE, basis=str(as_text(reason))))
            self.allowances.append([])
        return self._numbers[reason]

    def tiers_for(self, schedules: pl.Series, bids: pl.Series) -> Coded:
        """Each quote's tier, by its schedule and its bid."""
        if self._table.height < len(self._rows):
            added = pl.DataFrame(self._rows[self._table.height :], schema=_SCHEMA, orient="row")
            self._table = pl.concat([self._table, added]).rechunk()
        indexes = self._table["start"].search_sorted(schedules * _BID_RANGE + bids, side="right") - 1
        return Coded(self._table, indexes)

    def _add_tier(self, number: int, resolution: Resolution, bid: Decimal, doubts: str) -> None:
        """Adds a tier of a schedule. `doubts` ends its basis."""
        limit, relief = resolution.limit(bid)
        self._rows.append(
            _TierRow(
                start=number * _BID_RANGE + to_ticks(bid),
                limit=to_ticks(limit),
                max_width=money(limit),
                basis=str(as_text(_basis(resolution, bid, relief) + doubts)),
                underlying_basis=str(as_text(f"{resolution.governing.number}; underlying's width{doubts}")),
                underlying_exception=resolution.underlying_exception,
                has_relief=bool(resolution.reliefs),
            )
        )
        base_limit = resolution.base_limit.width(bid)
        self.allowances.append(
            [
                Allowance(each, each.width(bid), base_limit, each.multiplies(bid))
                for each in resolution.reliefs
            ]
        )


def _doubt(missing: Missing, book: Rulebook) -> str:
    """The part of `basis` that says what is not on file. It starts with the warning's code."""
    source = f"ended {missing.last_day}" if missing.last_day else notice_name(missing, book)
    return f"{missing.code} ({source})"


def _basis(resolution: Resolution, bid: Decimal, relief: Relief | None) -> str:
    """The result's `basis`: the circular, then whatever made the limit wider than its first column's."""
    governing = resolution.governing
    parts = [governing.number]
    reliefs = [relief] if relief else []
    if relief and relief.multiplies(bid) > relief.base.width(bid):
        reliefs.insert(0, max(relief.under, key=lambda under: under.width(bid)))
    base_limit = reliefs[0].base if reliefs else resolution.base_limit
    if not reliefs or reliefs[0].term.multiple is not None:
        match, _ = base_limit.widest(bid)
        if base_limit.circular is not governing:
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
        on_top = "" if each is reliefs[0] else " on top"
        source = f" of {cited}" if cited else ""
        parts.append(f"relief {amount}{on_top} (grant {each.grant.relief_id}{source})")
    return "; ".join(parts)
