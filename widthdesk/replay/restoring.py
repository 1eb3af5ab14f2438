"""Finds the withdrawn classes that a proposal would bring back."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from widthdesk.engine.active_relief import grant_end, grants_during
from widthdesk.engine.facts import UNLISTED, Facts, Grant
from widthdesk.engine.rulebook import EVERY_CLASS, Rulebook
from widthdesk.replay.changes import Approval
from widthdesk.replay.log import ChangeLog
from widthdesk.values.clock import INSTANT, NEVER
from widthdesk.values.trading_days import latest_end


def restored_classes(book: Rulebook, log: ChangeLog, facts: Facts) -> dict[int, list[str]]:
    """By the relief that they were withdrawn from, the classes that a proposal names again.

    That is, for a time that the withdrawal took, or right after it, as a renewal would.
    """
    after = book.extended(Facts(grants=facts.grants, withdrawals=facts.withdrawals))
    change = facts.changes[-1]
    restored: dict[int, dict[str, None]] = defaultdict(dict)
    for grant in facts.grants:
        if isinstance(change, Approval):
            is_its_own = grant.id == change.grant.id
        else:
            is_its_own = grant.granted_by(change.document) and not grant.part_of
        if not is_its_own:
            continue
        earlier = []
        if isinstance(change, Approval) and change.renews:
            earlier.append(book.grants_by_id[change.renews])
        # Relief for all classes is most often a stormy day's, and brings back nothing unless it renews.
        symbols = grant.classes or ((UNLISTED,) if earlier else ())
        for symbol in symbols:
            for relief in _withdrawn_from(book, after, log, grant, symbol, earlier):
                restored[relief][symbol] = None
    return {relief: list(symbols) for relief, symbols in sorted(restored.items())}


def _withdrawn_from(
    book: Rulebook, after: Rulebook, log: ChangeLog, new: Grant, symbol: str, earlier: list[Grant]
) -> Iterator[int]:
    """The relief whose withdrawal of a class a new grant would make up for."""
    for code in new.exchanges:
        exchange_book = book.on(code)
        new_end = grant_end(after, exchange_book.editions.latest, new, symbol, NEVER)
        if new_end <= new.starts_at:
            continue
        for old in [*earlier, *_ending_near(exchange_book, symbol, new.starts_at, new_end)]:
            for ending in log.endings(log.family_of(old.relief_id)):
                took_something = ending.at < min(new_end, latest_end(old.through, exchange_book.clock))
                if not (ending.families and ending.covers(symbol) and (took_something or old in earlier)):
                    continue
                is_alike = old.covers(symbol) and (old.shares_a_case_with(new) or old in earlier)
                if is_alike and not _is_back(
                    exchange_book, symbol, max(ending.at, new.starts_at), ending.recorded_at
                ):
                    yield ending.relief


def _ending_near(book: Rulebook, symbol: str, start: datetime, end: datetime) -> list[Grant]:
    """The grants whose own period overlaps this one, or ends no earlier than the trading day before it."""
    earliest = book.clock.end_of(book.calendar.previous_trading_day(book.clock.day_of(start)))
    found = []
    for name in (symbol, EVERY_CLASS):
        if name in book.grants:
            found += book.grants[name].near(earliest.timestamp(), end.timestamp())
    return found


def _is_back(book: Rulebook, symbol: str, at: datetime, withdrawn_at: datetime) -> bool:
    """Whether relief that was granted after the withdrawal has brought the class back already."""
    for grant, ends_at in grants_during(book, symbol, at - INSTANT, at, NEVER):
        is_new = book.grants_by_id[grant.relief_id].recorded_at > withdrawn_at
        expires_at = book.calendar.period_end(grant.through)
        if grant.classes and is_new and (at < ends_at or ends_at == expires_at):
            return True
    return False
