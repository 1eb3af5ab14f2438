"""Requests and grants over HTTP."""

from typing import Any

from django.db.models import QuerySet, prefetch_related_objects
from django.http import Http404
from django.utils import timezone
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework.permissions import IsAuthenticatedOrReadOnly
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.exceptions import BODY_ERRORS, error_responses
from core.api.serializers import DecisionWarningSerializer
from core.api.views.backdating import HELD, BackdatingView
from core.api.views.base import IDEMPOTENCY_KEY, ApiView, ListView
from core.api.views.decisions import Decide
from core.models import Role, User
from core.rulebooks import current_rulebook, present
from core.serving import Lane, served
from core.workflow import Workflow
from relief import actions
from relief.actions.requests import require_own_firm
from relief.api.serializers.previews import FiledPreviewSerializer, PreviewSerializer
from relief.api.serializers.requests import (
    ASKED,
    ENDING_SOON,
    PreviewContentSerializer,
    ReliefAmendmentSerializer,
    ReliefContentSerializer,
    ReliefEditSerializer,
    ReliefFilters,
    ReliefRenewalSerializer,
    ReliefSerializer,
    ReliefVersionSerializer,
    ReliefWithdrawalSerializer,
)
from relief.api.views.base import WholeRecordView
from relief.models import ReliefRequest
from relief.previews import assess_preview, preview_request
from relief.rows import RequestRow
from relief.standing import ending_soon, with_standing, with_status
from relief.warnings import about_renewals
from relief.workflow import RELIEF
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput


def example(name: str, body: dict[str, Any]) -> list[OpenApiExample]:
    """An example of a request's body, for the schema."""
    return [OpenApiExample(name, body, request_only=True)]


NEW_REQUEST = example(
    "2x at the opening", ASKED | {"starts": "2013-03-04", "explanation": "Takeover bid pending"}
)


def serialize_requests(
    requests: list[ReliefRequest], viewer: User | None, book: Rulebook | None = None
) -> Any:
    """The API's answer for each request, less what the viewer may not see. No viewer is the public."""
    prefetch_related_objects(requests, "grant__withdrawals", "amendments")
    book = book or current_rulebook()
    now = timezone.now()
    rows = [RequestRow(request, book, now) for request in requests]
    return ReliefSerializer(rows, many=True, context={"viewer": viewer}).data


class ReliefView(WholeRecordView):
    def respond(self, relief: ReliefRequest, status: int = 200) -> Response:
        return Response(serialize_requests([relief], self.viewer)[0], status)


class ReliefList(ReliefView, ListView):
    permission_classes = [IsAuthenticatedOrReadOnly]
    filters = ReliefFilters
    serializer_class = ReliefContentSerializer

    @extend_schema(
        operation_id="relief_list",
        summary="List relief, newest first",
        description="Without a token, granted relief only. A requester gets their own, and staff all.",
        parameters=[ReliefFilters],
        responses={200: ReliefSerializer(many=True), **error_responses(401, 404)},
    )
    def get(self, request: Request) -> Response:
        viewer = None if self.query.get("public") else self.viewer
        book = current_rulebook()
        found = self._matching(viewer, book).select_related("grant", "created_by", "decided_by")
        page = self.paginate_queryset(found.order_by("-pk"))
        return self.get_paginated_response(serialize_requests(list(page or ()), viewer, book))

    def _matching(self, viewer: User | None, book: Rulebook) -> QuerySet[ReliefRequest]:
        """The requests that the viewer may see, narrowed by the query's filters."""
        query = self.query
        now = timezone.now()
        found = ReliefRequest.objects.visible_to(viewer) if viewer else ReliefRequest.objects.public()
        found = found.on(self.exchange)
        if query.get("status"):
            found = found.filter(with_status(query["status"], book, now))
        if query.get("standing") == ENDING_SOON:
            found = found.filter(ending_soon(book, now))
        elif query.get("standing"):
            found = found.filter(with_standing(query["standing"], book, now))
        if query.get("symbol"):
            found = found.for_symbol(query["symbol"])
        if query.get("q"):
            if viewer is None:
                raise BadInput({"q": ["The public list has no search. Use symbol, or send a token."]})
            found = found.search(query["q"], staff=viewer.is_clerk)
        return found

    @extend_schema(
        summary="Request relief",
        parameters=[IDEMPOTENCY_KEY],
        examples=NEW_REQUEST,
        responses={201: ReliefSerializer, **error_responses(*BODY_ERRORS)},
    )
    def post(self, request: Request) -> Response:
        return self.respond(actions.submit(self.user, request.data, self.idempotency_key), 201)


