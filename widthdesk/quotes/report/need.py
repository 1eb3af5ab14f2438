"""Is the relief still needed? What a file's quotes made of each grant.

A quote needed a grant if it would be too wide with no relief at all, and the grant's own width
covers it. So where two grants overlap, a quote counts for both, and neither looks idle.
"""

from collections import Counter
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, Decimal
from typing import Any

import polars as pl

from widthdesk.engine.facts import Grant
from widthdesk.quotes.cells.days import day_from
from widthdesk.quotes.cells.prices import from_ticks
from widthdesk.quotes.limits.cases import Cases
from widthdesk.quotes.verdicts import TOO_WIDE
from widthdesk.values.money import TICK, money, plain
from widthdesk.values.terms import Term

SHARE_COVERED = Decimal("0.95")
MAX_CLASSES_NAMED = 20


@dataclass
class _Use:
    quotes: int = 0
    needed: int = 0
    # Of the quotes that are too wide with no relief, each with whether it is beyond the grant too.
    widths: Counter[tuple[Decimal, bool]] = field(default_factory=Counter)
    multiples: Counter[tuple[Decimal, bool]] = field(default_factory=Counter)

    def figures(self) -> dict[str, Any]:
        figures: dict[str, Any] = {
            "quotes": self.quotes,
            "needed": self.needed,
            "beyond": self.widths.total() - self.needed,
        }
        for name, counts, as_text in (("multiple", self.multiples, plain), ("width", self.widths, money)):
            everything = [(value, count) for (value, _), count in counts.items()]
            needed = [(value, count) for (value, beyond), count in counts.items() if not beyond]
            for suffix, value in (
                ("for_95", _covering(needed, self.needed)),
                ("for_95_of_all", _covering(everything, self.quotes)),
            ):
                figures[f"{name}_{suffix}"] = None if value is None else as_text(value)
        return figures


class ReliefNeed:
    def __init__(self, cases: Cases) -> None:
        self._cases = cases
        self._widths: list[pl.DataFrame] = []
        self._reach: list[pl.DataFrame] = []

    def add(self, judged: pl.DataFrame) -> None:
        relieved = judged["has_relief"] & (judged["verdict"] <= TOO_WIDE)
        if not relieved.any():
            return
        width = pl.col("width")
        if "underlying_width" in judged:
            # What the underlying's width lets through needs no relief, however wide it is.
            width = pl.when(width <= pl.col("underlying_width")).then(0).otherwise(width)
        rows = judged.select("tier", "span", "day", width.alias("width"))[relieved.arg_true()]
        self._widths.append(rows.group_by("tier", "width").agg(count=pl.len().cast(pl.Int64)))
        self._reach.append(rows.group_by("tier", "span").agg(first=pl.min("day"), last=pl.max("day")))
        if len(self._widths) >= 16:
            self._merge()

    def _merge(self) -> None:
        self._widths = [pl.concat(self._widths).group_by("tier", "width").sum()]
        self._reach = [pl.concat(self._reach).group_by("tier", "span").agg(pl.min("first"), pl.max("last"))]

    def reports(self) -> list[dict[str, Any]]:
        """One for each grant with a term that covers some quote's class, time, phase and series."""
        if not self._widths:
            return []
        self._merge()
        grants: dict[int, Grant] = {}
        classes: dict[int, set[str]] = {}
        days: dict[int, set[int]] = {}
        for tier, number, first, last in self._reach[0].iter_rows():
            span = self._cases.spans.spans[number]
            assert span is not None
            for allowance in self._cases.schedules.allowances[tier]:
                grant = grants[allowance.relief.grant.id] = allowance.relief.grant
                classes.setdefault(grant.id, set()).add(span.option_class.symbol)
                days.setdefault(grant.id, set()).update((first, last))
        uses = self._uses()
        return [
            {
                "grant": key,
                "circular": grant.circular or None,
                "classes": sorted(classes[key])[:MAX_CLASSES_NAMED],
                "class_count": len(classes[key]),
                "first_day": day_from(min(days[key])).isoformat(),
                "last_day": day_from(max(days[key])).isoformat(),
                **uses[key, None].figures(),
                "terms": [
                    {"term": str(t), **uses[key, t].figures()} for t in grant.terms if (key, t) in uses
                ],
            }
            for key, grant in sorted(grants.items())
        ]

    def _uses(self) -> dict[tuple[int, Term | None], _Use]:
        """The quotes under each grant, by term; under None, the grant's terms together."""
        uses: dict[tuple[int, Term | None], _Use] = {}
        for tier, widths, counts in self._widths[0].group_by("tier").agg("width", "count").iter_rows():
            for relief, allowed, standard, base in self._cases.schedules.allowances[tier]:
                both = [uses.setdefault((relief.grant.id, term), _Use()) for term in (None, relief.term)]
                # The relief that a multiple stacks on may cover a quote by itself.
                least = Decimal(1 if relief.under else 0)
                for width, count in zip(map(from_ticks, widths), counts, strict=True):
                    for use in both:
                        use.quotes += count
                        if width > standard:
                            beyond = width > allowed
                            use.needed += 0 if beyond else count
                            use.widths[width, beyond] += count
                            multiple = max(width / base, least).quantize(TICK, ROUND_CEILING)
                            use.multiples[multiple, beyond] += count
        return uses


def _covering(counts: list[tuple[Decimal, int]], quotes: int) -> Decimal | None:
    """The smallest value that covers 95% of the quotes, of which those not counted need none."""
    spare = (1 - SHARE_COVERED) * quotes
    for value, count in sorted(counts, reverse=True):
        spare -= count
        if spare < 0:
            return value
    return None
