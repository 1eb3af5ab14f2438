"""One POST to a vetted address. It follows no redirect, uses no proxy, and reads no body."""

import socket
import time
from contextlib import closing, suppress
from http.client import HTTPException
from threading import Timer
from typing import NamedTuple

from django.utils.http import parse_http_date_safe
from urllib3.connection import HTTPConnection, HTTPSConnection
from urllib3.exceptions import ConnectTimeoutError, HTTPError
from urllib3.util import Url

from core.webhooks.targets import parse_target, vetted_addresses
from widthdesk.exceptions import BadValue
from widthdesk.values.text import whole_number_or_none

CONNECT_SECONDS = 5.0
ANSWER_SECONDS = 10.0
MOST_ADDRESSES = 3


class Reply(NamedTuple):
    status: int | None = None
    error: str = ""
    retry_after: int = 0

    @property
    def succeeded(self) -> bool:
        return self.status is not None and 200 <= self.status < 300


def post(target: str, body: bytes, headers: dict[str, str]) -> Reply:
    try:
        url = parse_target(target)
        with closing(_connect_to_any(url, vetted_addresses(url))) as connection:
            return _send(connection, url, body, headers)
    except BadValue as refusal:
        return Reply(error=str(refusal))
    except (OSError, ValueError, HTTPError, HTTPException) as error:
        return Reply(error=_in_words(error))


def _connect_to_any(url: Url, addresses: list[str]) -> HTTPConnection:
    *others, last = addresses[:MOST_ADDRESSES]
    for address in others:
        with suppress(ConnectTimeoutError):
            return _connect(url, address)
    return _connect(url, last)


def _connect(url: Url, address: str) -> HTTPConnection:
    if url.scheme == "https":
        # The certificate must be the name's, although we dial the address.
        name = (url.host or "").strip("[]")
        connection: HTTPConnection = HTTPSConnection(
            address, url.port or 443, timeout=CONNECT_SECONDS, server_hostname=name
        )
    else:
        connection = HTTPConnection(address, url.port or 80, timeout=CONNECT_SECONDS)
    connection.connect()
    return connection


def _send(connection: HTTPConnection, url: Url, body: bytes, headers: dict[str, str]) -> Reply:
    # A timeout counts from the last byte, so a receiver that drips bytes needs a deadline too.
    began = time.monotonic()
    deadline = Timer(ANSWER_SECONDS, _hang_up, [connection.sock])
    deadline.start()
    connection.timeout = ANSWER_SECONDS
    try:
        host = f"{url.host}:{url.port}" if url.port else str(url.host)
        connection.request("POST", url.request_uri, body, headers | {"Host": host}, preload_content=False)
        with closing(connection.getresponse()) as response:
            return Reply(response.status, retry_after=_seconds(response.headers.get("Retry-After", "")))
    except (OSError, HTTPException):
        if time.monotonic() - began >= ANSWER_SECONDS:
            raise TimeoutError from None
        raise
    finally:
        deadline.cancel()


def _seconds(retry_after: str) -> int:
    """The wait that a Retry-After header asks for, in seconds or as a date. Anything else asks for none."""
    date = parse_http_date_safe(retry_after.strip())
    if date:
        return max(0, date - int(time.time()))
    return whole_number_or_none(retry_after) or 0


def _hang_up(sock: socket.socket) -> None:
    with suppress(OSError):
        sock.shutdown(socket.SHUT_RDWR)


def _in_words(error: BaseException) -> str:
    """A failure in our own words. The receiver's bytes would make the log a way to read other servers."""
    cause = error.__cause__ or error
    if isinstance(cause, TimeoutError):
        return "No answer in time."
    reason = getattr(cause, "verify_message", None)
    if reason:
        return f"Its certificate is refused: {reason.rstrip('.')}."
    if isinstance(cause, OSError) and cause.strerror:
        return f"{cause.strerror}."
    return f"No valid answer ({type(cause).__name__})."
