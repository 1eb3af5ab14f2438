"""The diff of a proposal: which symbols and periods its facts can affect, and how they do."""

from collections import defaultdict
from datetime import date, datetime
from typing import NamedTuple

from widthdesk.engine.diff import Difference, Windows, diff_windows
from widthdesk.engine.facts import UNLISTED, Breaker, Facts, Grant
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import ALWAYS, NEVER, ONE_DAY
from widthdesk.values.trading_days import latest_end


class ProposalDiff(NamedTuple):
    """What some facts change on every exchange: in the tables alone, then by relief over the new tables."""

    tables: list[Difference]
    relief: list[Difference]


def diff_proposal(before: Rulebook, facts: Facts, *, breakers: bool = False) -> ProposalDiff:
    """Compares a rulebook with what the facts make of it. `breakers` is as for `diff`."""
    after = before.extended(facts)
    table_facts = Facts(classes=facts.classes, roots=facts.roots, circulars=facts.circulars)
    with_new_tables = before if table_facts == Facts() else before.extended(table_facts)
    tables, relief = [], []
    for code, new in after.by_exchange.items():
        old = before.on(code)
        tables += diff_windows(old.without_relief(), new.without_relief(), _table_windows(old, new, facts))
        relief += diff_windows(with_new_tables.on(code), new, _relief_windows(new, facts), breakers=breakers)
    return ProposalDiff(tables, relief)


def circular_start(before: Rulebook, after: Rulebook, number: str) -> datetime:
    """When a circular starts to hold, in whichever rulebook that is earlier. NEVER if it holds in neither."""
    circulars = [*before.editions.latest.circulars, *after.editions.latest.circulars]
    return min((each.starts_at for each in circulars if each.number == number), default=NEVER)


def _table_windows(before: Rulebook, after: Rulebook, facts: Facts) -> Windows:
    windows: Windows = defaultdict(set)
    documents = [each.document for each in facts.circulars if each.document.exchange == after.exchange.code]
    start = min((circular_start(before, after, each.number) for each in documents), default=NEVER)
    if start < NEVER:
        named = before.editions.latest.named() | after.editions.latest.named()
        windows[start, NEVER] = {UNLISTED, *after.classes, *named}
    listings = [(each.symbol, each.starts) for each in facts.classes]
    roots = [(each.root, each.starts) for each in facts.roots]
    for symbol, day in listings + roots:
        start = after.clock.start_of(day) if day > date.min else ALWAYS
        windows[start, NEVER].add(symbol)
    return windows


def _relief_windows(after: Rulebook, facts: Facts) -> Windows:
    windows: Windows = defaultdict(set)
    clock, calendar = after.clock, after.calendar

    def every_symbol() -> set[str]:
        return {UNLISTED, *after.symbols(NEVER)}

    def add_grant(grant: Grant, since: datetime, classes: frozenset[str]) -> None:
        start = max(since, grant.starts_at)
        end = latest_end(grant.through, clock)
        if after.exchange.code in grant.exchanges and start < end:
            windows[start, end].update(classes or grant.classes or every_symbol())

    for grant in facts.grants:
        add_grant(grant, since=ALWAYS, classes=frozenset())
    new_ids = {grant.id for grant in facts.grants}
    for withdrawal in facts.withdrawals:
        if withdrawal.grant_id not in new_ids:
            add_grant(after.grants_by_id[withdrawal.grant_id], withdrawal.at, withdrawal.classes)
    for breaker in [*facts.breakers, *_rescinded_breakers(after, facts)]:
        day = clock.day_of(breaker.starts_at)
        windows[clock.start_of(day), calendar.breaker_end(day)].add(breaker.symbol)
    for closure in facts.closures:
        # It moves the end of a cycle or of a breaker, at most to the trading day before or after it.
        first_day = calendar.previous_trading_day(closure.day) + ONE_DAY
        windows[clock.start_of(first_day), calendar.breaker_end(closure.day)].update(every_symbol())
    return windows


def _rescinded_breakers(book: Rulebook, facts: Facts) -> list[Breaker]:
    ids = {each.breaker_id for each in facts.rescissions}
    if not ids:
        return []
    return [breaker for periods in book.breakers.values() for breaker in periods.items if breaker.id in ids]
