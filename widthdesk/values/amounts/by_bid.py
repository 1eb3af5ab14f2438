"""The amounts whose width depends on the bid alone: a tier table, a flat width, and no limit."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import ClassVar

from widthdesk.values.amounts.base import Data, Figure, Scale, Schema
from widthdesk.values.money import NO_LIMIT, dollars, money, width_words
from widthdesk.values.text import parse_yes_no
from widthdesk.values.tiers import MAX_TIERS, TIER_FIELDS, TierTable, parse_width, read_tiers
from widthdesk.values.validation import Node


class ByBid(Scale):
    """The base of the amounts that have a table."""

    __slots__ = ()
    table: TierTable

    def explain(self, bid: Decimal, ask: Decimal | None, result: str) -> str:
        tier = self.table.tier_for(bid)
        if len(self.table.tiers) > 1:
            return f"A bid of {dollars(bid)} falls in the tier “{tier.bids}”, which gives {result}."
        if tier.width < NO_LIMIT:
            return f"A bid of {dollars(bid)} gets the flat {result}."
        return f"A bid of {dollars(bid)} has {result}."


@dataclass(frozen=True, slots=True)
class Tiers(ByBid):
    """A width for each range of bids."""

    name = "tiers"
    label = "Tier table"

    table: TierTable = field()

    @classmethod
    def read(cls, node: Node) -> "Tiers | None":
        table = read_tiers(node["tiers"])
        return cls(table) if table else None

    def to_data(self) -> Data:
        return {"tiers": self.table.to_data()}

    @classmethod
    def schema(cls, number: Schema, strict: bool) -> dict[str, Schema]:
        properties = dict.fromkeys(TIER_FIELDS, number)
        if not strict:
            return {"tiers": {"type": "array", "items": {"type": "object", "properties": properties}}}
        tier = {
            "type": "object",
            "description": "`from` and `through` include their edge; `above` and `below` don't.",
            "properties": properties,
            "required": ["width"],
        }
        return {"tiers": {"type": "array", "items": tier, "maxItems": MAX_TIERS}}

    @classmethod
    def parse(cls, typed: str) -> "Tiers | None":
        # Imported here because its patterns are slow to compile, and lookups never need them.
        from widthdesk.values.pasted_tiers import parse_tiers

        numbers = re.findall(r"\d[\d.,]*", typed)
        if ":" in typed or len(numbers) > 1:
            return cls(parse_tiers(typed))
        return None

    @property
    def as_typed(self) -> str:
        return "\n".join(f"{tier.bids}: {width_words(tier.width)}" for tier in self.table.tiers)

    def width_for(self, bid: Decimal, ask: Decimal | None = None) -> Decimal:
        return self.table.tier_for(bid).width

    def explain_relief(self, bid: Decimal, where: str) -> str:
        tier = self.table.tier_for(bid)
        return f"allows {width_words(tier.width)} {where}, in its tier “{tier.bids}”"

    def __str__(self) -> str:
        return str(self.table)


@dataclass(frozen=True, slots=True)
class FlatWidth(ByBid):
    """One width for any bid."""

    name = "width"
    label = "Flat width"
    figures = (Figure("width", parse_width, "Width", words_before="$", words_after="for any bid"),)

    width: Decimal
    table: TierTable = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "table", TierTable.flat(self.width))

    @classmethod
    def read(cls, node: Node) -> "FlatWidth | NoLimit | None":
        width = node["width"].required(parse_width)
        return flat(width) if width else None

    def to_data(self) -> Data:
        return {"width": money(self.width)}

    @classmethod
    def parse(cls, typed: str) -> "FlatWidth | NoLimit | None":
        text = " ".join(typed.lower().split())
        if text.startswith("$") and not text.endswith(("x", "×")):
            return flat(parse_width(text.removesuffix("wide")))
        return None

    @property
    def as_typed(self) -> str:
        return dollars(self.width)

    def width_for(self, bid: Decimal, ask: Decimal | None = None) -> Decimal:
        return self.width

    def explain_relief(self, bid: Decimal, where: str) -> str:
        return f"allows {self.description} {where}"

    @property
    def description(self) -> str:
        return f"a flat {dollars(self.width)}"

    @property
    def caption(self) -> str:
        return f"{dollars(self.width)} for any bid"

    def __str__(self) -> str:
        return f"{dollars(self.width)} wide"


@dataclass(frozen=True, slots=True)
class NoLimit(ByBid):
    """Any width complies. It counts as the flat width NO_LIMIT, which no quote can exceed."""

    name = "no_limit"
    label = "No limit"
    first_format = 2
    width: ClassVar[Decimal] = NO_LIMIT
    table = TierTable.flat(NO_LIMIT)

    @classmethod
    def is_given(cls, node: Node) -> bool:
        return bool(node["no_limit"].optional(parse_yes_no))

    def to_data(self) -> Data:
        return {"no_limit": True}

    @classmethod
    def schema(cls, number: Schema, strict: bool) -> dict[str, Schema]:
        return {"no_limit": {"type": "boolean"}}

    @classmethod
    def data_from_boxes(cls, boxes: dict[str, str]) -> Data:
        return cls().to_data()

    @classmethod
    def parse(cls, typed: str) -> "NoLimit | None":
        text = " ".join(typed.lower().split())
        return cls() if text == width_words(NO_LIMIT) else None

    def width_for(self, bid: Decimal, ask: Decimal | None = None) -> Decimal:
        return NO_LIMIT

    def explain_relief(self, bid: Decimal, where: str) -> str:
        return f"lifts the limit {where}"

    def __str__(self) -> str:
        return width_words(NO_LIMIT)


def flat(width: Decimal) -> FlatWidth | NoLimit:
    """The amount that gives this width for any bid."""
    return NoLimit() if width == NO_LIMIT else FlatWidth(width)
