"""What a draft circular would do to the grants on file: void, correct or overtake them."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime

from widthdesk.documents.parts import WIDTH, WIDTHS, Document
from widthdesk.engine.active_relief import grant_end
from widthdesk.engine.diff import Difference, Limit, diff
from widthdesk.engine.facts import UNLISTED, Facts, Grant
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.summary import Summary
from widthdesk.values.clock import NEVER
from widthdesk.values.comparison import SAME, WIDENS, Comparison, compare_limits, side_by_side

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
    impacts = _voided_impacts(before, document, facts)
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

    newest = live[-MOST_GRANTS:]
    starts = {
        max(clock.start_of(day), circular.starts_at) for day in _days_to_compare(before, after, document)
    }
    outcomes = _worst_outcomes(before, after, newest, starts)
    for grant, ends in newest:
        impacts += _rows(after, grant, ends, outcomes[grant.id])
    impacts.sort(key=lambda impact: _WORST_FIRST.index(impact.outcome))
    return impacts, max(0, len(live) - MOST_GRANTS)


def _voided_impacts(before: Rulebook, document: Document, facts: Facts) -> list[GrantImpact]:
    """The impact on the grants of the version that a document corrects."""
    granted_again: set[str] = set()
    for new in facts.grants:
        granted_again.update(new.classes or [UNLISTED])
    impacts = []
    for withdrawal in facts.withdrawals:
        grant = before.grants_by_id.get(withdrawal.grant_id)
        if grant is None or not grant.granted_by(document) or withdrawal.at > grant.starts_at:
            continue
        ends = _covered_classes(before, grant, grant.starts_at)
        if withdrawal.classes:
            ends = {symbol: end for symbol, end in ends.items() if symbol in withdrawal.classes}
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
    before: Rulebook, after: Rulebook, live: list[tuple[Grant, Ends]], starts: set[datetime]
) -> dict[int, Outcomes]:
    """By grant: each class's worst outcome, from the first day on which it has it.

    A grant is judged at each of the `starts`, or at its own start if that is later.
    """
    worst: dict[int, Outcomes] = {}
    judged_at: dict[datetime, dict[int, Ends]] = defaultdict(dict)
    for grant, ends in live:
        moments = {max(start, grant.starts_at) for start in starts}
        worst[grant.id] = dict.fromkeys(ends, (GOES_ON, before.clock.day_of(min(moments))))
        for at in moments:
            judged_at[at][grant.id] = ends

    for at, ends_of in sorted(judged_at.items()):
        symbols = {symbol for ends in ends_of.values() for symbol in ends}
        summary = Summary(diff(before, after, sorted(symbols), at, at))
        for group in summary.group_by(_outcomes):
            for grant_id, outcome in group.value:
                if grant_id in ends_of:
                    _keep_worst(worst[grant_id], group.symbols, outcome, before.clock.day_of(at))
    return worst


def _keep_worst(outcomes: Outcomes, symbols: list[str], outcome: str, day: date) -> None:
    for symbol in outcomes.keys() & symbols:
        so_far, _ = outcomes[symbol]
        if _WORST_FIRST.index(outcome) < _WORST_FIRST.index(so_far):
            outcomes[symbol] = (outcome, day)


def _outcomes(difference: Difference) -> tuple[tuple[int, str], ...]:
    """The id and outcome of each grant that is somewhere wider than the old table, but not than the new."""
    lost, kept = set(), set()
    for case, new in difference.after.items():
        old = difference.before.get(case)
        if old is None or case.table != WIDTH:
            continue
        for grant_id in {relief.grant.id for relief in new.resolution.reliefs}:
            over_new = _over_table(new, grant_id)
            directions = {each.direction for each in over_new}
            if WIDENS in directions:
                kept.add(grant_id)
            if SAME in directions:
                rows = side_by_side([_over_table(old, grant_id), over_new])
                if any(was.direction == WIDENS and now.direction == SAME for _, (was, now) in rows):
                    lost.add(grant_id)
    return tuple((grant_id, PARTLY if grant_id in kept else OVERTAKEN) for grant_id in sorted(lost))


def _over_table(limit: Limit, grant_id: int) -> tuple[Comparison, ...]:
    """Compares the circular's table with what one grant alone makes of it."""
    return compare_limits(limit.scale_with([]), limit.scale_with(limit.reliefs_of(grant_id)))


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
