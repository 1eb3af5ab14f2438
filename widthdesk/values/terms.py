"""Phases, and the terms of relief, whether a circular prints them or the desk grants them."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from typing import Any

from widthdesk.values.amounts.holder import HasAmount, amount_from
from widthdesk.values.amounts.kinds import (
    MISSING,
    RELIEF_KINDS,
    AnyAmount,
    amount_fields,
    read_amount,
    refuse_other_kinds,
)
from widthdesk.values.text import one_of, parse_choice, parse_yes_no
from widthdesk.values.tiers import TierTable
from widthdesk.values.validation import Node, remembered

OPENING, OPEN_OUTCRY, ELECTRONIC, REOPENING = "opening", "open_outcry", "electronic", "reopening"
# Every sheet has these. A reopening is only spoken of where a circular has a row for it.
PHASES = (OPENING, OPEN_OUTCRY, ELECTRONIC)
ALL_PHASES = (*PHASES, REOPENING)
PHASE_NAMES = {
    OPENING: "Opening",
    OPEN_OUTCRY: "Open outcry",
    ELECTRONIC: "Electronic",
    REOPENING: "Reopening",
}
PHASE_WORDS = {
    OPENING: "at the opening",
    OPEN_OUTCRY: "in open outcry",
    ELECTRONIC: "electronically",
    REOPENING: "at a reopening",
}

WIDTH, APR, OEPW = "width", "apr", "oepw"
BAND_TABLES = (APR, OEPW)
# A scope is what a limit is for: a phase of the widths, or one of the bands.
SCOPES = (*ALL_PHASES, *BAND_TABLES)
SCOPE_NAMES = PHASE_NAMES | {table: table.upper() for table in BAND_TABLES}
SCOPE_WORDS = PHASE_WORDS | {table: f"on the {table.upper()}" for table in BAND_TABLES}

NEAR, LEAPS, ALL = "near", "leaps", "all"
SERIES_WORDS = {NEAR: "near term", LEAPS: "LEAPS", ALL: "near term and LEAPS"}
MAX_TERMS = 2 * len(ALL_PHASES) + len(BAND_TABLES)

_PHASE_CHOICES = {phase: phase for phase in ALL_PHASES} | {"re_opening": REOPENING}
_EVERY_PHASE = {PHASES: "in every phase", ALL_PHASES: "in every phase, reopenings too"}


def parse_phase(value: object) -> str:
    return parse_choice(value, _PHASE_CHOICES)


def read_phases(node: Node) -> tuple[str, ...]:
    phases = {item.required(parse_phase) for item in node.items(len(ALL_PHASES), required=True)}
    return tuple(phase for phase in ALL_PHASES if phase in phases)


@dataclass(frozen=True, slots=True, init=False)
class Term(HasAmount):
    """A term of relief: an amount for some phases of the widths or, with no phases, for a band.

    A multiple that `stacks` multiplies other relief too.
    """

    phases: tuple[str, ...]
    series: str
    value: AnyAmount
    stacks: bool
    table: str

    def __init__(
        self,
        phases: tuple[str, ...],
        series: str = ALL,
        multiple: Decimal | None = None,
        width: Decimal | None = None,
        tiers: TierTable | None = None,
        stacks: bool = False,
        table: str = WIDTH,
        *,
        value: AnyAmount = MISSING,
    ) -> None:
        amount = amount_from(tiers=tiers, width=width, multiple=multiple, value=value)
        object.__setattr__(self, "phases", phases)
        object.__setattr__(self, "series", series)
        object.__setattr__(self, "value", amount)
        object.__setattr__(self, "stacks", stacks)
        object.__setattr__(self, "table", table)

    @property
    def scopes(self) -> tuple[str, ...]:
        return self.phases or (self.table,)

    def covers(self, phase: str, leaps: bool) -> bool:
        """Whether it applies to a phase, or any other of SCOPES, and to LEAPS or near-term series."""
        if phase not in self.phases and phase != self.table:
            return False
        return self.series in (ALL, LEAPS if leaps else NEAR)

    @property
    def cases(self) -> set[tuple[str, bool]]:
        """Each scope and LEAPS flag that it covers."""
        return {case for case in product(self.scopes, (False, True)) if self.covers(*case)}

    @property
    def amount(self) -> str:
        """Its amount in words, like “2x”."""
        return str(self.value)

    @property
    def coverage(self) -> str:
        """What it applies to, in words like “at the opening, near term”."""
        words = _EVERY_PHASE.get(self.phases) or " and ".join(SCOPE_WORDS[each] for each in self.scopes)
        if self.table == WIDTH:
            words += f", {SERIES_WORDS[self.series]}"
        if self.stacks:
            words += ", on top of other relief"
        return words

    def __str__(self) -> str:
        return f"{self.amount} {self.coverage}"

    @property
    def fits_format_1(self) -> bool:
        """Whether the first formats of circulars and rulebooks can hold it."""
        return self.value.first_format == 1 and not self.stacks and set(self.scopes) <= set(PHASES)

    def to_data(self) -> dict[str, Any]:
        data: dict[str, Any] = {"table": self.table}
        if self.phases:
            data = {"phases": list(self.phases), "series": self.series}
        data |= self.value.to_data()
        if self.stacks:
            data["stacks"] = True
        return data


# Most relief shares its terms with much other.
@remembered
def read_terms(node: Node) -> tuple[Term, ...]:
    terms: list[Term] = []
    covered: set[tuple[str, bool]] = set()
    for item in node.items(MAX_TERMS, required=True):
        term = _read_term(item)
        if term is None:
            continue
        twice = term.cases & covered
        if twice:
            scope, leaps = min(twice)
            series = SERIES_WORDS[LEAPS if leaps else NEAR] if term.phases else "every series"
            item.refuse(f"An earlier term already covers {series} {SCOPE_WORDS[scope]}. Keep one of the two.")
        covered |= term.cases
        terms.append(term)
    return tuple(terms)


def _read_term(node: Node) -> Term | None:
    if refuse_other_kinds(node, RELIEF_KINDS):
        return None
    if not node.has_only(["phases", "series", *amount_fields(RELIEF_KINDS), "stacks", "table"]):
        return None
    table = node["table"].optional(one_of(WIDTH, *BAND_TABLES)) or WIDTH
    term = Term(
        phases=read_phases(node["phases"]) if table == WIDTH and node["table"].is_valid else (),
        series=node["series"].optional(one_of(*SERIES_WORDS)) or ALL,
        stacks=bool(node["stacks"].optional(parse_yes_no)),
        table=table,
        value=read_amount(node, RELIEF_KINDS),
    )
    if table != WIDTH and node["phases"].value:
        node["phases"].refuse(f"The {table.upper()} has no phases. Leave them out.")
    if table != WIDTH and term.series != ALL:
        node["series"].refuse(f"The {table.upper()} is the same for every series. Leave this out.")
    if term.stacks and not node["multiple"].given:
        node["stacks"].refuse("Only a multiple can stack. Give a multiple, or leave this out.")
    return term if node.is_valid else None


def parse_terms(data: Any) -> tuple[Term, ...]:
    """Reads a list of terms. Raises BadInput, with paths like `terms.0.multiple`."""
    node = Node(data, "terms")
    terms = read_terms(node)
    node.raise_errors()
    return terms


def terms_to_data(terms: Iterable[Term]) -> list[dict[str, Any]]:
    return [term.to_data() for term in terms]
