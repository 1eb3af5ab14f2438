"""JSON in and out, through orjson, and the choice of an answer's format."""

import codecs
from collections.abc import Iterable, Mapping
from io import BytesIO
from itertools import chain
from typing import IO, Any

import orjson
from rest_framework.exceptions import APIException, NotAcceptable, ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

MAX_DEPTH = 32
GZIP_MAGIC = b"\x1f\x8b"
_CONTAINERS = {dict, list}


class RequestTooLarge(APIException):
    status_code = 413
    default_code = "too_large"


class Renderer(BaseRenderer):
    media_type = "application/json"
    format = "json"
    charset = None

    def render(
        self,
        data: Any,
        accepted_media_type: str | None = None,
        renderer_context: Mapping[str, Any] | None = None,
    ) -> bytes:
        # Decimals and lazy messages become text.
        return b"" if data is None else orjson.dumps(data, default=str, option=orjson.OPT_NON_STR_KEYS)


def json_list(parts: Iterable[list[Any]]) -> bytes:
    """Writes the items of all the parts as one list. No part may be empty."""
    written = BytesIO()
    written.write(b"[")
    for index, part in enumerate(parts):
        if index:
            written.write(b",")
        written.write(Renderer().render(part)[1:-1])
    written.write(b"]")
    return written.getvalue()


class Parser(BaseParser):
    media_type = "application/json"

    def parse(
        self,
        stream: IO[bytes],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        content = stream.read()
        if content.startswith(GZIP_MAGIC):
            raise ParseError("The body is compressed with gzip. Send it uncompressed.")
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            raise ParseError("The body is in UTF-16. Send it in UTF-8.")
        try:
            data = orjson.loads(content.removeprefix(codecs.BOM_UTF8))
        except orjson.JSONDecodeError as error:
            raise ParseError(f"The body is not JSON: {error}. Correct it and send it again.") from None
        if _is_too_deep(data):
            raise ParseError(f"The body is nested more than {MAX_DEPTH} deep. No route takes such JSON.")
        return data


def _is_too_deep(data: Any) -> bool:
    """Whether data is nested past MAX_DEPTH. orjson reads 1,024 levels, which Python can't even print."""
    level = [[data]]
    for _ in range(MAX_DEPTH + 1):
        values = chain.from_iterable(each.values() if type(each) is dict else each for each in level)
        level = [value for value in values if type(value) in _CONTAINERS]
        if not level:
            return False
    return True


class Lenient(DefaultContentNegotiation):
    """Picks the answer's format by `format`, then by Accept, and else takes the route's first."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        offered = list(renderers)
        if len(offered) > 1:
            offered = [each for each in offered if each.format == request.GET.get("format")] or offered
            try:
                return super().select_renderer(request, offered, format_suffix)
            # The others are for a parameter of Accept that can't be read.
            except (NotAcceptable, ValueError, TypeError):
                pass
        return offered[0], offered[0].media_type
