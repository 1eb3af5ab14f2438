"""The two chains of published circulars, with the links that are missing."""

from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from circulars.clock import ONE_DAY
from circulars.document.parts import CHAIN_NAMES
from circulars.models import Circular
from circulars.stored import latest_versions


@dataclass
class Link:
    """A place in a chain. Without a circular, the number is one that is named but not on file."""

    number: str
    circular: Circular | None = None
    last_day: date | None = None
    in_force: bool = False


def chain_links() -> dict[str, list[Link]]:
    """By chain, newest first."""
    circulars = list(latest_versions().prefetch_related(None))
    return {chain: _links([c for c in circulars if c.chain == chain]) for chain in CHAIN_NAMES}


def _links(circulars: list[Circular]) -> list[Link]:
    on_file, today = {circular.number: circular for circular in circulars}, timezone.localdate()
    replaced = {circular.replaces for circular in circulars}
    # One that is replaced before it takes effect still comes before its replacement.
    ordered: dict[str, Circular] = {}
    for newest in reversed([circular for circular in circulars if circular.number not in replaced]):
        circular: Circular | None = newest
        while circular and circular.number not in ordered:
            ordered[circular.number], circular = circular, on_file.get(circular.replaces)
    links, last_day = [], None
    for each in ordered.values():
        links.append(Link(each.number, each, last_day, each.effective <= today <= (last_day or date.max)))
        if each.replaces and each.replaces not in on_file:
            links.append(Link(each.replaces))
        last_day = min(each.effective - ONE_DAY, last_day or date.max)
    return links