class ReliefDetail(ReliefView):
    permission_classes = [IsAuthenticatedOrReadOnly]
    serializer_class = ReliefEditSerializer

    @extend_schema(
        summary="Read one request or grant", responses={200: ReliefSerializer, **error_responses(401, 404)}
    )
    def get(self, request: Request, id: int) -> Response:
        visible = ReliefRequest.objects.public()
        if self.viewer:
            visible |= ReliefRequest.objects.visible_to(self.viewer)
        relief = visible.filter(pk=id).first()
        if relief is None:
            raise Http404(f"There is no relief {id} that you may see. Check the id and the token.")
        return self.respond(relief)

    @extend_schema(
        summary="Edit a pending request",
        description="Raises its version, and bars the editor from approving it.",
        examples=example("A later end", {"through": "2013-04"}),
        responses={200: ReliefSerializer, **error_responses(*BODY_ERRORS, 404, 409)},
    )
    def patch(self, request: Request, id: int) -> Response:
        ReliefEditSerializer().refuse_unknown(request.data)
        changes = dict(request.data)
        version = ReliefVersionSerializer.read({"version": changes.pop("version", None)})["version"]
        return self.respond(actions.edit(self.user, id, changes, version))


class Amend(ReliefView):
    serializer_class = ReliefAmendmentSerializer

    @extend_schema(
        summary="Request an amendment",
        description="A new request that replaces the grant at approval. Fields left out are the grant's.",
        parameters=[IDEMPOTENCY_KEY],
        examples=example("Add a class", {"classes": ["IBM", "AAPL"], "explanation": "Both report today"}),
        responses={201: ReliefSerializer, **error_responses(*BODY_ERRORS, 404, 409)},
    )
    def post(self, request: Request, id: int) -> Response:
        ReliefAmendmentSerializer().refuse_unknown(request.data)
        return self.respond(actions.amend(self.user, id, request.data, self.idempotency_key), 201)


class Renew(ReliefView):
    serializer_class = ReliefRenewalSerializer

    @extend_schema(
        summary="Request renewals",
        description="A pending request for each grant, in the same order, or none at all.",
        parameters=[IDEMPOTENCY_KEY],
        examples=example("Two grants", {"ids": [1, 2], "explanation": "Still volatile"}),
        responses={201: ReliefSerializer(many=True), **error_responses(*BODY_ERRORS, 404, 409)},
    )
    def post(self, request: Request) -> Response:
        body = ReliefRenewalSerializer.read(request.data)
        renewals = actions.renew(
            self.user,
            body["ids"],
            explanation=body.get("explanation"),
            key=self.idempotency_key,
            through=body.get("through"),
        )
        return Response(serialize_requests(renewals, self.user), 201)


class DecideRequest(WholeRecordView, Decide):
    role = RELIEF.role
    summaries = ("Approve a request", "Reject a request", "Cancel a pending request")
    schema_name = "Relief"
    answer_serializer = ReliefSerializer

    def find(self) -> tuple[Workflow[Any], int]:
        return RELIEF, self.kwargs["id"]

    def answer(self, workflow: Workflow[Any], proposal: ReliefRequest) -> Any:
        return serialize_requests([proposal], self.user)[0]


class Withdraw(ReliefView, BackdatingView):
    role = Role.APPROVER
    serializer_class = ReliefWithdrawalSerializer

    @extend_schema(
        summary="Withdraw a grant",
        description=(
            "It ends the classes in the relief's amendments too. "
            "The relief stays `approved` while any class is covered. 409 if nothing would change."
        ),
        examples=example("At a stated time", {"reason": "The bid has closed", "at": "2013-03-06 10:15"}),
        responses={200: ReliefSerializer, **HELD, **error_responses(*BODY_ERRORS, 403, 404, 409)},
    )
    def post(self, request: Request, id: int) -> Response:
        return self.act_and_respond()

    def act(self) -> Response:
        body = ReliefWithdrawalSerializer.read(self.request.data)
        relief = actions.withdraw(self.user, self.kwargs["id"], **body)
        response = self.respond(relief)
        book = current_rulebook()
        now = present(book)
        symbols = list(book.classes_of(body.get("classes") or (), relief.clock.day_of(now)))
        warnings = [] if body.get("with_renewals") else about_renewals(relief, book, symbols, now)
        response.data["warnings"] = DecisionWarningSerializer(warnings, many=True).data
        return response


def _preview_data(viewer: User, relief: ReliefRequest) -> dict[str, Any]:
    """The fields of a preview's answer. Its times are then shown in the relief's own zone."""
    timezone.activate(relief.clock.zone)
    preview = preview_request(viewer, relief)
    return vars(preview) | assess_preview(relief, preview)._asdict() | {"version": relief.version}


@served(writes=Lane.PAGES)
class PreviewOfContent(ApiView):
    serializer_class = PreviewContentSerializer

    @extend_schema(
        operation_id="relief_preview_content",
        summary="Preview relief without filing it",
        examples=NEW_REQUEST,
        responses={200: PreviewSerializer, **error_responses(*BODY_ERRORS)},
    )
    def post(self, request: Request) -> Response:
        unsaved = ReliefRequest(**PreviewContentSerializer.read(request.data))
        require_own_firm(self.user, unsaved.firm)
        return Response(PreviewSerializer(_preview_data(self.user, unsaved)).data)


@served(writes=Lane.PAGES)
class PreviewOfRequest(ApiView):
    @extend_schema(
        summary="See what a request would do, or what a grant does",
        responses={200: FiledPreviewSerializer, **error_responses(401, 404)},
    )
    def get(self, request: Request, id: int) -> Response:
        return Response(FiledPreviewSerializer(_preview_data(self.user, RELIEF.get(self.user, id))).data)
