"""What a draft circular changes, in words, for its review."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from functools import partial
from typing import NamedTuple

from widthdesk.documents.parts import BANDS, WIDTH, CircularTable, Document, row_name
from widthdesk.engine.diff import COVERS, Case, Difference, cases_of
from widthdesk.engine.facts import Facts
from widthdesk.engine.grant_impact import GrantImpact, ReviewRow, grant_impacts
from widthdesk.engine.proposal_diff import circular_start, diff_proposal
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.summary import Group, Summary
from widthdesk.values.clock import NEVER
from widthdesk.values.exchanges import Exchange
from widthdesk.values.money import plain
from widthdesk.values.terms import ALL_PHASES, BAND_TABLES, SCOPE_NAMES

# Pairs of a label, such as “Opening, LEAPS”, and its changes in words.
Lines = tuple[tuple[str, str], ...]


@dataclass
class WidthChange(ReviewRow):
    """Classes whose limits change alike, from one moment until another or, with None, for good."""

    starts_at: datetime
    ends_at: datetime | None
    lines: Lines
    exchange: Exchange

    @property
    def day(self) -> date:
        return self.exchange.clock.day_of(self.starts_at)


class DraftImpact(NamedTuple):
    """What a draft changes: in the tables, through its relief, and for the grants on file."""

    table_changes: list[WidthChange]
    relief_changes: list[WidthChange]
    # Each withdrawal that a correction keeps: the id of its grant, and the withdrawal in words.
    kept_withdrawals: list[tuple[int, str]]
    concerns_relief: bool
    grants: list[GrantImpact]
    grants_left_out: int


def draft_impact(before: Rulebook, document: Document, facts: Facts, now: datetime) -> DraftImpact:
    before = before.on(document.exchange)
    after = before.extended(facts)
    differences = diff_proposal(before, facts)
    grants = [*facts.grants, *(after.grants_by_id[each.grant_id] for each in facts.withdrawals)]
    exchanges = list(dict.fromkeys(code for grant in grants for code in grant.exchanges))
    impacts, left_out = grant_impacts(before, after, document, facts, now)
    return DraftImpact(
        table_changes=_table_changes(Summary(differences.tables), before, after, document),
        relief_changes=_relief_changes(Summary(differences.relief), exchanges),
        kept_withdrawals=[
            (each.taken_from, each.in_words(before.clock)) for each in facts.withdrawals if each.taken_from
        ],
        concerns_relief=document.chain != BANDS or bool(grants),
        grants=impacts,
        grants_left_out=left_out,
    )


def _table_changes(
    summary: Summary, before: Rulebook, after: Rulebook, document: Document
) -> list[WidthChange]:
    """The changes before any relief. A row with no lines says that an earlier change is over."""
    groups = summary.group_by(partial(_table_lines, document.tables.get(WIDTH)))
    if document.days:
        rows = _rows(group for group in groups if group.value)
    else:
        start = circular_start(before, after, document.number)
        end = _replaced_at(before, after, document.number)
        rows = _rows((each for each in groups if each.value or start < each.starts_at < end), with_ends=False)
    for row in rows:
        # A root that changes just as its class does goes without saying.
        classes = {symbol: after.class_on(symbol, row.day).symbol for symbol in row.symbols}
        row.symbols = [symbol for symbol, owner in classes.items() if owner == symbol or owner not in classes]
    return rows


def _replaced_at(before: Rulebook, after: Rulebook, number: str) -> datetime:
    """When a circular's successor starts, in whichever rulebook that is later. NEVER if it has none."""
    ends = []
    for circular in [*before.editions.latest.circulars, *after.editions.latest.circulars]:
        if circular.number == number:
            successor = circular.successor
            ends.append(after.clock.start_of(successor.effective) if successor else NEVER)
    return max(ends, default=NEVER)


def _relief_changes(summary: Summary, exchanges: list[str]) -> list[WidthChange]:
    """The changes that the draft's relief makes over its tables, by exchange in the order given."""
    rows = _rows(group for group in summary.group_by(_relief_lines) if group.value)
    return sorted(rows, key=lambda row: exchanges.index(row.exchange.code))


def _rows(groups: Iterable[Group[Lines]], *, with_ends: bool = True) -> list[WidthChange]:
    """The groups as rows, the earliest and smallest first. Without ends, more of them share a row."""
    symbols_of: dict[tuple[datetime, datetime, Lines, Exchange], list[str]] = defaultdict(list)
    for group in groups:
        ends_at = group.ends_at if with_ends else NEVER
        symbols_of[group.starts_at, ends_at, group.value, group.exchange] += group.symbols
    rows = [
        WidthChange(
            symbols=sorted(symbols),
            starts_at=starts_at,
            ends_at=None if ends_at == NEVER else ends_at,
            lines=lines,
            exchange=exchange,
        )
        for (starts_at, ends_at, lines, exchange), symbols in symbols_of.items()
    ]
    return sorted(rows, key=lambda row: (row.starts_at, row.ends_at or NEVER, len(row.symbols), row.symbols))


def _table_lines(table: CircularTable | None, difference: Difference) -> Lines:
    """A difference in the tables, in words. Phases that share a row and change alike share their lines."""
    phases_of = defaultdict(list)
    for phase in ALL_PHASES:
        row = table.row_for(phase) if table else None
        phases_of[row, _series_lines(difference, phase) + _breaker_lines(difference, phase)].append(phase)
    lines: Lines = ()
    for (_, own_lines), phases in phases_of.items():
        lines += _prefixed(row_name(phases), own_lines)
    for band in BAND_TABLES:
        lines += _prefixed(SCOPE_NAMES[band], _series_lines(difference, band))
    return lines


def _relief_lines(difference: Difference) -> Lines:
    lines: Lines = ()
    for scope, name in SCOPE_NAMES.items():
        lines += _prefixed(name, _series_lines(difference, scope))
    return lines


def _prefixed(name: str, lines: Lines) -> Lines:
    return tuple((name + label, words) for label, words in lines)


def _series_lines(difference: Difference, scope: str) -> Lines:
    """One line where near-term series and LEAPS change alike, and else one for each that changes."""
    cases = cases_of(scope)
    near = _case_in_words(difference, cases[0])
    leaps = _case_in_words(difference, cases[-1])
    lines = [("", near)] if near == leaps else [(", near term", near), (", LEAPS", leaps)]
    return tuple((label, words) for label, words in lines if words)


def _breaker_lines(difference: Difference, phase: str) -> Lines:
    for case, _, comparison, of_breaker in difference.changes:
        if comparison and of_breaker and case == Case(WIDTH, phase):
            words = f"{plain(comparison.before)}x becomes {plain(comparison.after)}x"
            return ((", during a breaker", words),)
    return ()


def _case_in_words(difference: Difference, case: Case) -> str:
    phrases = []
    for change in difference.changes:
        if change.case != case or change.of_breaker:
            continue
        if change.comparison:
            phrases.append(change.comparison.in_words())
        elif change.direction == COVERS:
            phrases.append("covered for the first time")
        else:
            phrases.append("no longer covered by any circular")
    return "; ".join(phrases)
