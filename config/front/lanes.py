"""Threads of its own for each kind of work, so that none starves another."""

import asyncio
import re
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar
from urllib.parse import unquote

from core.rulebooks import limit_waits_in_this_thread

T = TypeVar("T")

QUEUE_SECONDS = 30
# After work that takes over SLOW_SECONDS, an InlineLane keeps to its thread for WARY_SECONDS.
SLOW_SECONDS = 0.25
WARY_SECONDS = 10


class Busy(Exception):
    """The server has no room for more work of this kind."""


class Lane:
    """A pool of threads with a bounded queue.

    Each thread keeps one database connection. Only the event loop calls a lane.
    """

    def __init__(self, name: str, threads: int, queue: int) -> None:
        self._places = threads + queue
        self._threads = ThreadPoolExecutor(
            threads, thread_name_prefix=name, initializer=limit_waits_in_this_thread
        )

    async def run(self, work: Callable[..., T], *arguments: Any) -> T:
        """Runs work on one of the lane's threads.

        Raises Busy, with the work not begun, if the queue is full or its turn is too long in coming.
        """
        if not self._places:
            raise Busy
        self._places -= 1
        job = self._threads.submit(work, *arguments)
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
            self._places += 1

    def resume(self, work: Callable[..., T], *arguments: Any) -> asyncio.Future[T]:
        """Runs more of a request that has begun, which is never refused."""
        return asyncio.get_running_loop().run_in_executor(self._threads, work, *arguments)


class InlineLane(Lane):
    """Works on the event loop while that is quick, since the trip to a thread costs a quarter of the rate.

    A database that hangs thus holds up the loop once, and from then on only this lane.
    """

    _wary_until = 0.0
    _began: float | None = None

    async def run(self, work: Callable[..., T], *arguments: Any) -> T:
        if self._is_wary():
            return await super().run(self._timed, work, *arguments)
        # Django would refuse to query from a loop, and would give each task a connection of its own.
        loop = asyncio.get_running_loop()
        asyncio._set_running_loop(None)  # noqa: SLF001
        try:
            return self._timed(work, *arguments)
        finally:
            asyncio._set_running_loop(loop)  # noqa: SLF001

    def _is_wary(self) -> bool:
        """Whether work has been slow lately, or is being slow just now."""
        now = time.monotonic()
        if now < self._wary_until:
            return True
        return self._began is not None and now - self._began > SLOW_SECONDS

    def _timed(self, work: Callable[..., T], *arguments: Any) -> T:
        self._began = began = time.monotonic()
        try:
            return work(*arguments)
        finally:
            ended = time.monotonic()
            if ended - began > SLOW_SECONDS:
                self._wary_until = ended + WARY_SECONDS
            self._began = None


LOOKUPS = InlineLane("lookups", threads=1, queue=1024)
KNOWN_AT = Lane("known_at", threads=1, queue=256)
# A second thread would answer no more, and would take the GIL from lookups twice as often.
BATCHES = Lane("batches", threads=1, queue=16)
PROBES = Lane("probes", threads=1, queue=256)
HEAVY = Lane("heavy", threads=2, queue=32)
# All that writes, since it can wait for the whole of an import.
CHANGES = Lane("changes", threads=3, queue=64)
PAGES = Lane("pages", threads=2, queue=256)

_LOOKUP_ROUTES = {"/api/v1/width/", "/api/v1/apr/", "/api/v1/oepw/"}
_PROBE_ROUTES = {"/api/v1/health/", "/desk/inbox/pulse/", "/metrics"}
_HEAVY_READS = re.compile(r"/api/v1/(sheet|rulebook|schema|relief-list)/|.*\.(csv|xlsx)|.*/pdf/")
_HEAVY_POSTS = re.compile(r"/desk/circulars/\d+/check/")


def lane_for(method: str, path: str, query: str) -> Lane:
    reads = method in ("GET", "HEAD", "OPTIONS")
    if path in _LOOKUP_ROUTES:
        if not reads:
            return BATCHES
        return KNOWN_AT if "known_at" in unquote(query) else LOOKUPS
    if path in _PROBE_ROUTES:
        return PROBES
    heavy_routes = _HEAVY_READS if reads else _HEAVY_POSTS
    if heavy_routes.fullmatch(path):
        return HEAVY
    return PAGES if reads or path.endswith("/preview/") else CHANGES
