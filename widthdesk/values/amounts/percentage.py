"""The APR as a percentage of the midpoint."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import ROUND_DOWN, Decimal

from widthdesk.exceptions import BadValue
from widthdesk.values.amounts.base import Data, Figure, Scale
from widthdesk.values.money import TICK, dollars, money, parse_price, plain, width_words
from widthdesk.values.text import quoted
from widthdesk.values.tiers import ZERO, Tier, TierTable, parse_width
from widthdesk.values.validation import Node

MAX_PERCENT = 1000
# A spread is at most twice its midpoint, so this percentage allows any.
ANY_SPREAD = 200


def parse_percent(value: object) -> Decimal:
    text = str(value).strip()
    percent = parse_price(text.removesuffix("%"))
    if text.startswith("$") or not 0 < percent <= MAX_PERCENT:
        raise BadValue(
            f"{quoted(value)} is not a usable percentage. Give one above 0 and up to {MAX_PERCENT}, like 100."
        )
    return percent


@dataclass(frozen=True, slots=True)
class Percentage(Scale):
    """A percentage of the quote's midpoint, kept between two widths."""

    name = "percent"
    label = "Percentage"
    figures = (
        Figure("percent", parse_percent, "Percentage", words_after="% of the midpoint"),
        Figure("min", parse_width, "Least width", words_before="$", words_after="at least"),
        Figure("max", parse_width, "Greatest width", words_before="$", words_after="at most"),
    )
    first_format = 3
    only_in_table = "apr"

    percent: Decimal
    least: Decimal
    most: Decimal

    @classmethod
    def read(cls, node: Node) -> "Percentage | None":
        amount = super(Percentage, cls).read(node)
        if amount and amount.most < amount.least:
            least, most = width_words(amount.least), width_words(amount.most)
            node["max"].refuse(f"{most} is below the least width, {least}. Correct one of the two.")
            return None
        return amount

    def to_data(self) -> Data:
        return {"percent": plain(self.percent), "min": money(self.least), "max": money(self.most)}

    def width_for(self, bid: Decimal, ask: Decimal | None = None) -> Decimal:
        """The width for a quote or, without an ask, the widest spread that the bid allows."""
        if ask:
            width = (bid + ask) / 2 * self.percent / 100
        elif self.percent >= ANY_SPREAD:
            width = self.most
        else:
            # The spread that is just this percentage of its own midpoint, bid + spread / 2.
            width = 2 * bid * self.percent / (ANY_SPREAD - self.percent)
            width = width.quantize(TICK, ROUND_DOWN)
        return min(max(width, self.least), self.most)

    @property
    def levels(self) -> set[Decimal]:
        return {self.least, self.most}

    def bid_ranges(self, levels: Collection[Decimal]) -> list[TierTable]:
        ranges = [Tier(ZERO)]
        for level in sorted(levels):
            if self.percent < ANY_SPREAD and self.least <= level <= self.most:
                last_bid = level * (ANY_SPREAD - self.percent) / (2 * self.percent)
                ranges.append(Tier(ZERO, low=last_bid.quantize(TICK, ROUND_DOWN), low_included=False))
        return [TierTable(tuple(ranges))]

    def explain(self, bid: Decimal, ask: Decimal | None, result: str) -> str:
        if ask:
            return f"The table has {self}. A midpoint of {dollars((bid + ask) / 2)} gives {result}."
        return (
            f"The table has {self}. "
            f"Without an offer, the APR is the widest spread that a bid of {dollars(bid)} allows: {result}."
        )

    def __str__(self) -> str:
        least, most = width_words(self.least), width_words(self.most)
        return f"{plain(self.percent)}% of the midpoint, kept between {least} and {most}"
