"""Tier tables: a width for every bid, with no gap and no overlap."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache
from itertools import zip_longest
from typing import Any

from widthdesk.exceptions import BadValue
from widthdesk.values.money import NO_LIMIT, TICK, dollars, money, multiplied, parse_price, plain, width_words
from widthdesk.values.text import quoted
from widthdesk.values.validation import Node

MAX_TIERS = 50
TIER_FIELDS = ("from", "above", "through", "below", "width")
ZERO = Decimal(0)


@dataclass(frozen=True, slots=True)
class Tier:
    """A range of bids, with its width. An edge of None is open: from zero, or without end."""

    width: Decimal
    low: Decimal | None = None
    low_included: bool = True
    high: Decimal | None = None
    high_included: bool = True

    @property
    def first_bid(self) -> Decimal:
        """The tier's lowest bid. Bids have four decimal places, so an excluded edge starts one tick above."""
        if self.low is None:
            return ZERO
        return self.low if self.low_included else self.low + TICK

    @property
    def bids(self) -> str:
        """The tier's bids in words: `under $2`, `over $5 to $10`."""
        return _bids_in_words(self.low, self.low_included, self.high, self.high_included)

    @property
    def last_bid(self) -> Decimal | None:
        """The tier's highest bid, if it has an end."""
        if self.high is None:
            return None
        return self.high if self.high_included else self.high - TICK

    @property
    def is_empty(self) -> bool:
        """Whether it ends before it starts, and so holds no bid."""
        return self.last_bid is not None and self.last_bid < self.first_bid

    def edges(self) -> dict[str, str]:
        """Its edges, as the circular format has them."""
        edges = {}
        if self.low is not None:
            edges["from" if self.low_included else "above"] = money(self.low)
        if self.high is not None:
            edges["through" if self.high_included else "below"] = money(self.high)
        return edges


# Every answer's steps name a tier.
@lru_cache(maxsize=1024)
def _bids_in_words(low: Decimal | None, low_included: bool, high: Decimal | None, high_included: bool) -> str:
    if high is None:
        if low is None:
            return "any bid"
        return f"{_edge(low)} and over" if low_included else f"over {_edge(low)}"
    if low == high:
        return f"exactly {_edge(high)}"
    end = _edge(high) if high_included else f"under {_edge(high)}"
    if low is None:
        return f"up to {end}" if high_included else end
    start = _edge(low) if low_included else f"over {_edge(low)}"
    return f"{start} to {end}"


def _edge(price: Decimal) -> str:
    return "$" + plain(price) if price == price.to_integral_value() else dollars(price)


@dataclass(frozen=True, slots=True)
class TierTable:
    """Tiers from the lowest bid to the highest."""

    tiers: tuple[Tier, ...]
    first_bids: tuple[Decimal, ...] = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "first_bids", tuple(tier.first_bid for tier in self.tiers))

    @classmethod
    def flat(cls, width: Decimal) -> "TierTable":
        return cls((Tier(width),))

    def tier_for(self, bid: Decimal) -> Tier:
        return self.tiers[bisect_right(self.first_bids, bid) - 1]

    def times(self, multiple: Decimal) -> "TierTable":
        return TierTable(tuple(replace(t, width=multiplied(t.width, multiple)) for t in self.tiers))

    def __str__(self) -> str:
        return ", ".join(f"{width_words(tier.width)} ({tier.bids})" for tier in self.tiers)

    def to_data(self) -> list[dict[str, Any]]:
        return [tier.edges() | {"width": money(tier.width)} for tier in self.tiers]


def common_tiers(tables: Iterable[TierTable]) -> list[Tier]:
    """The bid ranges, with a width of zero, inside which none of the tables changes."""
    starts = {tier.first_bid: tier for table in tables for tier in table.tiers}
    ordered = [starts[bid] for bid in sorted(starts)]
    ranges = []
    for tier, above in zip_longest(ordered, ordered[1:]):
        if above is None:
            ranges.append(Tier(ZERO, tier.low, tier.low_included))
        else:
            ranges.append(Tier(ZERO, tier.low, tier.low_included, above.low, not above.low_included))
    return ranges


