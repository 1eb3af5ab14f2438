"""Phases, and the terms of relief, whether a circular prints them or the desk grants them."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from widthdesk.values.money import dollars, money, plain
from widthdesk.values.text import one_of, parse_choice
from widthdesk.values.tiers import TierTable, parse_multiple, parse_width, read_tiers
from widthdesk.values.validation import Node

OPENING, OPEN_OUTCRY, ELECTRONIC = "opening", "open_outcry", "electronic"
PHASES = (OPENING, OPEN_OUTCRY, ELECTRONIC)
PHASE_NAMES = {OPENING: "Opening", OPEN_OUTCRY: "Open outcry", ELECTRONIC: "Electronic"}
PHASE_WORDS = {OPENING: "at the opening", OPEN_OUTCRY: "in open outcry", ELECTRONIC: "electronically"}
NEAR, LEAPS, ALL = "near", "leaps", "all"
SERIES_WORDS = {NEAR: "near term", LEAPS: "LEAPS", ALL: "near term and LEAPS"}

_PHASE_CHOICES = {phase: phase for phase in PHASES}


def parse_phase(value: object) -> str:
    return parse_choice(value, _PHASE_CHOICES)


@dataclass(frozen=True, slots=True)
class Term:
    """A term of relief. It has exactly one of a multiple, a flat width and a tier table."""

    phases: tuple[str, ...]
    series: str = ALL
    multiple: Decimal | None = None
    width: Decimal | None = None
    tiers: TierTable | None = None

    def covers(self, phase: str, leaps: bool) -> bool:
        return phase in self.phases and self.series in (ALL, LEAPS if leaps else NEAR)

    @property
    def amount(self) -> str:
        if self.multiple is not None:
            return f"{plain(self.multiple)}x"
        if self.width is not None:
            return f"{dollars(self.width)} wide"
        assert self.tiers is not None
        return ", ".join(f"{dollars(tier.width)} ({tier.bids})" for tier in self.tiers.tiers)

    def __str__(self) -> str:
        phases = (
            "in every phase"
            if self.phases == PHASES
            else " and ".join(map(PHASE_WORDS.__getitem__, self.phases))
        )
        return f"{self.amount} {phases}, {SERIES_WORDS[self.series]}"

    def to_data(self) -> dict[str, Any]:
        data: dict[str, Any] = {"phases": list(self.phases), "series": self.series}
        if self.multiple is not None:
            data["multiple"] = plain(self.multiple)
        if self.width is not None:
            data["width"] = money(self.width)
        if self.tiers is not None:
            data["tiers"] = self.tiers.to_data()
        return data


def read_terms(node: Node) -> tuple[Term, ...]:
    terms: list[Term] = []
    covered: set[tuple[str, bool]] = set()
    for item in node.items(2 * len(PHASES), required=True):
        if (term := _read_term(item)) is None:
            continue
        cases = {(phase, leaps) for phase in PHASES for leaps in (False, True) if term.covers(phase, leaps)}
        if twice := cases & covered:
            phase, leaps = min(twice)
            series = SERIES_WORDS[LEAPS if leaps else NEAR]
            item.refuse(f"An earlier term already covers {series} {PHASE_WORDS[phase]}. Keep one of the two.")
        covered |= cases
        terms.append(term)
    return tuple(terms)


def _read_term(node: Node) -> Term | None:
    if not node.has_only(["phases", "series", "multiple", "width", "tiers"]):
        return None
    phases = {item.required(parse_phase) for item in node["phases"].items(len(PHASES), required=True)}
    if sum(node[form].given for form in ("multiple", "width", "tiers")) != 1:
        node.refuse("Give exactly one of multiple, width and tiers.")
    term = Term(
        phases=tuple(phase for phase in PHASES if phase in phases),
        series=node["series"].optional(one_of(*SERIES_WORDS)) or ALL,
        multiple=node["multiple"].optional(parse_multiple),
        width=node["width"].optional(parse_width),
        tiers=read_tiers(node["tiers"]) if node["tiers"].given else None,
    )
    return term if node.is_valid else None


def parse_terms(data: Any) -> tuple[Term, ...]:
    """Raises BadInput, with paths like `terms.0.multiple`."""
    node = Node(data, "terms")
    terms = read_terms(node)
    node.raise_errors()
    return terms


def terms_to_data(terms: Iterable[Term]) -> list[dict[str, Any]]:
    return [term.to_data() for term in terms]
