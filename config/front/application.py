"""An ASGI application that reads a request whole, calls Django in a lane's thread, and sends the answer."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import ExitStack, closing, suppress
from io import BytesIO
from tempfile import SpooledTemporaryFile
from typing import Any, NamedTuple
from urllib.parse import unquote_to_bytes

from django.conf import settings
from django.core.handlers.wsgi import WSGIRequest
from django.http import HttpResponseBase

from config.front import transfers
from config.front.garbage import note_garbage
from config.front.lanes import POOLS, Pool, lane_for
from config.front.refusals import refusal
from config.front.sockets import Sweeper
from config.front.transfers import PIECE_BYTES, SHARE_BYTES, CutShort, Receive, Send, Share
from core.middleware.bodies import KEPT_LIMIT, body_limit
from core.middleware.database import close_if_dropped
from core.middleware.headers import set_aside_unreadable_type
from core.serving import Lane, serving_of
from core.views.errors import DATABASE_ERRORS

logger = logging.getLogger(__name__)

Environ = dict[str, Any]


class OutgoingResponse(NamedTuple):
    status: int
    headers: list[tuple[str, str]]
    # All of the content or, if the response streams, its first piece.
    content: bytes
    # A response that streams, and that is still to be closed; and the rest of its content.
    stream: HttpResponseBase | None = None
    rest: Iterator[bytes] = iter(())


class Front:
    def __init__(self, django: Callable[..., Any]) -> None:
        self.django = django
        self.sweeper = Sweeper()

    async def __call__(self, scope: dict[str, Any], receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            await self._serve(scope, receive, send)
        else:
            await self._live(receive, send)

    async def _live(self, receive: Receive, send: Send) -> None:
        """Follows ASGI's lifespan protocol."""
        await receive()
        self.sweeper.start()
        await send({"type": "lifespan.startup.complete"})
        await receive()
        await send({"type": "lifespan.shutdown.complete"})

    async def _serve(self, scope: dict[str, Any], receive: Receive, send: Send) -> None:
        began = time.perf_counter()
        environ = _environ(scope)
        lane = lane_for(scope["method"], environ["PATH_INFO"], environ["QUERY_STRING"])
        announced = "CONTENT_LENGTH" in environ or "HTTP_TRANSFER_ENCODING" in environ
        # HTTP/2 has no header that announces a body.
        unread = transfers.chunks(receive) if announced or scope["http_version"] == "2" else None
        with closing(Share("answers", 2 * SHARE_BYTES)) as share:
            try:
                with self.sweeper.sparing(int(scope["client"][1])), ExitStack() as stack:
                    if unread and await _read_body(unread, environ, stack):
                        unread = None
                    answer = await POOLS[lane].run(self._call_django, environ)
                # A change has been made by now, so its answer is never refused.
                if len(answer.content) > 4 * PIECE_BYTES and lane is not Lane.CHANGES and not answer.stream:
                    share.grow_to(len(answer.content))
            except Exception as error:
                answer = await POOLS[Lane.STATIC].run_unbounded(_refuse, environ, error, began)
            # Granian closes the connection of an answer that is left unfinished.
            with suppress(TimeoutError, CutShort):
                await _send(answer, POOLS[lane], send, receive, unread=unread)

    def _call_django(self, environ: Environ) -> OutgoingResponse:
        headers: list[tuple[str, str]] = []
        response = self.django(environ, lambda status, given: headers.extend(given))
        answer = _outgoing(environ, response, headers)
        note_garbage(environ["wsgi.input"].tell() + len(answer.content))
        return answer


def _refuse(environ: Environ, error: Exception, began: float) -> OutgoingResponse:
    response = refusal(environ, error, began)
    return _outgoing(environ, response, list(response.items()))


def _outgoing(environ: Environ, response: Any, headers: list[tuple[str, str]]) -> OutgoingResponse:
    """Reads a response and closes it. Of one that streams, it reads only the first piece."""
    status = response.status_code
    with ExitStack() as stack:
        stack.callback(response.close)
        # Granian leaves out the content of a HEAD only over HTTP/1.
        if environ["REQUEST_METHOD"] == "HEAD":
            return OutgoingResponse(status, headers, b"")
        if not response.streaming:
            return OutgoingResponse(status, headers, response.content)
        # Read before the status is sent, so that a download that can't begin gets an error with its cause.
        parts = iter(response)
        first_piece = _next_piece(parts)
        stack.pop_all()
        return OutgoingResponse(status, headers, first_piece, response, parts)


