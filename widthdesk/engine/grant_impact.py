"""What a draft circular would do to the grants on file: void, correct or overtake them."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime
from functools import partial

from widthdesk.documents.parts import WIDTH, WIDTHS, Document
from widthdesk.engine.active_relief import grant_end
from widthdesk.engine.diff import Difference, Limit, diff
from widthdesk.engine.facts import UNLISTED, Facts, Grant
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.summary import Summary
from widthdesk.values.clock import NEVER
from widthdesk.values.comparison import WIDENS, Comparison, compare_limits, side_by_side

VOIDED, CORRECTED, OVERTAKEN, PARTLY, GOES_ON = "voided", "corrected", "overtaken", "partly", "goes_on"
_WORST_FIRST = [VOIDED, CORRECTED, OVERTAKEN, PARTLY, GOES_ON]
MOST_GRANTS = 200

# By class: when a grant stops covering it.
Ends = dict[str, datetime]
# By class: a grant's outcome, and the day from which it holds.
Outcomes = dict[str, tuple[str, date]]


@dataclass
class ReviewRow:
    """The classes in one row of a draft's review."""

    symbols: list[str]

    @property
    def unlisted_too(self) -> bool:
        return UNLISTED in self.symbols

    @property
    def listed(self) -> list[str]:
        return [symbol for symbol in self.symbols if symbol != UNLISTED]


@dataclass
class GrantImpact(ReviewRow):
    """What the draft does to a grant, for some of its classes, from `day`.

    `cut_short_at` is when a withdrawal or an amendment ends it for them. `excepted` has the classes that a
    grant for all no longer covers.
    """

    grant: Grant
    outcome: str
    day: date
    cut_short_at: datetime | None
    excepted: list[str]


def grant_impacts(
    before: Rulebook, after: Rulebook, document: Document, facts: Facts, now: datetime
) -> tuple[list[GrantImpact], int]:
    """The impact on the voided grants and the newest live ones, and how many older ones were left out."""
    impacts = _voided_impacts(before, facts)
    circular = after.editions.latest.chains[WIDTHS].by_number.get(document.number)
    if circular is None or not document.is_standing:
        return impacts, 0
    clock = before.clock
    end = clock.end_of(circular.last_day) if circular.last_day < date.max else NEVER
    live = []
    for grant in before.own_grants():
        if grant.starts_at < end:
            # What is withdrawn, replaced or over by now is not live, though it ran on the draft's first day.
            ends = _covered_classes(after, grant, max(circular.starts_at, now, grant.starts_at))
            if ends:
                live.append((grant, ends))

    days = _days_to_compare(before, after, document)
    for grant, ends in live[-MOST_GRANTS:]:
        moments = {max(clock.start_of(day), circular.starts_at, grant.starts_at) for day in days}
        outcomes = _worst_outcomes(before, after, grant, list(ends), sorted(moments))
        impacts += _rows(after, grant, ends, outcomes)
    impacts.sort(key=lambda impact: _WORST_FIRST.index(impact.outcome))
    return impacts, max(0, len(live) - MOST_GRANTS)


def voided_grants(book: Rulebook, facts: Facts) -> list[Grant]:
    """The grants on file that a circular's facts withdraw."""
    return [book.grants_by_id[each.grant_id] for each in facts.withdrawals if each.taken_from is None]


def _voided_impacts(before: Rulebook, facts: Facts) -> list[GrantImpact]:
    granted_again: set[str] = set()
    for grant in facts.grants:
        granted_again.update(grant.classes or [UNLISTED])
    impacts = []
    for grant in voided_grants(before, facts):
        ends = _covered_classes(before, grant, grant.starts_at)
        day = before.clock.day_of(grant.starts_at)
        outcomes = {}
        for symbol in ends:
            corrected = symbol in granted_again or UNLISTED in granted_again
            outcomes[symbol] = (CORRECTED if corrected else VOIDED, day)
        impacts += _rows(before, grant, ends, outcomes)
    return impacts


def _days_to_compare(before: Rulebook, after: Rulebook, document: Document) -> set[date]:
    """The days on which something starts under the draft, or under the version that it corrects."""
    days = set()
    for book in (before, after):
        circular = book.editions.latest.chains[document.chain].by_number.get(document.number)
        if circular:
            first_day = circular.document.effective
            days.add(first_day)
            days.update(day for day in circular.change_days if first_day < day <= circular.last_day)
    return days


def _covered_classes(book: Rulebook, grant: Grant, at: datetime) -> Ends:
    """The classes that the grant covers at the moment, each with its end."""
    edition = book.editions.latest
    if grant_end(book, edition, grant, UNLISTED, NEVER) <= at:
        return {}
    symbols = list(grant.classes)
    if not symbols:
        named = book.classes_of(edition.named(), book.clock.day_of(at))
        symbols = sorted({UNLISTED, *book.classes, *named, *book.left_out_of(grant)})
    ends = {symbol: grant_end(book, edition, grant, symbol, NEVER) for symbol in symbols}
    return {symbol: end for symbol, end in ends.items() if at < end}


def _worst_outcomes(
    before: Rulebook, after: Rulebook, grant: Grant, symbols: list[str], moments: list[datetime]
) -> Outcomes:
    """Each class's worst outcome at any of the moments, from the first day on which it has it."""
    differences = []
    for at in moments:
        differences += diff(before, after, symbols, at, at)
    groups = Summary(differences).group_by(partial(_outcome, grant))
    outcomes: Outcomes = {}
    for group in sorted(groups, key=lambda group: (_WORST_FIRST.index(group.value), group.starts_at)):
        day = before.clock.day_of(group.starts_at)
        for symbol in group.symbols:
            outcomes.setdefault(symbol, (group.value, day))
    return outcomes


def _outcome(grant: Grant, difference: Difference) -> str:
    """Whether the grant, where it is wider than the old table, is also wider than the new one."""
    lost = kept = False
    for case, new in difference.after.items():
        old = difference.before.get(case)
        if old is None or case.table != WIDTH or not new.reliefs_of(grant.id):
            continue
        for _, (over_old, over_new) in side_by_side([_over_table(grant, old), _over_table(grant, new)]):
            if over_new.direction == WIDENS:
                kept = True
            elif over_old.direction == WIDENS:
                lost = True
    if not lost:
        return GOES_ON
    return PARTLY if kept else OVERTAKEN


def _over_table(grant: Grant, limit: Limit) -> tuple[Comparison, ...]:
    """Compares the circular's table with what this grant alone makes of it."""
    return compare_limits(limit.tiers_with([]), limit.tiers_with(limit.reliefs_of(grant.id)))


def _rows(book: Rulebook, grant: Grant, ends: Ends, outcomes: Outcomes) -> list[GrantImpact]:
    """One row for the classes that have the same outcome and the same end."""
    period_end = book.calendar.period_end(grant.through)
    symbols_of = defaultdict(list)
    for symbol, end in ends.items():
        outcome, day = outcomes[symbol]
        cut_short_at = end if end < period_end else None
        symbols_of[outcome, day, cut_short_at].append(symbol)
    left_out = sorted(book.left_out_of(grant) - ends.keys())
    return [
        GrantImpact(
            symbols=sorted(symbols),
            grant=grant,
            outcome=outcome,
            day=day,
            cut_short_at=cut_short_at,
            excepted=left_out if UNLISTED in symbols else [],
        )
        for (outcome, day, cut_short_at), symbols in symbols_of.items()
    ]
