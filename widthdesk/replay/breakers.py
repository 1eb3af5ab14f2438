"""The facts that record, rescind and undo breakers. A class and a trigger name a breaker."""

from collections.abc import Collection, Iterable
from datetime import datetime

from widthdesk.engine.active_relief import rescinded_from
from widthdesk.engine.facts import Breaker, Facts, Rescission
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER


def breaker_facts(
    book: Rulebook,
    triggers: Iterable[tuple[str, datetime]],
    rescissions: Iterable[tuple[str, datetime, datetime]],
    now: datetime,
) -> Facts:
    """New breakers, with ids below zero, and the ends of breakers. Any that is on file is left out."""
    new = {}
    for index, (symbol, triggered_at) in enumerate(triggers, 1):
        if all(each.id in book.rescissions for each in _on_file(book, symbol, triggered_at)):
            new[symbol, triggered_at] = Breaker(-index, symbol, triggered_at, now)
    ends = []
    for symbol, triggered_at, at in rescissions:
        breakers = _on_file(book, symbol, triggered_at)
        if (symbol, triggered_at) in new:
            breakers.append(new[symbol, triggered_at])
        ends += _ending(book, breakers, max(at, triggered_at), now)
    return Facts(breakers=list(new.values()), rescissions=ends)


def reconcile_breakers(
    book: Rulebook, triggers: Iterable[tuple[str, datetime]], undone: Collection[datetime], now: datetime
) -> Facts:
    """The facts that leave these breakers as they would be without what was recorded at the `undone` times.

    Rows are only added, so a breaker that must run longer is recorded again.
    """
    facts = Facts()
    for symbol, triggered_at in sorted(triggers):
        breakers = _on_file(book, symbol, triggered_at)
        wanted_end = _replay(book, breakers, undone) or triggered_at
        stored_end = max((_rescinded_at(book, each) for each in breakers), default=triggered_at)
        if stored_end < wanted_end:
            again = Breaker(-1 - len(facts.breakers), symbol, triggered_at, now)
            facts.breakers.append(again)
            breakers.append(again)
        facts.rescissions += _ending(book, breakers, wanted_end, now)
    return facts


def _replay(book: Rulebook, breakers: list[Breaker], undone: Collection[datetime]) -> datetime | None:
    """From when people have rescinded one breaker, given its rows: NEVER, or None if nobody recorded it.

    Recording it again starts afresh, so only the rescissions since then count.
    """
    recordings = [each.recorded_at for each in breakers if each.recorded_at not in undone]
    if not recordings:
        return None
    end = NEVER
    for breaker in breakers:
        for rescission in book.rescissions.get(breaker.id, ()):
            if rescission.recorded_at >= max(recordings) and rescission.recorded_at not in undone:
                end = min(end, rescission.at)
    return end


def _ending(book: Rulebook, breakers: list[Breaker], at: datetime, now: datetime) -> list[Rescission]:
    """A rescission for each of the breakers that is not rescinded by `at` already."""
    return [Rescission(each.id, at, now) for each in breakers if at < _rescinded_at(book, each)]


def _on_file(book: Rulebook, symbol: str, at: datetime) -> list[Breaker]:
    """The class's breakers that were triggered at exactly this moment."""
    if symbol not in book.breakers:
        return []
    near = book.breakers[symbol].near(at.timestamp(), at.timestamp())
    return [each for each in near if each.starts_at == at]


def _rescinded_at(book: Rulebook, breaker: Breaker) -> datetime:
    return rescinded_from(book.rescissions.get(breaker.id, ()), known_at=NEVER)
