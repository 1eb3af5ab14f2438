"""Measuring how much a file's quotes needed each grant of relief.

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
from widthdesk.quotes.limits.schedules import Allowance
from widthdesk.quotes.reading import Reading
from widthdesk.quotes.seconds import seconds_text, share_text, to_millis
from widthdesk.quotes.verdicts import TOO_WIDE
from widthdesk.tablefiles import TableError
from widthdesk.values.money import TICK, money, plain
from widthdesk.values.terms import Term

SHARE_COVERED = Decimal("0.95")
MAX_CLASSES_NAMED = 20


@dataclass
class _Usage:
    """The quotes under one grant, or under one of its terms."""

    quotes: int = 0
    needed: int = 0
    # For how long all of them stood, and those that needed it. A file check doesn't know, and has 0.
    micros: int = 0
    needed_micros: int = 0
    # The quotes that are too wide with no relief, counted by size and by whether they exceed the grant too.
    widths: Counter[tuple[Decimal, bool]] = field(default_factory=Counter)
    multiples: Counter[tuple[Decimal, bool]] = field(default_factory=Counter)

    def add(self, width: Decimal, count: int, micros: int, allowance: Allowance) -> None:
        """Counts quotes of one width, in a tier where the grant gives `allowance`."""
        self.quotes += count
        self.micros += micros
        if width <= allowance.base_limit:
            return
        beyond = width > allowance.width
        if not beyond:
            self.needed += count
            self.needed_micros += micros
        # The relief that a multiple stacks on may cover a quote by itself.
        least = Decimal(1 if allowance.relief.under else 0)
        multiple = max(width / allowance.multiplied, least).quantize(TICK, ROUND_CEILING)
        self.widths[width, beyond] += count
        self.multiples[multiple, beyond] += count

    def figures(self) -> dict[str, Any]:
        """The counts, and the least multiple and width that would have covered 95% of the quotes."""
        figures: dict[str, Any] = {
            "quotes": self.quotes,
            "needed": self.needed,
            "beyond": self.widths.total() - self.needed,
            "seconds": None,
            "needed_seconds": None,
            "share_of_time": None,
        }
        if self.micros:
            figures["seconds"] = seconds_text(to_millis(self.micros))
            figures["needed_seconds"] = seconds_text(to_millis(self.needed_micros))
            figures["share_of_time"] = share_text(self.needed_micros, self.micros)
        for name, counts, as_text in (("multiple", self.multiples, plain), ("width", self.widths, money)):
            everything = [(value, count) for (value, _), count in counts.items()]
            needed = [(value, count) for (value, beyond), count in counts.items() if not beyond]
            for_needed = _covering(needed, self.needed)
            for_all = _covering(everything, self.quotes)
            figures[f"{name}_for_95"] = None if for_needed is None else as_text(for_needed)
            figures[f"{name}_for_95_of_all"] = None if for_all is None else as_text(for_all)
        return figures


class ReliefNeed:
    """Collects the widths of the quotes that are under relief, and reports on each grant."""

    def __init__(self, reading: Reading) -> None:
        self._cases = reading.cases
        self._reading = reading
        self._widths: list[pl.DataFrame] = []
        self._day_ranges: list[pl.DataFrame] = []

    def add(self, judged: pl.DataFrame) -> None:
        """Takes judged quotes, or the stretches of a report of quoting time."""
        relieved = judged["has_relief"] & (judged["verdict"] <= TOO_WIDE)
        if not relieved.any():
            return
        width = pl.col("width")
        if "underlying_width" in judged:
            # What the underlying's width lets through needs no relief, however wide it is.
            width = pl.when(width <= pl.col("underlying_width")).then(0).otherwise(width)
        count, micros = pl.lit(1, pl.Int64), pl.lit(0, pl.Int64)
        if "duration" in judged:
            count, micros = pl.col("is_new").cast(pl.Int64), pl.col("duration")
        rows = judged.select("tier", "span", "day", width=width, count=count, micros=micros)[
            relieved.arg_true()
        ]
        self._widths.append(rows.group_by("tier", "width").agg(pl.sum("count", "micros")))
        self._day_ranges.append(rows.group_by("tier", "span").agg(first=pl.min("day"), last=pl.max("day")))
        if len(self._widths) >= 16 or sum(map(len, self._widths[1:])) > self._reading.most_remembered:
            self._merge()

    def _merge(self) -> None:
        self._widths = [pl.concat(self._widths).group_by("tier", "width").sum()]
        most = self._reading.most_remembered
        if self._widths[0]["width"].n_unique() > most:
            raise TableError(
                f"The quotes under relief have more than the limit of {most:,} different "
                "widths. Check that the right columns are the bid and the ask, or split the file."
            )
        self._day_ranges = [
            pl.concat(self._day_ranges).group_by("tier", "span").agg(pl.min("first"), pl.max("last"))
        ]

    def reports(self) -> list[dict[str, Any]]:
        """A report for each grant with a term that covers some quote's class, time, phase and series."""
        if not self._widths:
            return []
        self._merge()
        grants: dict[int, Grant] = {}
        terms: dict[int, dict[Term, None]] = {}
        classes: dict[int, set[str]] = {}
        days: dict[int, set[int]] = {}
        for tier, number, first, last in self._day_ranges[0].iter_rows():
            span = self._cases.spans.spans[number]
            assert span is not None
            for allowance in self._cases.schedules.allowances[tier]:
                grant = allowance.relief.grant
                grants[grant.relief_id] = grant
                terms.setdefault(grant.relief_id, {}).update(dict.fromkeys(grant.terms))
                classes.setdefault(grant.relief_id, set()).add(span.option_class.symbol)
                days.setdefault(grant.relief_id, set()).update((first, last))
        usages = self._usages()
        return [
            {
                "grant": grant_id,
                "circular": grant.circular or None,
                "classes": sorted(classes[grant_id])[:MAX_CLASSES_NAMED],
                "class_count": len(classes[grant_id]),
                "first_day": day_from(min(days[grant_id])).isoformat(),
                "last_day": day_from(max(days[grant_id])).isoformat(),
                **usages[grant_id, None].figures(),
                "terms": [
                    {"term": str(term), **usages[grant_id, term].figures()}
                    for term in terms[grant_id]
                    if (grant_id, term) in usages
                ],
            }
            for grant_id, grant in sorted(grants.items())
        ]

    def _usages(self) -> dict[tuple[int, Term | None], _Usage]:
        """The quotes under each grant, by its id and term. The term None has all of the grant's terms."""
        usages: dict[tuple[int, Term | None], _Usage] = {}
        by_tier = self._widths[0].group_by("tier").agg("width", "count", "micros")
        for tier, widths, counts, times in by_tier.iter_rows():
            amounts = [from_ticks(width) for width in widths]
            for allowance in self._cases.schedules.allowances[tier]:
                for term in (None, allowance.relief.term):
                    usage = usages.setdefault((allowance.relief.grant.relief_id, term), _Usage())
                    for width, count, micros in zip(amounts, counts, times, strict=True):
                        usage.add(width, count, micros, allowance)
        return usages


def _covering(counts: list[tuple[Decimal, int]], quotes: int) -> Decimal | None:
    """The smallest value that covers 95% of `quotes`. Those not in `counts` are covered by any value."""
    spare = (1 - SHARE_COVERED) * quotes
    for value, count in sorted(counts, reverse=True):
        spare -= count
        if spare < 0:
            return value
    return None
