"""What every kind of amount provides. The readers, schemas, editors, steps and print are made from this."""

from collections.abc import Callable, Collection
from decimal import Decimal
from typing import Any, ClassVar, NamedTuple

from widthdesk.values.money import width_words
from widthdesk.values.tiers import TierTable
from widthdesk.values.validation import Node

Data = dict[str, Any]
Schema = dict[str, Any]


class Figure(NamedTuple):
    """One number of an amount: its field in the format, and its box in the grid editor."""

    name: str
    parse: Callable[[object], Decimal]
    label: str
    words_before: str = ""
    words_after: str = ""


class Amount:
    """The base of every kind of amount. `str()` words it as a term of relief does."""

    __slots__ = ()

    # The field that marks this kind in the format.
    name: ClassVar[str]
    # What the grid editor calls it.
    label: ClassVar[str]
    # Its numbers, in the order of the constructor's arguments.
    figures: ClassVar[tuple[Figure, ...]] = ()
    # The first circular format, and rulebook version, that holds it.
    first_format: ClassVar[int] = 1
    # If set, only this table's cells can have the kind, and relief can't.
    only_in_table: ClassVar[str] = ""

    @classmethod
    def fields(cls) -> list[str]:
        """The names of its fields in the format."""
        return [figure.name for figure in cls.figures] or [cls.name]

    @classmethod
    def is_given(cls, node: Node) -> bool:
        """Whether a cell's or a term's data is of this kind."""
        return any(node[name].given for name in cls.fields())

    @classmethod
    def read(cls, node: Node) -> Any:
        """Reads it from a cell's or a term's data. Gives None if that has errors, which the node keeps."""
        values = [node[figure.name].required(figure.parse) for figure in cls.figures]
        if None in values:
            return None
        return cls(*values)

    def to_data(self) -> Data:
        """Its fields in the format."""
        raise NotImplementedError

    @classmethod
    def schema(cls, number: Schema, strict: bool) -> dict[str, Schema]:
        """The JSON schema of each field. It isn't `strict` for a draft, which can have mistakes."""
        return dict.fromkeys(cls.fields(), number)

    @classmethod
    def data_from_boxes(cls, boxes: dict[str, str]) -> Data:
        """Its data, from what is typed in the grid editor's box for each figure."""
        return boxes

    @classmethod
    def parse(cls, typed: str) -> Any:
        """Reads a box of the relief form. Gives None if the text is of another kind. Raises BadValue."""
        return None

    @property
    def as_typed(self) -> str:
        """The text that `parse` reads."""
        return str(self)


class Scale(Amount):
    """An amount that gives a width by itself, as every kind but a multiple does.

    `table` has its width for every bid. It is None if the width depends on more than the bid's tier.
    """

    __slots__ = ()
    table: TierTable | None = None

    def width_for(self, bid: Decimal, ask: Decimal | None = None) -> Decimal:
        """Its width for a quote. An ask of None or 0 is no offer."""
        raise NotImplementedError

    def require_table(self) -> TierTable:
        """Its table, for a caller that can only work with one. Raises ValueError if it has none."""
        if self.table is None:
            raise ValueError(f"“{self}” can't be given as a table of widths by bid.")
        return self.table

    @property
    def levels(self) -> set[Decimal]:
        """The widths that it gives over a whole range of bids. Its least and its most are among them."""
        return {tier.width for tier in self.require_table().tiers}

    def bid_ranges(self, levels: Collection[Decimal]) -> list[TierTable]:
        """Tables with an edge wherever its width jumps, or rises past one of `levels`. Only edges count."""
        return [self.require_table()]

    def explain(self, bid: Decimal, ask: Decimal | None, result: str) -> str:
        """The step of an answer in which a cell gives its width. `result` is that width in words."""
        raise NotImplementedError

    def explain_relief(self, bid: Decimal, where: str) -> str:
        """What a grant of this amount does, as the rest of a sentence that starts with the grant."""
        return f"allows {width_words(self.width_for(bid))} {where}"

    @property
    def description(self) -> str:
        """How a comparison of circulars words it."""
        return str(self)

    @property
    def caption(self) -> str:
        """How a page words it in a cell of its own."""
        words = str(self)
        return words[:1].upper() + words[1:]
