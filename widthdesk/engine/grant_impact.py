"""What a draft circular would do to the grants that are live while it holds."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime

from widthdesk.documents.parts import WIDTHS, Document
from widthdesk.engine.active_relief import grant_end
from widthdesk.engine.diff import alike
from widthdesk.engine.facts import UNLISTED, Facts, Grant
from widthdesk.engine.resolve import Resolution, resolve
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import NoCircular
from widthdesk.values.clock import NEVER
from widthdesk.values.tiers import line_up


@dataclass
class Classes:
    """The classes in one row of a draft's review."""

    symbols: list[str]

    @property
    def unlisted_too(self) -> bool:
        return UNLISTED in self.symbols

    @property
    def listed(self) -> list[str]:
        return [symbol for symbol in self.symbols if symbol != UNLISTED]


def _days_to_compare(before: Rulebook, after: Rulebook, document: Document) -> list[date]:
    """Those on which something starts under the draft, or under the version that it corrects."""
    days = set()
    for book in (before, after):
        if in_force := book.editions.latest.chains[document.chain].by_number.get(document.number):
            start = in_force.document.effective
            days |= {start, *(day for day in in_force.change_days if start < day <= in_force.last_day)}
    return sorted(days)


VOIDED, CORRECTED, OVERTAKEN, PARTLY, GOES_ON = "voided", "corrected", "overtaken", "partly", "goes_on"
_ORDER = [VOIDED, CORRECTED, OVERTAKEN, PARTLY, GOES_ON]
MOST_GRANTS = 200


@dataclass
class GrantImpact(Classes):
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
    """The impact on the newest grants, and how many older ones were left out."""
    impacts = list(_voided(before, facts))
    in_force = after.editions.latest.chains[WIDTHS].by_number.get(document.number)
    if in_force is None or not document.is_standing:
        return impacts, 0
    clock, start = before.clock, in_force.starts_at
    end = clock.end_of(in_force.last_day) if in_force.last_day < date.max else NEVER
    # What is withdrawn, replaced or over by now is not live, though it ran on the draft's first day.
    first = max(start, now)
    live = [
        (grant, ends)
        for grant in before.own_grants()
        if grant.starts_at < end and (ends := _covered(after, grant, max(first, grant.starts_at)))
    ]
    days, bare = _days_to_compare(before, after, document), (before.without_relief(), after.without_relief())
    for grant, ends in live[-MOST_GRANTS:]:
        moments = sorted({max(clock.start_of(day), start, grant.starts_at) for day in days})
        outcome_of: dict[str, tuple[str, date]] = {}
        for group in alike(*bare, ends, start, end):
            longest = max(group, key=ends.__getitem__)
            outcomes = [(_outcome(before, after, grant, longest, at), clock.day_of(at)) for at in moments]
            outcome_of |= dict.fromkeys(group, min(outcomes, key=lambda each: _ORDER.index(each[0])))
        impacts += _grouped(after, grant, ends, outcome_of)
    return sorted(impacts, key=lambda impact: _ORDER.index(impact.outcome)), max(0, len(live) - MOST_GRANTS)


def _voided(before: Rulebook, facts: Facts) -> Iterator[GrantImpact]:
    again = {symbol for grant in facts.grants for symbol in grant.classes or [UNLISTED]}
    for grant in voided_grants(before, facts):
        ends, day = _covered(before, grant, grant.starts_at), before.clock.day_of(grant.starts_at)
        outcome_of = {each: (CORRECTED if again & {each, UNLISTED} else VOIDED, day) for each in ends}
        yield from _grouped(before, grant, ends, outcome_of)


def _grouped(
    book: Rulebook, grant: Grant, ends: dict[str, datetime], outcome_of: dict[str, tuple[str, date]]
) -> Iterator[GrantImpact]:
    """One row for the classes that have the same outcome and the same end."""
    period_end = book.calendar.period_end(grant.through)
    found = defaultdict(list)
    for symbol, (outcome, day) in outcome_of.items():
        found[outcome, day, ends[symbol] if ends[symbol] < period_end else None].append(symbol)
    for (outcome, day, cut_short_at), symbols in found.items():
        withdrawn = book.left_out_of(grant) - ends.keys() if UNLISTED in symbols else ()
        yield GrantImpact(sorted(symbols), grant, outcome, day, cut_short_at, sorted(withdrawn))


def _covered(book: Rulebook, grant: Grant, at: datetime) -> dict[str, datetime]:
    """The classes that the grant covers at the moment, each with its end."""
    edition, symbols = book.editions.latest, grant.classes
    if grant_end(book, edition, grant, UNLISTED, NEVER) <= at:
        return {}
    if not symbols:
        symbols = tuple(
            sorted(
                {
                    UNLISTED,
                    *book.classes,
                    *book.classes_of(edition.named(), book.clock.day_of(at)),
                    *book.left_out_of(grant),
                }
            )
        )
    ends = {symbol: grant_end(book, edition, grant, symbol, NEVER) for symbol in symbols}
    return {symbol: end for symbol, end in ends.items() if at < end}


def _outcome(before: Rulebook, after: Rulebook, grant: Grant, symbol: str, at: datetime) -> str:
    """What the draft does to a grant: it overtakes it where that is wider than the table now,
    and then not.
    """
    lost = kept = False
    cases = [(phase, leaps) for term in grant.terms for phase in term.phases for leaps in (False, True)]
    for phase, leaps in dict.fromkeys(cases):
        try:
            old, new = (
                _only(grant, resolve(b, symbol, at, NEVER, phase, leaps, False)) for b in (before, after)
            )
        except NoCircular:
            continue
        tables = [table for case in (old, new) for table in (case.base_limit.tiers(), case.table())]
        for _, (old_base, old_width, new_base, new_width) in line_up(tables):
            was_wider, is_wider = old_width > old_base, new_width > new_base
            lost, kept = lost or (was_wider and not is_wider), kept or is_wider
    return GOES_ON if not lost else PARTLY if kept else OVERTAKEN


def _only(grant: Grant, case: Resolution) -> Resolution:
    return case.with_only(relief for relief in case.reliefs if relief.grant.id == grant.id)


def voided_grants(book: Rulebook, facts: Facts) -> list[Grant]:
    """The grants on file that a circular's facts withdraw."""
    return [book.grants_by_id[each.grant_id] for each in facts.withdrawals if each.taken_from is None]
