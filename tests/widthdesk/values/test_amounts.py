from dataclasses import replace
from decimal import Decimal as D

import pytest

from widthdesk.documents.parts import Cell
from widthdesk.values.amounts.kinds import KINDS, RELIEF_KINDS, amount_schema, parse_amount
from widthdesk.values.money import NO_LIMIT
from widthdesk.values.terms import Term
from widthdesk.values.tiers import TierTable

EXAMPLES = {
    "tiers": {"tiers": [{"below": "2.00", "width": "0.75"}, {"from": "2.00", "width": "3.00"}]},
    "width": {"width": "5.00"},
    "multiple": {"multiple": "1.5"},
    "no_limit": {"no_limit": True},
    "percent": {"percent": "100", "min": "5.00", "max": "10.00"},
}


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
def test_each_kind_reads_what_it_writes_and_describes(kind):
    data = EXAMPLES[kind.name]
    amount = parse_amount(data)
    assert (type(amount), amount.to_data()) == (kind, data)
    assert amount_schema([kind], {}, strict=True).keys() == data.keys()


@pytest.mark.parametrize("kind", RELIEF_KINDS, ids=lambda kind: kind.name)
def test_what_the_relief_form_shows_is_read_by_its_own_kind_alone(kind):
    amount = parse_amount(EXAMPLES[kind.name])
    read = [each.parse(amount.as_typed) for each in RELIEF_KINDS]
    assert [each for each in read if each is not None] == [amount]


def test_terms_and_cells_are_still_made_from_their_figures():
    term = Term(("opening",), "all", D(2))
    assert (term.multiple, term.width, term.tiers, term.amount) == (2, None, None, "2x")
    assert replace(term, multiple=D(3)).amount == "3x"
    assert replace(term, multiple=None, width=D(10)).amount == "$10.00 wide"
    assert Term(("opening",), width=NO_LIMIT).no_limit
    table = TierTable.flat(D(5))
    assert (Cell(table).tiers, Cell(None, D(5)).figures, Cell(None, None, D(2), 1).of) == (table, table, 1)
