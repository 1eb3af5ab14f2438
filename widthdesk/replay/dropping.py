"""Tells the classes that a request leaves out on purpose from those that it leaves out as withdrawn."""

from datetime import datetime

from widthdesk.engine.facts import UNLISTED, Grant
from widthdesk.engine.grant_periods import grant_period
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.changes import Approval
from widthdesk.replay.log import ChangeLog
from widthdesk.values.clock import INSTANT, NEVER


def dropped_classes(
    book: Rulebook, log: ChangeLog, approval: Approval, edited_at: datetime
) -> frozenset[str]:
    """The classes that an amendment or a renewal could have kept when it was last edited, and doesn't."""
    family = approval.renews or approval.family
    old = _latest_member(book, log, family, edited_at)
    if not old.classes:
        return (
            frozenset([UNLISTED]) if approval.classes else approval.grant.except_classes - old.except_classes
        )

    left_out = {
        symbol for symbol in grant_period(book, old, edited_at).classes if not approval.covers(symbol)
    }
    for known_at in (approval.written_at - INSTANT, edited_at):
        period = grant_period(book, _latest_member(book, log, family, known_at), known_at)
        for symbol in left_out.intersection(period.classes):
            withdrawn_at = period.withdrawn_from(symbol)
            # A renewal also leaves out a class whose withdrawal lies ahead.
            if withdrawn_at <= max(known_at, approval.written_at) or (
                approval.renews and withdrawn_at < NEVER
            ):
                left_out.remove(symbol)
    return frozenset(left_out)


def _latest_member(book: Rulebook, log: ChangeLog, family: int, known_at: datetime) -> Grant:
    amendments = [each.grant for each in log.amendments[family] if each.recorded_at <= known_at]
    return amendments[-1] if amendments else book.grants_by_id[family]
