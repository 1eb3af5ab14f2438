"""The amount that multiplies another."""

from dataclasses import dataclass
from decimal import Decimal

from widthdesk.values.amounts.base import Amount, Data, Figure
from widthdesk.values.money import plain
from widthdesk.values.tiers import parse_multiple


@dataclass(frozen=True, slots=True)
class Multiple(Amount):
    """So many times another width: in a table that of another column, and in relief that of the table."""

    name = "multiple"
    label = "Multiple"
    figures = (Figure("multiple", parse_multiple, "Multiple", words_after="x"),)

    factor: Decimal

    def to_data(self) -> Data:
        return {"multiple": plain(self.factor)}

    @classmethod
    def parse(cls, typed: str) -> "Multiple | None":
        text = " ".join(typed.lower().split())
        return cls(parse_multiple(text)) if text.endswith(("x", "×")) else None

    def __str__(self) -> str:
        return f"{plain(self.factor)}x"
