"""Keeps this process's Rulebook level with the database."""

from datetime import datetime, timedelta
from threading import Lock

from django.db import connection
from django.utils import timezone

from core.changes import wait_for_open_changes
from core.models import Revision
from lookup.engine.rulebook import Rulebook
from lookup.load_facts import load_facts

_CURRENT_REVISION = f"SELECT number, nonce FROM {Revision._meta.db_table} ORDER BY number DESC LIMIT 1"
# Longer than any change stays uncommitted.
_SETTLING_TIME = timedelta(hours=1)

_loading = Lock()
_held: tuple[tuple[int, str] | None, Rulebook] = (None, Rulebook())


def current_rulebook() -> Rulebook:
    """One query, unless the rules have changed; then only the new facts are read."""
    global _held
    revision = _current_revision()
    held_revision, book = _held
    if revision == held_revision:
        return book
    with _loading:
        # Another thread may have gone past the revision that this one saw.
        revision = _current_revision()
        if revision != _held[0]:
            _held = (revision, _caught_up(*_held, revision))
        return _held[1]


def rulebook_for(*known_ats: datetime) -> Rulebook:
    """For questions with a past `known_at`, which must get the same figures for ever."""
    now = timezone.now()
    unsettled_since = max(now - _SETTLING_TIME, _held[1].recorded_at)
    if any(unsettled_since < known_at <= now for known_at in known_ats):
        wait_for_open_changes()
    return current_rulebook()


def present(book: Rulebook) -> datetime:
    """Now; never before the last change, which a machine with a faster clock may have stamped."""
    return max(timezone.now(), book.recorded_at)


def forget_rulebook() -> None:
    global _held
    _held = (None, Rulebook())


def _current_revision() -> tuple[int, str] | None:
    with connection.cursor() as cursor:
        cursor.execute(_CURRENT_REVISION)
        return cursor.fetchone()


def _caught_up(held: tuple[int, str] | None, book: Rulebook, revision: tuple[int, str] | None) -> Rulebook:
    if revision is None:
        return Rulebook()
    if held is None or not Revision.objects.filter(number=held[0], nonce=held[1]).exists():
        book = Rulebook()
    number = revision[0]
    recorded_at = Revision.objects.get(number=number).recorded_at
    return book.extended(load_facts(book.revision, number), number, recorded_at)