def _environ(scope: dict[str, Any]) -> Environ:
    """The WSGI environ of an ASGI request, with no body yet."""
    environ = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote_to_bytes(scope["raw_path"]).decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "REMOTE_ADDR": scope["client"][0],
        "SERVER_NAME": scope["server"][0],
        "SERVER_PORT": str(scope["server"][1]),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.input": BytesIO(),
    }
    for name, value in scope["headers"]:
        # X_Forwarded_For would pass for the header that a proxy sets.
        if b"_" in name:
            continue
        key = name.decode().upper().replace("-", "_")
        if key not in ("CONTENT_LENGTH", "CONTENT_TYPE"):
            key = f"HTTP_{key}"
        text = value.decode("latin-1")
        if key in environ:
            separator = "; " if key == "HTTP_COOKIE" else ","
            text = environ[key] + separator + text
        environ[key] = text
    set_aside_unreadable_type(environ)
    return environ


async def _read_body(body: AsyncIterator[bytes], environ: Environ, stack: ExitStack) -> bool:
    """Reads the body into the environ, with its length. False if it is too long, which Django will say."""
    request = WSGIRequest(dict(environ))
    if serving_of(request.path_info).file_by_sender:
        # This asks the database, so it needs a thread.
        limit = await POOLS[Lane.PAGES].run(body_limit, request)
    else:
        limit = body_limit(request)
    environ[KEPT_LIMIT] = limit
    size = int(environ.get("CONTENT_LENGTH", "0").partition(",")[0])
    if size <= limit:
        # Bodies with the same limit share their room, so guests can't take that of the staff.
        share = stack.enter_context(closing(Share(limit, max(SHARE_BYTES, 4 * limit))))
        in_memory = settings.WIDTHDESK_MAX_JSON_BYTES
        file = stack.enter_context(SpooledTemporaryFile(in_memory))  # noqa: SIM115
        size = await transfers.spool(body, file, limit, share, in_memory)
        environ["wsgi.input"] = file
    environ["CONTENT_LENGTH"] = str(size)
    environ.pop("HTTP_TRANSFER_ENCODING", None)
    return size <= limit


async def _send(
    answer: OutgoingResponse, pool: Pool, send: Send, receive: Receive, unread: AsyncIterator[bytes] | None
) -> None:
    """Sends a response. `unread` is what is left of a request's body that was too long."""
    headers = answer.headers
    if unread:
        # Granian would stop reading once it had sent that many bytes.
        headers = [header for header in headers if header[0] != "Content-Length"]
    encoded = [(name.encode(), value.strip().encode("latin-1")) for name, value in headers]
    await send({"type": "http.response.start", "status": answer.status, "headers": encoded})
    last_piece = b""
    if answer.stream:
        try:
            await _send_stream(answer, pool, send, receive)
        finally:
            await pool.run_unbounded(answer.stream.close)
    elif unread or len(answer.content) > PIECE_BYTES:
        await transfers.send_pieces(send, answer.content)
    else:
        last_piece = answer.content
    if unread:
        await transfers.discard(unread)
    await send({"type": "http.response.body", "body": last_piece})


async def _send_stream(answer: OutgoingResponse, pool: Pool, send: Send, receive: Receive) -> None:
    gone = asyncio.ensure_future(_wait_for_disconnect(receive))
    try:
        piece = answer.content
        while piece:
            if gone.done():
                raise CutShort
            await transfers.send_pieces(send, piece)
            piece = await pool.run_unbounded(_next_piece, answer.rest)
    except DATABASE_ERRORS as error:
        logger.error("A download was cut short, since the database can't be reached: %s", error)
        raise CutShort from error
    finally:
        gone.cancel()


async def _wait_for_disconnect(receive: Receive) -> None:
    while (await receive())["type"] == "http.request":
        pass


def _next_piece(parts: Iterator[bytes]) -> bytes:
    """Joins small parts, since each trip to a thread takes time. Empty at the end."""
    # This may be another thread than the one that ran the middleware.
    close_if_dropped()
    piece = bytearray()
    for part in parts:
        piece += part
        if len(piece) >= PIECE_BYTES:
            break
    return bytes(piece)
