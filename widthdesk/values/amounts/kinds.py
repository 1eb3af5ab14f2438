"""The list of the kinds of amount, and the reader that tells them apart."""

from collections.abc import Collection

from widthdesk.values.amounts.base import Data, Scale, Schema
from widthdesk.values.amounts.by_bid import FlatWidth, NoLimit, Tiers
from widthdesk.values.amounts.multiple import Multiple
from widthdesk.values.amounts.percentage import Percentage
from widthdesk.values.text import listed
from widthdesk.values.validation import Node

AnyAmount = Scale | Multiple
Kinds = Collection[type[AnyAmount]]

# In the order in which the grid editor offers them.
KINDS: Kinds = (Tiers, FlatWidth, Multiple, NoLimit, Percentage)
# Stands in for an amount that has errors, while the reader looks for more of them.
MISSING = Scale()


def kinds_for(table: str) -> Kinds:
    """The kinds that a table's cells can have."""
    return [kind for kind in KINDS if kind.only_in_table in ("", table)]


RELIEF_KINDS = kinds_for("")


def amount_fields(kinds: Kinds = KINDS) -> list[str]:
    """The fields that these kinds have in the format."""
    return [name for kind in kinds for name in kind.fields()]


def amount_schema(kinds: Kinds, number: Schema, strict: bool) -> dict[str, Schema]:
    """The JSON schema of each field of these kinds. `number` is the schema of one figure."""
    properties: dict[str, Schema] = {}
    for kind in kinds:
        properties |= kind.schema(number, strict)
    return properties


def refuse_other_kinds(node: Node, kinds: Kinds) -> bool:
    """Refuses a kind of amount that belongs elsewhere, and says whether it found one."""
    for kind in KINDS:
        if kind not in kinds and node[kind.name].given:
            place = f"a cell of the {kind.only_in_table.upper()} table"
            node[kind.name].refuse(f"Only {place} can have “{kind.name}”. {_ask_for_one(kinds)}")
            return True
    return False


def read_amount(node: Node, kinds: Kinds = KINDS) -> AnyAmount:
    """Reads the amount in a cell's or a term's data, which has to have exactly one."""
    given = [kind for kind in kinds if kind.is_given(node)]
    if len(given) != 1:
        node.refuse(_ask_for_one(kinds))
    # All are read, so that every error is reported at once.
    amounts = [kind.read(node) for kind in given]
    if len(amounts) == 1 and amounts[0] is not None:
        return amounts[0]
    return MISSING


def parse_amount(data: Data) -> AnyAmount:
    """Reads what an amount's `to_data` gave. Raises BadInput."""
    node = Node(data, "amount")
    amount = read_amount(node)
    node.raise_errors()
    return amount


def _ask_for_one(kinds: Kinds) -> str:
    return f"Give exactly one of {listed([kind.name for kind in kinds])}."
