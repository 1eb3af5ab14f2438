"""Threads of its own for each kind of work, so that none starves another. Each view names its lane."""

import asyncio
import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache, lru_cache, partial
from typing import Any, TypeVar
from urllib.parse import unquote

from django.conf import settings
from django.contrib.staticfiles.finders import get_finders
from django.db import connections

from config import metrics
from core.middleware.database import close_if_dropped
from core.rulebooks import limit_waits_in_this_thread, pinned_rulebook
from core.serving import Lane, serving_of

T = TypeVar("T")

QUEUE_SECONDS = 30


class Busy(Exception):
    """The server has no room for more work of this kind."""


class Pool:
    """A lane's threads, with a bounded queue. Only the event loop calls a pool.

    Each thread keeps one database connection, and gives up a query to PostgreSQL after `query_seconds`.
    """

    def __init__(self, *, threads: int, queue: int, query_seconds: float) -> None:
        self._places = threads + queue
        self._threads = ThreadPoolExecutor(threads, initializer=_prepare_thread, initargs=(query_seconds,))

    async def run(self, work: Callable[..., T], *arguments: Any) -> T:
        """Runs work on one of the threads.

        Raises Busy, with the work not begun, if the queue is full or its turn is too long in coming.
        """
        if not self._places:
            raise Busy
        self._places -= 1
        try:
            return await self._run_in_turn(partial(work, *arguments))
        finally:
            self._places += 1

    def run_unbounded(self, work: Callable[..., T], *arguments: Any) -> asyncio.Future[T]:
        """Runs work that is never refused, such as the rest of a request that has begun."""
        return asyncio.get_running_loop().run_in_executor(self._threads, work, *arguments)

    async def _run_in_turn(self, work: Callable[[], T]) -> T:
        job = self._threads.submit(work)
        # Only a job that has not begun can be cancelled.
        deadline = asyncio.get_running_loop().call_later(QUEUE_SECONDS, job.cancel)
        try:
            return await asyncio.wrap_future(job)
        except asyncio.CancelledError:
            if job.cancelled():
                raise Busy from None
            raise
        finally:
            deadline.cancel()


class LookupPool(Pool):
    """Runs all the lookups that wait as one group, with one trip to the thread and one check of the revision.

    The check begins after the last of them has arrived, so each sees every change made before it was sent.
    """

    def __init__(self, *, queue: int, query_seconds: float) -> None:
        super().__init__(threads=1, queue=queue, query_seconds=query_seconds)
        self._waiting: dict[asyncio.Future[Any], Callable[[], Any]] = {}
        self._runner: asyncio.Task[None] | None = None

    async def _run_in_turn(self, work: Callable[[], T]) -> T:
        result = asyncio.get_running_loop().create_future()
        self._waiting[result] = work
        if self._runner is None or self._runner.done():
            self._runner = asyncio.create_task(self._run_groups())
        return await result

    async def _run_groups(self) -> None:
        while self._waiting:
            group = self._waiting
            self._waiting = {}
            try:
                outcomes = await self.run_unbounded(_run_on_one_revision, list(group.values()))
            except Exception as error:
                outcomes = [error] * len(group)
            for result, outcome in zip(group, outcomes, strict=True):
                if result.cancelled():
                    continue
                if isinstance(outcome, Exception):
                    result.set_exception(outcome)
                else:
                    result.set_result(outcome)


def _run_on_one_revision(group: list[Callable[[], Any]]) -> list[Any]:
    """Gives what each piece of work returns or raises. Raises if the revision can't be checked."""
    close_if_dropped()
    outcomes = []
    with pinned_rulebook():
        for work in group:
            try:
                outcomes.append(work())
            except Exception as error:
                outcomes.append(error)
    return outcomes


def _prepare_thread(query_seconds: float) -> None:
    limit_waits_in_this_thread()
    database = connections.settings["default"]
    if database["ENGINE"] == "django.db.backends.postgresql":
        # A server on SQLite has no use for psycopg.
        from config.front.postgresql import WatchedConnection

        connections["default"] = WatchedConnection(database, query_seconds)


POOLS = {
    Lane.LOOKUPS: LookupPool(queue=1024, query_seconds=5),
    Lane.KNOWN_AT: Pool(threads=1, queue=256, query_seconds=5),
    # A second thread would answer no more, and would take the GIL from lookups twice as often.
    Lane.BATCHES: Pool(threads=1, queue=16, query_seconds=5),
    Lane.PROBES: Pool(threads=1, queue=256, query_seconds=5),
    Lane.HEAVY: Pool(threads=2, queue=32, query_seconds=60),
    # A change can wait for the whole of an import.
    Lane.CHANGES: Pool(threads=3, queue=64, query_seconds=math.inf),
    Lane.PAGES: Pool(threads=2, queue=256, query_seconds=60),
    # Nothing here asks the database, so the front also words its refusals on this thread.
    Lane.STATIC: Pool(threads=1, queue=1024, query_seconds=5),
}

_serving_of = lru_cache(maxsize=256)(serving_of)


def lane_for(method: str, path: str, query: str) -> Lane:
    # Middleware answers these two, so no view can speak for them.
    if path == metrics.PATH:
        return Lane.PROBES
    if path in _static_files():
        return Lane.STATIC
    serving = _serving_of(path)
    lane = serving.reads if method in ("GET", "HEAD", "OPTIONS") else serving.writes
    # It may have to wait for an open change, and must then check the revision by itself.
    if lane is Lane.LOOKUPS and "known_at" in unquote(query):
        return Lane.KNOWN_AT
    return lane


@cache
def _static_files() -> set[str]:
    """The path of each static file. Any other path under STATIC_URL gets a page, which asks the database."""
    paths = set()
    for finder in get_finders():
        for name, _storage in finder.list([]):
            paths.add(f"{settings.STATIC_URL}{name}")
    return paths
