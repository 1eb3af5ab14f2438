"""What a draft would do to the grants that are live while it holds."""

from dataclasses import dataclass, replace
from datetime import date, datetime

from circulars.clock import NEVER, day_of, start_of
from circulars.document.parts import WIDTHS, Document
from circulars.tiers import common_tiers
from lookup.drafts.impact import UNLISTED, alike_classes, days_to_compare
from lookup.engine.edition import NoCircular
from lookup.engine.facts import Grant
from lookup.engine.resolve import Resolution, resolve
from lookup.engine.rulebook import Rulebook
from lookup.engine.temporary import grant_end

VOIDED, OVERTAKEN, PARTLY, GOES_ON = "voided", "overtaken", "partly", "goes_on"
_ORDER = [VOIDED, OVERTAKEN, PARTLY, GOES_ON]
MOST_GRANTS = 200


@dataclass
class Fate:
    """Of a grant for some of its classes, from `day`."""

    grant: Grant
    outcome: str
    symbols: list[str]
    day: date

    @property
    def listed(self) -> list[str]:
        return [symbol for symbol in self.symbols if symbol != UNLISTED]


def grant_fates(before: Rulebook, after: Rulebook, document: Document) -> tuple[list[Fate], int]:
    """The fates of the newest grants, and how many older ones were left out."""
    in_force = after.editions.latest.chains[WIDTHS].by_number.get(document.number)
    if in_force is None:
        return [], 0
    start = start_of(document.effective)
    end = start_of(in_force.successor.effective) if in_force.successor else NEVER
    voided = [
        g
        for g in before.grants_by_id.values()
        if _runs(before, g, g.starts_at) and not _runs(after, g, g.starts_at)
    ]
    live = [
        g
        for g in before.grants_by_id.values()
        if g.starts_at < end and _runs(after, g, max(start, g.starts_at))
    ]
    fates = [Fate(grant, VOIDED, list(grant.classes), day_of(grant.starts_at)) for grant in voided]
    days = days_to_compare(before, after, document)
    for grant in live[-MOST_GRANTS:]:
        moments = sorted({max(start_of(day), start, grant.starts_at) for day in days})
        found: dict[tuple[str, date], list[str]] = {}
        for _, alike in alike_classes([before, after], WIDTHS, day_of(moments[0]), list(grant.classes)):
            if symbols := [symbol for symbol in alike if _runs(after, grant, moments[0], symbol)]:
                outcomes = [(_outcome(before, after, grant, symbols[0], at), day_of(at)) for at in moments]
                found.setdefault(min(outcomes, key=lambda each: _ORDER.index(each[0])), []).extend(symbols)
        fates += (Fate(grant, outcome, sorted(symbols), day) for (outcome, day), symbols in found.items())
    return sorted(fates, key=lambda fate: _ORDER.index(fate.outcome)), max(0, len(live) - MOST_GRANTS)


def _runs(book: Rulebook, grant: Grant, at: datetime, symbol: str | None = None) -> bool:
    symbols = [symbol] if symbol else grant.classes or [UNLISTED]
    return any(grant_end(book, book.editions.latest, grant, each, NEVER) > at for each in symbols)


def _outcome(before: Rulebook, after: Rulebook, grant: Grant, symbol: str, at: datetime) -> str:
    """Overtaken where the grant is wider than the table now, and would not be under the draft."""
    lost = kept = False
    cases = [(phase, leaps) for term in grant.terms for phase in term.phases for leaps in (False, True)]
    for phase, leaps in dict.fromkeys(cases):
        try:
            old, new = (
                _only(grant, resolve(b, symbol, at, NEVER, phase, leaps, False)) for b in (before, after)
            )
        except NoCircular:
            continue
        tables = [table for case in (old, new) for table in (case.table(), case.standard.tiers())]
        for bids in common_tiers(tables):
            was_wider, is_wider = (case.limit(bids.first_bid)[1] is not None for case in (old, new))
            lost, kept = lost or (was_wider and not is_wider), kept or is_wider
    return GOES_ON if not lost else PARTLY if kept else OVERTAKEN


def _only(grant: Grant, case: Resolution) -> Resolution:
    return replace(case, reliefs=[relief for relief in case.reliefs if relief.grant.id == grant.id])
