"""The diff in words, for the review of a draft circular."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import partial
from typing import Any

from widthdesk.documents.compare.cells import difference_in_words, differences
from widthdesk.documents.parts import (
    BANDS,
    WIDTH,
    CircularTable,
    Document,
    row_name,
)
from widthdesk.engine.diff import Case, Difference, cases_of, diff
from widthdesk.engine.facts import UNLISTED, Facts, Grant
from widthdesk.engine.grant_impact import Classes, grant_impacts, voided_grants
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER
from widthdesk.values.exchanges import Exchange
from widthdesk.values.money import plain
from widthdesk.values.terms import ALL_PHASES, BAND_TABLES, SCOPE_NAMES
from widthdesk.values.trading_days import latest_end

# Each case, such as a row, with its changes in words.
Lines = tuple[tuple[str, str], ...]


@dataclass
class WidthChange(Classes):
    """Classes whose limits change alike, from one moment until another or, with None, for good."""

    starts_at: datetime
    ends_at: datetime | None
    lines: Lines
    exchange: Exchange

    @property
    def day(self) -> date:
        return self.exchange.clock.day_of(self.starts_at)


def draft_impact(before: Rulebook, document: Document, facts: Facts, now: datetime) -> dict[str, Any]:
    """What the draft's facts change: in the tables, through its relief, and for the live grants."""
    before = before.on(document.exchange)
    tables_alone, after = before.extended(Facts(circulars=facts.circulars)), before.extended(facts)
    fates, left_out = grant_impacts(before, after, document, facts, now)
    grants = [*facts.grants, *voided_grants(before, facts)]
    codes = dict.fromkeys(code for grant in grants for code in grant.exchanges)
    return {
        "changes": _table_changes(before.without_relief(), after.without_relief(), document),
        "relief_changes": [
            change
            for code in codes
            for change in _relief_changes(tables_alone.on(code), after.on(code), grants)
        ],
        "kept": [(w.taken_from, w.in_words(before.clock)) for w in facts.withdrawals if w.taken_from],
        "has_relief": document.chain != BANDS or bool(grants),
        "fates": fates,
        "left_out": left_out,
    }


def _table_changes(before: Rulebook, after: Rulebook, document: Document) -> list[WidthChange]:
    """The changes before any relief. One with no lines says that an earlier one is over."""
    if not document.tables:
        return []
    chains = [book.editions.latest.chains[document.chain] for book in (before, after)]
    versions = [chain.by_number[document.number] for chain in chains if document.number in chain.by_number]
    start = min((version.starts_at for version in versions), default=NEVER)
    ends = (after.clock.start_of(each.successor.effective) if each.successor else NEVER for each in versions)
    last = max(ends, default=NEVER)
    symbols = sorted(
        {UNLISTED, *before.classes, *before.editions.latest.named(), *after.editions.latest.named()}
    )
    spans = diff(before, after, symbols, start, NEVER) if versions else []
    runs = _runs(spans, partial(_table_lines, document.tables.get(WIDTH)), after.exchange)
    if document.days:
        changes = _joined(run for run in runs if run.lines)
    else:
        changes = _joined(
            replace(run, ends_at=None) for run in runs if run.lines or start < run.starts_at < last
        )
    for change in changes:
        # A root that changes just as its class does goes without saying.
        classes = {symbol: after.class_on(symbol, change.day).symbol for symbol in change.symbols}
        change.symbols = [each for each, owner in classes.items() if owner == each or owner not in classes]
    return changes


def _relief_changes(before: Rulebook, after: Rulebook, grants: list[Grant]) -> list[WidthChange]:
    """The two rulebooks differ only in these grants."""
    start = min(grant.starts_at for grant in grants)
    end = max(latest_end(grant.through, after.clock) for grant in grants)
    symbols = {symbol for grant in grants for symbol in grant.classes}
    if not all(grant.classes for grant in grants):
        symbols = {UNLISTED, *after.symbols(NEVER)}
    runs = _runs(diff(before, after, sorted(symbols), start, end), _relief_lines, after.exchange)
    return _joined(run for run in runs if run.lines)


def _runs(
    spans: list[Difference], in_words: Callable[[Difference], Lines], exchange: Exchange
) -> list[WidthChange]:
    """Words each span, and joins it to the one before it if the words are the same."""
    runs: list[WidthChange] = []
    for span in spans:
        lines, ends_at = in_words(span), None if span.ends_at == NEVER else span.ends_at
        if runs and runs[-1].symbols is span.symbols and runs[-1].lines == lines:
            runs[-1].ends_at = ends_at
        else:
            runs.append(WidthChange(span.symbols, span.starts_at, ends_at, lines, exchange))
    return runs


def _joined(runs: Iterable[WidthChange]) -> list[WidthChange]:
    """One row for the classes with the same words at the same time. The earliest and smallest come first."""
    found: dict[tuple[datetime, datetime | None, Lines, Exchange], list[str]] = defaultdict(list)
    for run in runs:
        found[run.starts_at, run.ends_at, run.lines, run.exchange] += run.symbols
    changes = (WidthChange(sorted(symbols), *key) for key, symbols in found.items())
    return sorted(
        changes, key=lambda change: (change.starts_at, change.ends_at or NEVER, len(change.symbols))
    )


def _table_lines(table: CircularTable | None, span: Difference) -> Lines:
    """The phases of one of the draft's rows stand together, unless they change differently."""
    phases = defaultdict(list)
    for phase in ALL_PHASES:
        old, new = (limits.get(Case(WIDTH, phase)) for limits in (span.before, span.after))
        lines = _by_series(span, phase)
        if old and new and old.breaker != new.breaker:
            lines += ((", during a breaker", f"{plain(old.breaker)}x becomes {plain(new.breaker)}x"),)
        phases[table and table.row_for(phase), lines].append(phase)
    named = [(row_name(group), lines) for (_, lines), group in phases.items()]
    return _labelled([*named, *((SCOPE_NAMES[kind], _by_series(span, kind)) for kind in BAND_TABLES)])


def _relief_lines(span: Difference) -> Lines:
    return _labelled([(name, _by_series(span, scope)) for scope, name in SCOPE_NAMES.items()])


def _labelled(named: list[tuple[str, Lines]]) -> Lines:
    return tuple((name + series, words) for name, lines in named for series, words in lines)


def _by_series(span: Difference, scope: str) -> Lines:
    """One line where near-term series and LEAPS change alike, and else one for each that changes."""
    near, leaps = (_change(span, cases_of(scope)[at]) for at in (0, -1))
    lines = [("", near)] if near == leaps else [(", near term", near), (", LEAPS", leaps)]
    return tuple(line for line in lines if line[1])


def _change(span: Difference, case: Case) -> str:
    old, new = span.before.get(case), span.after.get(case)
    if old == new:
        return ""
    if old is None or new is None:
        return "no longer covered by any circular" if old else "covered for the first time"
    return "; ".join(difference_in_words(*found) for found in differences(old.tiers, new.tiers))
