"""Keeps this process's Rulebook up to date with the database."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import datetime, timedelta
from functools import cache
from threading import Lock

from django.conf import settings
from django.db import connection
from django.utils import timezone

from core import registry
from core.changes import StillChanging, rules_are_half_written, wait_for_open_changes
from core.models import Exchange, Revision
from core.registry import Subject
from widthdesk.engine.facts import Facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values import exchanges
from widthdesk.values.trading_days import TradingCalendar

_CURRENT_REVISION = f"SELECT number, nonce FROM {Revision._meta.db_table} ORDER BY number DESC LIMIT 1"
# Longer than any change stays uncommitted.
_SETTLING_TIME = timedelta(hours=1)
# How long a request waits for an open change.
WAIT_SECONDS = 3
# How long it waits if another request has just waited that long in vain.
_SHORT_WAIT_SECONDS = 0.02

_loading = Lock()
# The last rulebook that was loaded, after the number and nonce of its revision.
_held: tuple[tuple[int, str] | None, Rulebook] = (None, Rulebook())
_pinned: ContextVar[Rulebook | None] = ContextVar("pinned_rulebook", default=None)
# In `one_lookup`: gives the small rulebook of a revision.
_partial: ContextVar[Callable[[int], Rulebook] | None] = ContextVar("partial_rulebook", default=None)
_waits_are_limited: ContextVar[bool] = ContextVar("waits_are_limited", default=False)
_last_gave_up = -math.inf


def current_rulebook(exchange: str | None = None) -> Rulebook:
    """The rules of an exchange, or of the default one. Raises BadInput if it is not on file."""
    book = _pinned.get() or _up_to_date()
    return book.by_default(settings.WIDTHDESK_EXCHANGE).on(exchange)


@contextmanager
def pinned_rulebook(book: Rulebook | None = None) -> Iterator[None]:
    """Checks the revision once for a whole list, or makes `book` current. The block must change nothing."""
    token = _pinned.set(book or _up_to_date())
    try:
        yield
    finally:
        _pinned.reset(token)


@contextmanager
def one_lookup(subject_at: Callable[[int], Subject]) -> Iterator[None]:
    """Loads only the facts that can bear on a subject, for a process that asks one question and ends.

    `subject_at` gives the subject as of a revision. The block must change nothing, and ask nothing else.
    """
    token = _partial.set(cache(lambda revision: _extended(Rulebook(), revision, subject_at(revision))))
    try:
        yield
    finally:
        _partial.reset(token)


def _up_to_date() -> Rulebook:
    """The rulebook of the current revision. It takes one query, and reads only the facts that are new."""
    global _held
    revision = _current_revision()
    held_revision, book = _held
    if revision == held_revision:
        return book
    load_partial = _partial.get()
    if load_partial and revision:
        return load_partial(revision[0])
    if rules_are_half_written():
        # Never kept: the facts that this revision has yet to get would be missed for good.
        return _caught_up(held_revision, book, revision)
    with _loading:
        # Another thread may have gone past the revision that this one saw.
        revision = _current_revision()
        held_revision, book = _held
        if revision != held_revision:
            book = _caught_up(held_revision, book, revision)
            _held = (revision, book)
        return book


def current_calendar() -> TradingCalendar:
    return current_rulebook().calendar


def rulebook_for(*known_ats: datetime) -> Rulebook:
    """The current rulebook, for questions with these `known_at` times.

    It waits for any open change that could be stamped by then, so that the answers never change.
    """
    now = timezone.now()
    _, book = _held
    unsettled_since = max(now - _SETTLING_TIME, book.recorded_at)
    if any(unsettled_since < known_at <= now for known_at in known_ats):
        if _waits_are_limited.get():
            _wait_briefly()
        else:
            wait_for_open_changes()
    return current_rulebook()


def limit_waits_in_this_thread() -> None:
    """Makes `rulebook_for` raise StillChanging rather than wait out an import. For a server's threads."""
    _waits_are_limited.set(True)


def _wait_briefly() -> None:
    """Waits a limited time for open changes. Once one caller has waited in vain, the next wait far less."""
    global _last_gave_up
    try:
        just_gave_up = time.monotonic() - _last_gave_up < WAIT_SECONDS
        wait_for_open_changes(_SHORT_WAIT_SECONDS if just_gave_up else WAIT_SECONDS)
    except StillChanging:
        _last_gave_up = time.monotonic()
        raise
    _last_gave_up = -math.inf


def present(book: Rulebook) -> datetime:
    """The time now, or that of the last change if a machine with a faster clock stamped it."""
    return max(timezone.now(), book.recorded_at)


def forget_rulebook() -> None:
    global _held
    _held = (None, Rulebook())


def load_facts(after: int, through: int, subject: Subject | None = None) -> Facts:
    """Loads the facts recorded in a range of revisions. They never change, so no lock is needed."""
    added = Exchange.objects.rows(after, through, "code name time_zone")
    facts = Facts(exchanges=[exchanges.Exchange(*row) for row in added])
    for load in registry.fact_loaders:
        facts = facts + load(after, through, subject)
    return facts


def _current_revision() -> tuple[int, str] | None:
    with connection.cursor() as cursor:
        cursor.execute(_CURRENT_REVISION)
        return cursor.fetchone()


def _caught_up(held: tuple[int, str] | None, book: Rulebook, revision: tuple[int, str] | None) -> Rulebook:
    """Extends a rulebook to a revision. It starts afresh if its own was rolled back or restored over."""
    if revision is None:
        return Rulebook()
    if held is None or not Revision.objects.filter(number=held[0], nonce=held[1]).exists():
        book = Rulebook()
    return _extended(book, revision[0])


def _extended(book: Rulebook, revision: int, subject: Subject | None = None) -> Rulebook:
    recorded_at = Revision.objects.get(number=revision).recorded_at
    return book.extended(load_facts(book.revision, revision, subject), revision, recorded_at)
