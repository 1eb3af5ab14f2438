"""The diff in words, for the review of a draft circular."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

from widthdesk.documents.compare.cells import difference_in_words, differences
from widthdesk.documents.parts import APR, OEPW, ROW_NAMES, ROW_OF_PHASE, WIDTH, WIDTHS, Document
from widthdesk.engine.diff import Case, Difference, diff
from widthdesk.engine.facts import UNLISTED, Facts, Grant
from widthdesk.engine.grant_impact import Classes, grant_impacts, voided_grants
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER, day_of, start_of
from widthdesk.values.money import plain
from widthdesk.values.terms import PHASE_NAMES, PHASES
from widthdesk.values.trading_days import latest_end

# Each case, such as a row, with its changes in words.
Lines = tuple[tuple[str, str], ...]


@dataclass
class WidthChange(Classes):
    """Classes whose limits change alike, from one moment until another or, with None, for good."""

    starts_at: datetime
    ends_at: datetime | None
    lines: Lines

    @property
    def day(self) -> date:
        return day_of(self.starts_at)


def draft_impact(before: Rulebook, document: Document, facts: Facts, now: datetime) -> dict[str, Any]:
    """What the draft's facts change: in the tables, through its relief, and for the live grants."""
    tables_alone, after = before.extended(Facts(circulars=facts.circulars)), before.extended(facts)
    fates, left_out = grant_impacts(before, after, document, facts, now)
    return {
        "changes": _table_changes(before.without_relief(), after.without_relief(), document),
        "relief_changes": _relief_changes(
            tables_alone, after, [*facts.grants, *voided_grants(before, facts)]
        ),
        "kept": [(each.taken_from, str(each)) for each in facts.withdrawals if each.taken_from],
        "has_relief": document.chain == WIDTHS,
        "fates": fates,
        "left_out": left_out,
    }


def _table_changes(before: Rulebook, after: Rulebook, document: Document) -> list[WidthChange]:
    """The changes before any relief. One with no lines says that an earlier one is over."""
    chains = [book.editions.latest.chains[document.chain] for book in (before, after)]
    versions = [chain.by_number[document.number] for chain in chains if document.number in chain.by_number]
    start = min((version.starts_at for version in versions), default=NEVER)
    last = max((start_of(v.successor.effective) if v.successor else NEVER for v in versions), default=NEVER)
    symbols = sorted(
        {UNLISTED, *before.classes, *before.editions.latest.named(), *after.editions.latest.named()}
    )
    runs = _runs(diff(before, after, symbols, start, NEVER) if versions else [], _table_lines)
    changes = _joined(replace(run, ends_at=None) for run in runs if run.lines or start < run.starts_at < last)
    for change in changes:
        # A root that changes just as its class does goes without saying.
        classes = {symbol: after.class_on(symbol, change.day).symbol for symbol in change.symbols}
        change.symbols = [each for each, owner in classes.items() if owner == each or owner not in classes]
    return changes


def _relief_changes(before: Rulebook, after: Rulebook, grants: list[Grant]) -> list[WidthChange]:
    """The two rulebooks differ only in these grants."""
    if not grants:
        return []
    start, end = min(grant.starts_at for grant in grants), max(latest_end(grant.through) for grant in grants)
    symbols = {symbol for grant in grants for symbol in grant.classes}
    if not all(grant.classes for grant in grants):
        symbols = {UNLISTED, *after.symbols(NEVER)}
    runs = _runs(diff(before, after, sorted(symbols), start, end), _relief_lines)
    return _joined(run for run in runs if run.lines)


def _runs(spans: list[Difference], in_words: Callable[[Difference], Lines]) -> list[WidthChange]:
    """Words each span, and joins it to the one before it if the words are the same."""
    runs: list[WidthChange] = []
    for span in spans:
        lines, ends_at = in_words(span), None if span.ends_at == NEVER else span.ends_at
        if runs and runs[-1].symbols is span.symbols and runs[-1].lines == lines:
            runs[-1].ends_at = ends_at
        else:
            runs.append(WidthChange(span.symbols, span.starts_at, ends_at, lines))
    return runs


def _joined(runs: Iterable[WidthChange]) -> list[WidthChange]:
    """One row for the classes with the same words at the same time. The earliest and smallest come first."""
    found: dict[tuple[datetime, datetime | None, Lines], list[str]] = defaultdict(list)
    for run in runs:
        found[run.starts_at, run.ends_at, run.lines] += run.symbols
    changes = (WidthChange(sorted(symbols), *key) for key, symbols in found.items())
    return sorted(
        changes, key=lambda change: (change.starts_at, change.ends_at or NEVER, len(change.symbols))
    )


def _table_lines(span: Difference) -> Lines:
    lines: list[tuple[str, str]] = []
    for row, phase in {row: phase for phase, row in ROW_OF_PHASE.items()}.items():
        lines += _by_series(span, phase, ROW_NAMES[row])
        old, new = (limits.get(Case(WIDTH, phase)) for limits in (span.before, span.after))
        if old and new and old.breaker != new.breaker:
            words = f"{plain(old.breaker)}x becomes {plain(new.breaker)}x"
            lines.append((f"{ROW_NAMES[row]}, during a breaker", words))
    lines += ((kind.upper(), _change(span, Case(kind))) for kind in (APR, OEPW))
    return tuple(line for line in lines if line[1])


def _relief_lines(span: Difference) -> Lines:
    return tuple(line for phase in PHASES for line in _by_series(span, phase, PHASE_NAMES[phase]))


def _by_series(span: Difference, phase: str, name: str) -> Lines:
    """One line where near-term series and LEAPS change alike, and else one for each that changes."""
    near, leaps = (_change(span, Case(WIDTH, phase, is_leaps)) for is_leaps in (False, True))
    lines = [(name, near)] if near == leaps else [(f"{name}, near term", near), (f"{name}, LEAPS", leaps)]
    return tuple(line for line in lines if line[1])


def _change(span: Difference, case: Case) -> str:
    old, new = span.before.get(case), span.after.get(case)
    if old == new:
        return ""
    if old is None or new is None:
        return "no longer covered by any circular" if old else "covered for the first time"
    return "; ".join(difference_in_words(*found) for found in differences(old.tiers, new.tiers))
