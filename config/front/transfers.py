"""Bodies in and out, on the event loop: a slow client holds no thread, and has a deadline."""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator, Awaitable, Callable, Hashable
from contextlib import suppress
from typing import IO, Any

from config.front.lanes import Busy

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]

# A sender may fall this far behind the least rate.
PATIENCE_SECONDS = 30
LEAST_BYTES_A_SECOND = 4096
# The sender of a refused body who is silent for this long has seen the refusal.
QUIET_SECONDS = 2
# A reader has this long for each piece. The kernel's buffers hide its progress for a while.
PIECE_SECONDS = 60
PIECE_BYTES = 256 * 2**10
# What the transfers of one kind may hold together, if their limit doesn't call for more.
SHARE_BYTES = 128 * 2**20
# A body this small counts toward no share, so no crowd of uploads keeps out a form.
SMALL_BYTES = 64 * 2**10

_held: Counter[Hashable] = Counter()


class CutShort(Exception):
    """The client has gone, or what it sent is not HTTP."""


class Share:
    """The bytes that one transfer holds, out of those that its kind may."""

    def __init__(self, kind: Hashable, most: int) -> None:
        self.kind = kind
        self.most = most
        self.size = 0

    def grow_to(self, size: int) -> None:
        """Claims room for this many bytes in all. Raises Busy if there is none."""
        if size > SMALL_BYTES:
            others = _held[self.kind] - self.size
            if others and others + size > self.most:
                raise Busy
            _held[self.kind] = others + size
            self.size = size

    def close(self) -> None:
        _held[self.kind] -= self.size


async def chunks(receive: Receive) -> AsyncIterator[bytes]:
    """A request's body. Raises TimeoutError or CutShort."""
    now = asyncio.get_running_loop().time
    seconds_left = float(PATIENCE_SECONDS)
    more = True
    while more:
        deadline = now() + seconds_left
        async with asyncio.timeout_at(deadline):
            message = await receive()
        if message["type"] != "http.request":
            raise CutShort
        chunk = message["body"]
        more = message["more_body"]
        seconds_earned = len(chunk) / LEAST_BYTES_A_SECOND
        seconds_left = min(deadline - now() + seconds_earned, PATIENCE_SECONDS)
        yield chunk


async def spool(body: AsyncIterator[bytes], file: IO[bytes], limit: int, share: Share, in_memory: int) -> int:
    """Writes a body to a file, and gives its size. It stops as soon as that is past the limit.

    The file keeps its first `in_memory` bytes in memory. Past those, a write may have to wait for the disk.
    """
    size = 0
    async for chunk in body:
        size += len(chunk)
        if size > limit:
            break
        share.grow_to(size)
        if size > in_memory:
            await asyncio.to_thread(file.write, chunk)
        else:
            file.write(chunk)
    file.seek(0)
    return size


async def discard(body: AsyncIterator[bytes]) -> None:
    """Takes the rest of a refused body, for a while. Many clients read no answer until all is sent."""
    with suppress(StopAsyncIteration, TimeoutError, CutShort):
        async with asyncio.timeout(PATIENCE_SECONDS):
            while True:
                await asyncio.wait_for(anext(body), QUIET_SECONDS)


async def send_pieces(send: Send, content: bytes) -> None:
    """Sends content in pieces, each with a deadline. Raises TimeoutError."""
    for start in range(0, len(content), PIECE_BYTES):
        piece = content[start : start + PIECE_BYTES]
        async with asyncio.timeout(PIECE_SECONDS):
            await send({"type": "http.response.body", "body": piece, "more_body": True})
