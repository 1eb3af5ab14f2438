"""Checking a file through the API: send it, ask until it is done, fetch the result."""

import secrets
from typing import Any
from uuid import UUID

from django.http import FileResponse
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.exceptions import error_responses
from core.api.formats import RequestTooLarge
from core.api.serializers import Input
from core.api.views.base import IDEMPOTENCY_KEY, ApiView
from core.models import Role, User
from core.rulebooks import current_rulebook
from core.serving import served
from lookup import actions
from lookup.api.serializers import checks as schema
from lookup.checks.exchanges import rulebook_of_check
from lookup.checks.senders import Refused, Sender
from lookup.models import QuoteCheck
from lookup.views.checks import RESULT_TYPES, result_response
from widthdesk.quotes.options import ALL_OPTIONS

_KEY = OpenApiParameter(
    "X-Check-Key", str, OpenApiParameter.HEADER, description="The `key` of a file sent without a token."
)
_TAGS = ["file checks"]


def _sender(request: Request, key: str = "") -> Sender:
    user = request.user if isinstance(request.user, User) else None
    return Sender(user, key or request.headers.get("X-Check-Key", ""))


def _given_options(values: dict[str, Any]) -> dict[str, Any]:
    """The options among an upload's fields, less the blank ones."""
    options = {}
    for name in ALL_OPTIONS:
        value = values.get(name)
        if isinstance(value, list):
            value = [item for item in value if item]
        if value:
            options[name] = value
    if values.get("report") == QuoteCheck.Report.QUOTING_TIME:
        options["report"] = values["report"]
    return options


def _data(check: QuoteCheck) -> dict[str, Any]:
    done = check.state == check.State.DONE
    clock = rulebook_of_check(check, current_rulebook()).clock
    return {
        "id": check.id,
        "name": check.name,
        "url": reverse("api-check", args=[check.id]),
        "state": check.state,
        "percent": check.percent,
        "created_at": clock.iso(check.created_at),
        "removed_at": clock.iso(check.removed_at),
        "error": check.error or None,
        "summary": check.summary,
        "result_url": reverse("api-check-result", args=[check.id]) if done else None,
    }


@served(file_by_sender=True)
class CheckUpload(ApiView):
    permission_classes = [AllowAny]
    parser_classes = [MultiPartParser]

    @extend_schema(
        operation_id="checks_create",
        summary="Send a file of quotes to be checked, or for a report of quoting time",
        tags=_TAGS,
        parameters=[IDEMPOTENCY_KEY],
        request=schema.UploadSerializer,
        responses={202: schema.NewCheck, **error_responses(401, 409, 413, 415)},
    )
    def post(self, request: Request) -> Response:
        # An option in the URL, even a misspelt one, must not be passed over.
        Input.read(request.query_params)
        sender = _sender(request, secrets.token_urlsafe(32))
        try:
            sender.require_room(request.META.get("CONTENT_LENGTH") or "")
            values = schema.UploadSerializer.read(request.data)
            file, assigned, result_format = values["file"], values.get("assigned"), values["result_format"]
            options = _given_options(values)
            check_id = None
            if self.idempotency_key:
                sender, check_id = actions.repeatable(
                    sender, file, options, result_format, self.idempotency_key, assigned
                )
            check = actions.submit(sender, file, options, result_format, check_id, assigned)
        except Refused as refusal:
            raise RequestTooLarge(str(refusal)) from None
        data = _data(check) | {"key": None if sender.user else sender.key}
        return Response(data, status=202, headers={"Location": data["url"]})


@extend_schema(tags=_TAGS, parameters=[_KEY])
class CheckDetail(ApiView):
    permission_classes = [AllowAny]

    @extend_schema(
        summary="A check's progress and summary", responses={200: schema.Check, **error_responses(401, 404)}
    )
    def get(self, request: Request, check_id: UUID) -> Response:
        return Response(_data(_sender(request).check(check_id)), headers={"Cache-Control": "no-store"})

    @extend_schema(
        summary="Remove a file and its result now", responses={204: None, **error_responses(401, 404)}
    )
    def delete(self, request: Request, check_id: UUID) -> Response:
        actions.remove(_sender(request).check(check_id))
        return Response(status=204)


class CheckResult(ApiView):
    permission_classes = [AllowAny]

    @extend_schema(
        summary="The full result: every quote's, or the quoting time of every member, day and class",
        tags=_TAGS,
        parameters=[_KEY],
        responses={
            # Generated clients read every answer as the first type, which must therefore be bytes.
            (200, "application/octet-stream"): OpenApiTypes.BINARY,
            **{(200, kind): OpenApiTypes.BINARY for kind in RESULT_TYPES.values()},
            **error_responses(401, 404),
        },
    )
    def get(self, request: Request, check_id: UUID) -> FileResponse:
        return result_response(_sender(request).check(check_id))


class CheckAttachment(ApiView):
    role = Role.CLERK
    serializer_class = schema.NeedAttachmentSerializer

    @extend_schema(
        summary="Attach the file's report on a grant to that grant",
        tags=_TAGS,
        responses={200: schema.ReliefNeed, **error_responses(401, 403, 404, 409, 413, 415)},
    )
    def post(self, request: Request, check_id: UUID) -> Response:
        check = _sender(request).check(check_id)
        body = schema.NeedAttachmentSerializer.read(request.data)
        return Response(actions.attach_report(self.user, check, body["grant"]).figures)
