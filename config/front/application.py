"""An ASGI application that reads a request whole, calls Django in a lane's thread, and sends the answer."""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import ExitStack, closing, suppress
from io import BytesIO
from tempfile import SpooledTemporaryFile
from typing import Any, NamedTuple
from urllib.parse import unquote_to_bytes

from corsheaders.middleware import CorsMiddleware
from django.conf import settings
from django.core.handlers.wsgi import WSGIRequest
from django.http import HttpResponseBase

from config.front import transfers
from config.front.lanes import CHANGES, PAGES, Busy, Lane, lane_for
from config.front.transfers import PIECE_BYTES, SHARE_BYTES, CutShort, Receive, Send, Share
from core.disk import is_disk_full
from core.middleware.bodies import KEPT_LIMIT, UPLOADS, body_limit
from core.middleware.request_id import RequestId
from core.views.errors import disk_full, error_response

logger = logging.getLogger(__name__)

Environ = dict[str, Any]


class OutgoingResponse(NamedTuple):
    status: int
    headers: list[tuple[str, str]]
    content: bytes
    # A response that streams, in place of `content`. It is still to be read and closed.
    stream: Any = None


class Front:
    def __init__(self, django: Callable[..., HttpResponseBase]) -> None:
        self.django = django

    async def __call__(self, scope: dict[str, Any], receive: Receive, send: Send) -> None:
        environ = _environ(scope)
        lane = lane_for(scope["method"], environ["PATH_INFO"], environ["QUERY_STRING"])
        announced = "CONTENT_LENGTH" in environ or "HTTP_TRANSFER_ENCODING" in environ
        # HTTP/2 has no header that announces a body.
        unread = transfers.chunks(receive) if announced or scope["http_version"] == "2" else None
        with closing(Share("answers", 2 * SHARE_BYTES)) as share:
            try:
                with ExitStack() as stack:
                    if unread and await _read_body(unread, environ, stack):
                        unread = None
                    answer = await lane.run(self._call_django, environ)
                # A change has been made by now, so its answer is never refused.
                if len(answer.content) > 4 * PIECE_BYTES and lane is not CHANGES:
                    share.grow_to(len(answer.content))
            except (Busy, CutShort, OSError) as error:
                answer = _refusal(environ, error)
            # Granian closes the connection of an answer that is left unfinished.
            with suppress(TimeoutError, CutShort):
                await _send(answer, lane, send, receive, unread=unread)

    def _call_django(self, environ: Environ) -> OutgoingResponse:
        headers: list[tuple[str, str]] = []
        response = self.django(environ, lambda status, given: headers.extend(given))
        if response.streaming:
            return OutgoingResponse(response.status_code, headers, b"", response)
        with closing(response):
            return OutgoingResponse(response.status_code, headers, b"".join(response))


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
    return environ


async def _read_body(body: AsyncIterator[bytes], environ: Environ, stack: ExitStack) -> bool:
    """Reads the body into the environ, with its length. False if it is too long, which Django will say."""
    request = WSGIRequest(dict(environ))
    if request.path_info in UPLOADS:
        # This asks the database, so it needs a thread.
        limit = await PAGES.run(body_limit, request)
    else:
        limit = body_limit(request)
    environ[KEPT_LIMIT] = limit
    size = int(environ.get("CONTENT_LENGTH", "0").partition(",")[0])
    if size <= limit:
        # Bodies with the same limit share their room, so guests can't take that of the staff.
        share = stack.enter_context(closing(Share(limit, max(SHARE_BYTES, 4 * limit))))
        file = stack.enter_context(SpooledTemporaryFile(settings.WIDTHDESK_MAX_JSON_BYTES))  # noqa: SIM115
        size = await transfers.spool(body, file, limit, share)
        environ["wsgi.input"] = file
    environ["CONTENT_LENGTH"] = str(size)
    environ.pop("HTTP_TRANSFER_ENCODING", None)
    return size <= limit


def _refusal(environ: Environ, error: Exception) -> OutgoingResponse:
    """The response to a request that the front turns away, with the request id and CORS headers."""
    request = WSGIRequest(environ)
    again = "Nothing was changed. Send it again"
    if isinstance(error, Busy):
        title = "The server has too many requests of this kind"
        response = error_response(request, 503, "busy", title, f"{again} in a moment.", retry_after=2)
    elif isinstance(error, TimeoutError):
        response = error_response(request, 408, "too_slow", "The body came too slowly", f"{again}.")
    elif is_disk_full(error):
        response = disk_full(request, error)
    elif isinstance(error, OSError):
        logger.error("A request's body can't be stored: %s", error)
        title = f"The server can't store the body: {error.strerror}"
        response = error_response(request, 503, "not_stored", title, f"{again} later.", retry_after=60)
    else:
        response = error_response(request, 400, "cut_short", "The body was cut short", f"{again}.")
    RequestId(CorsMiddleware(lambda _: response))(request)  # type: ignore[arg-type]
    return OutgoingResponse(response.status_code, list(response.items()), response.content)


async def _send(
    answer: OutgoingResponse, lane: Lane, send: Send, receive: Receive, unread: AsyncIterator[bytes] | None
) -> None:
    """Sends a response. `unread` is what is left of a request's body that was too long."""
    status, headers, content, stream = answer
    if unread:
        # Granian would stop reading once it had sent that many bytes.
        headers = [header for header in headers if header[0] != "Content-Length"]
    encoded = [(name.encode(), value.strip().encode("latin-1")) for name, value in headers]
    await send({"type": "http.response.start", "status": status, "headers": encoded})
    if stream:
        await _send_stream(stream, lane, send, receive)
    elif unread or len(content) > PIECE_BYTES:
        await transfers.send_pieces(send, content)
        content = b""
    if unread:
        await transfers.discard(unread)
    await send({"type": "http.response.body", "body": content})


async def _send_stream(stream: Any, lane: Lane, send: Send, receive: Receive) -> None:
    parts = iter(stream)
    gone = asyncio.ensure_future(_wait_for_disconnect(receive))
    try:
        while piece := await lane.resume(_next_piece, parts):
            if gone.done():
                raise CutShort
            await transfers.send_pieces(send, piece)
    finally:
        gone.cancel()
        await lane.resume(stream.close)


async def _wait_for_disconnect(receive: Receive) -> None:
    while (await receive())["type"] == "http.request":
        pass


def _next_piece(parts: Iterator[bytes]) -> bytes:
    """Joins small parts, since each trip to a thread takes time. Empty at the end."""
    piece = bytearray()
    for part in parts:
        piece += part
        if len(piece) >= PIECE_BYTES:
            break
    return bytes(piece)
