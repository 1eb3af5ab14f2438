"""Reads terms of relief back from the words that a Term gives, as in the relief list's downloads."""

import re
from collections.abc import Iterator
from itertools import combinations, product

from widthdesk.exceptions import BadValue
from widthdesk.importing.grammar import PRICE, one_line, phrase
from widthdesk.importing.notices.notice import Facts, StatedAmount
from widthdesk.importing.notices.parts import read_amount
from widthdesk.importing.wording import AMOUNT
from widthdesk.values.pasted_tiers import parse_tiers
from widthdesk.values.terms import ALL_PHASES, BAND_TABLES, SERIES_WORDS, WIDTH, Term
from widthdesk.values.text import quoted

_TIER = re.compile(rf"(?P<width>{PRICE}|no limit) \((?P<bids>[^()]{{1,60}})\)")
_ANY_TIER = rf"(?:{PRICE}|no limit) \([^()]{{1,60}}\)"
_TIERS = re.compile(rf"{_ANY_TIER}(?:, {_ANY_TIER})*+")
_AMOUNT = phrase(AMOUNT)


def _every_coverage() -> Iterator[Term]:
    """A term, with no amount, for everything that one can apply to."""
    for stacks in (False, True):
        for table in BAND_TABLES:
            yield Term((), stacks=stacks, table=table)
        for count, series in product(range(len(ALL_PHASES)), SERIES_WORDS):
            for phases in combinations(ALL_PHASES, count + 1):
                yield Term(phases, series, stacks=stacks)


_COVERAGES = {term.coverage.lower(): term for term in _every_coverage()}


def is_terms(cell: str) -> bool:
    """Whether a cell starts with an amount, and goes on to say where that applies."""
    amount = _TIERS.match(cell) or _AMOUNT.match(cell)
    return bool(amount and cell[amount.end() :].startswith((" in ", " at ", " on ", " electronically")))


def read_terms(cell: str) -> list[Facts]:
    """The facts of each term in a cell, where semicolons part them. Raises BadValue."""
    terms = []
    # The cases that each entry of relief covers so far. No entry can cover one twice.
    layers: list[set[tuple[str, bool]]] = []
    for words in cell.split(";"):
        amount, coverage = _read_term(one_line(words))
        if all(cases & coverage.cases for cases in layers):
            layers.append(set())
        layer = next(index for index, cases in enumerate(layers) if not cases & coverage.cases)
        layers[layer] |= coverage.cases
        facts: Facts = {"amount": amount, "stacks": coverage.stacks, "layer": layer}
        if coverage.table == WIDTH:
            facts |= {"phases": coverage.phases, "series": coverage.series}
        else:
            facts["table"] = coverage.table
        terms.append(facts)
    return terms


def _read_term(words: str) -> tuple[StatedAmount, Term]:
    """A term's amount, and a Term with what it applies to. Raises BadValue."""
    amount = _TIERS.match(words) or _AMOUNT.match(words)
    coverage = _COVERAGES.get(words[amount.end() :].strip().lower()) if amount else None
    if not (amount and coverage):
        raise BadValue(
            f"{quoted(words)} is not a term. Write it like “2x at the opening, near term and LEAPS”."
        )
    if amount.re is _AMOUNT:
        return read_amount(amount[0]), coverage
    lines = [f"{tier['bids']}: {tier['width']}" for tier in _TIER.finditer(amount[0])]
    return StatedAmount("tiers", parse_tiers("\n".join(lines))), coverage
