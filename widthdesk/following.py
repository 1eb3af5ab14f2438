"""Keeps a book up to date with its server, in the background."""

import logging
import math
import time
from threading import Event, Lock, Thread
from typing import NamedTuple, Self

from widthdesk.book import Book, connect
from widthdesk.exceptions import BadInput
from widthdesk.values.text import quoted

logger = logging.getLogger(__name__)

LONGEST_INTERVAL = 24 * 60 * 60


class _Confirmed(NamedTuple):
    """A book, and when its server was asked for it: by the steady clock, and by the wall clock."""

    book: Book
    steady: float = -math.inf
    wall: float = -math.inf

    @property
    def age(self) -> float:
        # The steady clock stops while a machine sleeps, and the wall clock can be set back.
        return max(time.monotonic() - self.steady, time.time() - self.wall)


class Follower:
    """A server's rules, which a thread keeps up to date until `stop`. Threads can share it."""

    def __init__(self, source: str | Book, every: float) -> None:
        if not (isinstance(every, (int, float)) and 0 < every <= LONGEST_INTERVAL):
            raise BadInput(
                {"every": [f"{quoted(every)} is no interval. Give seconds, above 0 and up to a day."]}
            )
        if not isinstance(source, Book):
            started = time.monotonic(), time.time()
            self._confirmed = _Confirmed(connect(source), *started)
        elif source.server:
            self._confirmed = _Confirmed(source)
        else:
            raise BadInput({"source": ["This book came from no server. Give a server's address."]})
        # Why the last attempt failed, or None if it worked.
        self.error: Exception | None = None
        self._stopped = Event()
        self._replacing = Lock()
        first_wait = 0 if isinstance(source, Book) else every
        Thread(target=self._follow, args=(first_wait, every), name="widthdesk follower", daemon=True).start()

    @property
    def book(self) -> Book:
        """The latest rules that were fetched, however long ago."""
        return self._confirmed.book

    @property
    def stale_seconds(self) -> float:
        """How long ago the server last confirmed `book`. It is infinite until it first has."""
        return self._confirmed.age

    def fresh(self, within: float) -> Book:
        """`book`, if the server confirmed it within so many seconds. Otherwise raises ConnectionError."""
        confirmed = self._confirmed
        age = confirmed.age
        if age <= within:
            return confirmed.book
        since = "yet" if math.isinf(age) else f"for {age:,.1f} seconds"
        reason = "The follower is stopped." if self._stopped.is_set() else self.error or ""
        raise ConnectionError(
            f"{confirmed.book.server} has not confirmed the rules {since}. {reason}".strip()
        )

    def stop(self) -> None:
        """Stops following, at once. `book` stays as it is, and grows stale."""
        with self._replacing:
            self._stopped.set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def _follow(self, wait: float, every: float) -> None:
        while not self._stopped.wait(wait):
            self._refresh()
            wait = every

    def _refresh(self) -> None:
        # An answer holds all that was recorded before it was asked for, and maybe no more.
        started = time.monotonic(), time.time()
        try:
            book = self.book.refreshed()
        except Exception as error:
            # Whatever went wrong, the next attempt may work.
            if self.error is None:
                logger.warning("The rules could not be refreshed: %s", error)
            self.error = error
            return
        with self._replacing:
            if not self._stopped.is_set():
                self._confirmed = _Confirmed(book, *started)
                self.error = None


def follow(source: str | Book, every: float = 5) -> Follower:
    """Follows a server, and asks it for changes `every` so many seconds.

    With its address, the rules are fetched first, or ConnectionError is raised. With a book that came from
    it, such as a saved one, following starts even while the server is down.
    """
    return Follower(source, every)
