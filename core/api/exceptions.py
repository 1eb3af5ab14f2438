"""Errors as responses: 400 has messages by field; the others have `code` and `detail`."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404
from drf_spectacular.utils import OpenApiExample, OpenApiResponse
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from core.exceptions import Conflict
from widthdesk.exceptions import BadInput, NoCircular


class RefusalSerializer(serializers.Serializer):
    code = serializers.CharField()
    detail = serializers.CharField()
    cause = serializers.CharField(
        required=False,
        help_text="Of a 409: `stale_version`, `already_decided` or `other`. More may be added.",
    )


BAD_INPUT = OpenApiResponse(
    {"type": "object", "additionalProperties": {"type": "array", "items": {"type": "string"}}},
    "Bad input: the messages, by field.",
    [OpenApiExample("Negative", {"bid": ["“-1” is negative. Give zero or more."]}, status_codes=["400"])],
)
_DESCRIPTIONS = {
    401: "The token is missing, wrong or revoked.",
    403: "This user may not do that.",
    404: "There is no such record.",
    409: "The record has changed, or is already decided.",
    413: "The request is past a limit.",
    415: "The body is of a type that this route doesn't read.",
    422: "No circular on file covers the moment (`no_circular`).",
    429: "Too many requests. `Retry-After` says how long to wait.",
    503: "The database can't be reached, the server is busy, or its disk is full. Try again.",
}


def error_responses(*statuses: int) -> dict[int, OpenApiResponse]:
    """The schema of a route's errors, for `extend_schema(responses=...)`. All can give 400, 429 and 503."""
    return {
        status: BAD_INPUT if status == 400 else OpenApiResponse(RefusalSerializer, _DESCRIPTIONS[status])
        for status in sorted({*statuses, 400, 429, 503})
    }


# What any route with a body can give.
BODY_ERRORS = (401, 413, 415)


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, BadInput):
        return Response(error.errors, 400)
    if isinstance(error, Conflict):
        return Response({"code": "conflict", "cause": error.cause, "detail": str(error)}, 409)
    if isinstance(error, NoCircular):
        return Response({"code": error.code, "detail": str(error)}, 422)
    if isinstance(error, exceptions.ParseError):
        return Response({"body": [str(error.detail)]}, 400)
    response = exception_handler(error, context)
    if response is not None:
        response.data = {"code": _error_code(error), "detail": str(response.data["detail"])}
    return response


def _error_code(error: Exception) -> str:
    if isinstance(error, PermissionDenied):
        return "not_allowed"
    if isinstance(error, Http404):
        return "not_found"
    return getattr(error, "default_code", "error")