def line_up(
    tables: Sequence[TierTable], read: Callable[[Decimal], Any] | None = None, *, join: bool = False
) -> list[tuple[Tier, Any]]:
    """Tables side by side: each of their common bid ranges, with every table's width there.

    `read` gives a row's value from its first bid, in place of the widths. `join` makes one row of
    neighbours that have the same value.
    """
    rows: list[tuple[Tier, Any]] = []
    for bids in common_tiers(tables):
        bid = bids.first_bid
        value = read(bid) if read else tuple(table.tier_for(bid).width for table in tables)
        if join and rows and rows[-1][1] == value:
            bids = replace(rows.pop()[0], high=bids.high, high_included=bids.high_included)
        rows.append((bids, value))
    return rows


def parse_width(value: object) -> Decimal:
    """A width above zero, or the words “no limit”."""
    width = NO_LIMIT if str(value).strip().lower() == width_words(NO_LIMIT) else parse_price(value)
    if not width:
        raise BadValue(f"{quoted(value)} is no width. Give more than zero.")
    return width


def parse_multiple(value: object) -> Decimal:
    multiple = parse_price(str(value).strip().rstrip("xX×"))
    if not 0 < multiple <= 100 or str(value).lstrip().startswith("$"):
        raise BadValue(f"{quoted(value)} is not a usable multiple. Give one above 0 and up to 100, like 1.5.")
    return multiple


def read_tiers(node: Node) -> TierTable | None:
    """Reads tiers from lowest to highest. A lower edge may be left out: it is where the tier before ends."""
    items = node.items(MAX_TIERS, required=True)
    tiers: list[Tier] = []
    for item in items:
        tier = _read_tier(item, tiers[-1] if tiers else None)
        if tier is None:
            return None
        tiers.append(tier)
    if tiers and tiers[-1].high is not None:
        items[-1].refuse(
            f"There is a gap: no tier covers bids past {_edge(tiers[-1].high)}. "
            "Leave the last tier without an upper edge."
        )
    return TierTable(tuple(tiers)) if node.is_valid else None


def _read_tier(node: Node, before: Tier | None) -> Tier | None:
    if not node.has_only(TIER_FIELDS):
        return None
    width = node["width"].required(parse_width)
    low, low_included = _read_edge(node, "from", "above")
    high, high_included = _read_edge(node, "through", "below")
    if width is None or not node.is_valid:
        return None
    if before is None:
        if low or not low_included:
            node.refuse(f"There is a gap: the first tier starts at {_edge(low or ZERO)}. Start it from zero.")
        low, low_included = None, True
    elif before.high is None:
        node.refuse("There is an overlap: the tier before has no upper edge. Give it one.")
    else:
        meets = Tier(width, before.high, not before.high_included)
        if low is not None and (low, low_included) != (meets.low, meets.low_included):
            fault = "a gap" if Tier(width, low, low_included).first_bid >= meets.first_bid else "an overlap"
            node.refuse(
                f"There is {fault} at {_edge(low)}: the tier before covers bids {before.bids}. "
                f"Start this one {'from' if meets.low_included else 'above'} {_edge(before.high)}."
            )
        low, low_included = meets.low, meets.low_included
    tier = Tier(width, low, low_included, high, high_included)
    if tier.is_empty:
        node.refuse(f"The tier “{tier.bids}” holds no bid. List the tiers from lowest to highest.")
    return tier


def _read_edge(node: Node, including: str, excluding: str) -> tuple[Decimal | None, bool]:
    """One edge of a tier, and whether it is included."""
    if node[including].given and node[excluding].given:
        node.refuse(f"Give “{including}” or “{excluding}”, not both.")
    if node[excluding].given:
        return node[excluding].optional(parse_price), False
    return node[including].optional(parse_price), True
