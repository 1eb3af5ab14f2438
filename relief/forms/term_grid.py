"""The form's grid of terms: a box for each phase and series, which holds `2x`, `$10` or tiers."""

import re
from collections.abc import Iterable
from typing import Any

from widthdesk.exceptions import BadInput, BadValue
from widthdesk.values.money import dollars, money, parse_price, plain
from widthdesk.values.terms import ALL, LEAPS, NEAR, PHASES, Term
from widthdesk.values.text import quoted
from widthdesk.values.tiers import parse_multiple, parse_width, read_tiers
from widthdesk.values.validation import Node

# A term without its phases and series. Empty: no relief.
Amount = dict[str, Any]

NONE = "none"
_PRICE = r"\$? ?[\d.,]*\d"
_BIDS = re.compile(
    rf"(?:(?:over|above|>) ?(?P<above>{_PRICE})|(?:from )?(?P<from>{_PRICE})(?= and over| to))?"
    rf"(?: and over| ?(?:(?:to )?(?:under|below|<) ?(?P<below>{_PRICE})"
    rf"|(?:up to|to|through|<=) ?(?P<through>{_PRICE})))?"
)


def parse_amount(text: str) -> Amount:
    text = text.strip().lower()
    if text in (NONE, "no", "-", "–"):
        return {}
    if ":" in text:
        return {"tiers": _parse_tiers(text)}
    if text.endswith(("x", "×")):
        return {"multiple": plain(parse_multiple(text))}
    if text.startswith("$"):
        return {"width": money(parse_width(text.removesuffix("wide")))}
    try:
        figure = plain(parse_price(text))
    except BadValue:
        raise BadValue(
            f"{quoted(text)} is not a term. Write a multiple like 2x, or a width like $10."
        ) from None
    raise BadValue(f"Is {figure} a multiple or a width? Write {figure}x or ${figure}.")


def _parse_tiers(text: str) -> list[dict[str, Any]]:
    tiers = []
    for line in filter(None, (" ".join(line.split()) for line in re.split(r"[;\n]|, ", text))):
        bids, _, width = (part.strip() for part in line.partition(":"))
        match = _BIDS.fullmatch("" if bids in ("rest", "any bid") else bids)
        if not (match and bids and width):
            raise BadValue(f"{quoted(line)} is not a tier. Write it like “under $2: $1” or “over $5: $3”.")
        tiers.append({edge: price for edge, price in match.groupdict().items() if price} | {"width": width})
    node = Node(tiers, "tiers")
    table = read_tiers(node)
    if table is None:
        raise BadValue(" ".join(BadInput(node.errors).messages))
    return table.to_data()


def amount_text(term: Term | None) -> str:
    if term is None:
        return ""
    if term.tiers:
        return "\n".join(f"{tier.bids}: {dollars(tier.width)}" for tier in term.tiers.tiers)
    return dollars(term.width) if term.width else term.amount


def grid_text(terms: Iterable[Term]) -> dict[str, str]:
    """The boxes, by field name. An empty LEAPS box means the same as near term."""
    boxes: dict[str, str] = {}
    for phase in PHASES:
        near, leaps = (
            amount_text(next((term for term in terms if term.covers(phase, is_leaps)), None))
            for is_leaps in (False, True)
        )
        boxes |= {f"{phase}_{NEAR}": near, f"{phase}_{LEAPS}": "" if leaps == near else leaps or NONE}
    return boxes


def grid_terms(boxes: dict[str, Amount | None]) -> list[dict[str, Any]]:
    """The fewest terms that say the same as the boxes."""
    terms: list[dict[str, Any]] = []
    for phase in PHASES:
        near, leaps = boxes[f"{phase}_{NEAR}"], boxes[f"{phase}_{LEAPS}"]
        for series, amount in [(ALL, near)] if leaps in (None, near) else [(NEAR, near), (LEAPS, leaps)]:
            if not amount:
                continue
            rest = {"series": series} | amount
            if same := next((term for term in terms if term | rest == term), None):
                same["phases"].append(phase)
            else:
                terms.append({"phases": [phase]} | rest)
    return terms
