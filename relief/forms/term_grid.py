"""The form's terms: a box for each phase and series and for each band, which holds `2x`, `$10` or tiers."""

import re
from collections.abc import Collection
from typing import Any

from widthdesk.exceptions import BadValue
from widthdesk.values.amounts.kinds import RELIEF_KINDS
from widthdesk.values.amounts.multiple import Multiple
from widthdesk.values.money import parse_price, plain
from widthdesk.values.terms import ALL, ALL_PHASES, BAND_TABLES, LEAPS, NEAR, Term
from widthdesk.values.text import quoted

# What one box says: a term's data without its phases and series. It is empty for no relief.
Box = dict[str, Any]

NONE, STACKS = "none", "stacks"
# The names of each scope's boxes.
BOXES = {phase: [f"{phase}_{NEAR}", f"{phase}_{LEAPS}"] for phase in ALL_PHASES} | {
    band: [band] for band in reversed(BAND_TABLES)
}
_STACKING = re.compile(r",? \(?(?:stacks|stacking|stacked|on top of other relief)\)?$")


def parse_amount(typed: str) -> Box:
    """Reads one box. Raises BadValue."""
    text, stacks = _STACKING.subn("", " ".join(typed.lower().split()))
    if stacks:
        amount = parse_amount(text)
        if Multiple.name not in amount:
            raise BadValue(f"Only a multiple can stack, and {quoted(text)} is none. Leave out “{STACKS}”.")
        return amount | {"stacks": True}
    if text in (NONE, "no", "-", "–"):
        return {}
    for kind in RELIEF_KINDS:
        found = kind.parse(typed)
        if found is not None:
            return found.to_data()
    try:
        figure = plain(parse_price(text))
    except BadValue:
        raise BadValue(
            f"{quoted(text)} is not a term. Write a multiple like 2x, a width like $10, or “no limit”."
        ) from None
    raise BadValue(f"Is {figure} a multiple or a width? Write {figure}x or ${figure}.")


def _box_text(terms: Collection[Term], scope: str, leaps: bool) -> str:
    """The text of the term that covers a scope and series, if there is one."""
    for term in terms:
        if term.covers(scope, leaps):
            return f"{term.value.as_typed} {STACKS}" if term.stacks else term.value.as_typed
    return ""


def grid_text(terms: Collection[Term]) -> dict[str, str]:
    """The text of each box, by field name. An empty LEAPS box means the same as near term."""
    boxes: dict[str, str] = {}
    for scope, names in BOXES.items():
        near = _box_text(terms, scope, leaps=False)
        leaps = _box_text(terms, scope, leaps=True)
        boxes[names[0]] = near
        if scope in ALL_PHASES:
            boxes[names[1]] = "" if leaps == near else leaps or NONE
    return boxes


def grid_terms(boxes: dict[str, Box | None]) -> list[dict[str, Any]]:
    """The fewest terms that say the same as the boxes."""
    terms: list[dict[str, Any]] = []
    for phase in ALL_PHASES:
        near, leaps = (boxes[name] for name in BOXES[phase])
        by_series = {ALL: near} if leaps in (None, near) else {NEAR: near, LEAPS: leaps}
        for series, amount in by_series.items():
            if amount:
                _add_phase(terms, phase, {"series": series} | amount)
    for band in BAND_TABLES:
        amount = boxes[band]
        if amount:
            terms.append({"table": band} | amount)
    return terms


def _add_phase(terms: list[dict[str, Any]], phase: str, rest: dict[str, Any]) -> None:
    """Adds a phase to the term that is otherwise the same, or else as a new term."""
    for term in terms:
        if term == {"phases": term["phases"]} | rest:
            term["phases"].append(phase)
            return
    terms.append({"phases": [phase]} | rest)
