"""What a table's cell and a term of relief have in common: each holds one amount."""

from decimal import Decimal

from widthdesk.values.amounts.by_bid import FlatWidth, NoLimit, Tiers, flat
from widthdesk.values.amounts.kinds import MISSING, AnyAmount
from widthdesk.values.amounts.multiple import Multiple
from widthdesk.values.tiers import TierTable


class HasAmount:
    """Holds an amount in `value`. Each property gives the figures of one kind, and None for any other."""

    __slots__ = ()
    value: AnyAmount

    @property
    def tiers(self) -> TierTable | None:
        return self.value.table if isinstance(self.value, Tiers) else None

    @property
    def width(self) -> Decimal | None:
        return self.value.width if isinstance(self.value, FlatWidth | NoLimit) else None

    @property
    def multiple(self) -> Decimal | None:
        return self.value.factor if isinstance(self.value, Multiple) else None

    @property
    def no_limit(self) -> bool:
        return isinstance(self.value, NoLimit)

    @property
    def figures(self) -> TierTable | None:
        """Its width for every bid, if it has a table of its own."""
        return None if isinstance(self.value, Multiple) else self.value.table

    def amount_data(self) -> dict[str, object]:
        return self.value.to_data()


def amount_from(
    *, tiers: TierTable | None, width: Decimal | None, multiple: Decimal | None, value: AnyAmount = MISSING
) -> AnyAmount:
    """The amount that a constructor was given, by the figures of its kind or else as `value`."""
    if tiers is not None:
        return Tiers(tiers)
    if width is not None:
        return flat(width)
    if multiple is not None:
        return Multiple(multiple)
    return value
