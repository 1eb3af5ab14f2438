"""What a proposed change to a class or a root would do to its limits, by the engine itself."""

from contextlib import suppress
from datetime import date
from typing import Any

from django import template
from django.utils import timezone

from circulars.clock import ALWAYS, NEVER
from circulars.document.parts import CHAIN_TABLES, ROW_NAMES, TABLE_NAMES, TABLE_ROWS, WIDTHS
from circulars.reference.timelines import Listing, Rooting, rooting_rows
from core.values import dollars
from lookup.engine.columns import Standard, standard_for
from lookup.engine.edition import NoCircular
from lookup.engine.facts import INDEX, Facts, OptionClass, Root
from lookup.engine.leaps import leaps_months
from lookup.engine.rulebook import Rulebook
from lookup.rulebooks import current_rulebook

register = template.Library()


@register.inclusion_tag("reference/effect.html")
def reference_effect(symbol: str, value: Listing | Rooting) -> dict[str, Any]:
    """On today, or on the nearest day that the change speaks of."""
    last = value.through if isinstance(value, Rooting) else None
    day = min(max(timezone.localdate(), value.starts or date.min), last or date.max)
    book = current_rulebook()
    before, after = (_limits(each, symbol, day) for each in (book, book.extended(_facts(symbol, value))))
    rows = [
        (label, before.get(label, "No circular"), after.get(label, "No circular")) for label in before | after
    ]
    same = [label for label, old, new in rows if old == new]
    return {"when": day, "rows": [row for row in rows if row[0] not in same], "same": same}


def _facts(symbol: str, value: Listing | Rooting) -> Facts:
    if isinstance(value, Listing):
        starts = value.starts or date.min
        return Facts(classes=[OptionClass(symbol, ALWAYS, kind=value.kind, group=value.group, starts=starts)])
    rows = rooting_rows(value)
    return Facts(
        roots=[Root(symbol, r.symbol, ALWAYS, r.starts or date.min, r.through or date.max) for r in rows]
    )


def _limits(book: Rulebook, symbol: str, day: date) -> dict[str, str]:
    found, chains = book.find_class(symbol, day, NEVER), book.edition(NEVER).chains
    limits = {"Its class": found.option_class.symbol}
    for chain, tables in CHAIN_TABLES.items():
        for table, row in ((each, row) for each in tables for row in TABLE_ROWS[each]):
            with suppress(NoCircular):
                standard = standard_for(chains[chain].on(day), table, row, found, day)
                limits[ROW_NAMES.get(row, TABLE_NAMES[table])] = _in_words(standard)
    with suppress(NoCircular):
        limits["LEAPS threshold"] = (
            f"{leaps_months(chains[WIDTHS].on(day).document, found.option_class)} months"
        )
    limits["Breakers"] = "Never apply" if found.option_class.kind == INDEX else "Apply"
    return limits


def _in_words(standard: Standard) -> str:
    columns = (
        f"column {match.column.number}: {', '.join(dollars(tier.width) for tier in match.tiers.tiers)}"
        for match in standard.matches
    )
    return f"{standard.circular.number} {'; or if wider, '.join(columns)}"
