"""The approval workflow over HTTP: what awaits a decision, and approving, rejecting and cancelling."""

from typing import Any, NamedTuple

from django.urls import URLPattern, path
from django.utils import timezone
from drf_spectacular.utils import OpenApiExample, extend_schema, extend_schema_view
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from core.actions.decisions import Approval, approve_together
from core.actors import require_role
from core.api.exceptions import BODY_ERRORS, error_responses
from core.api.serializers import (
    ApprovalSerializer,
    ApprovalsSerializer,
    ApprovedTogetherSerializer,
    CancellationSerializer,
    Decision,
    DecisionFilters,
    DecisionSerializer,
    ExchangeFilter,
    Input,
    ListFilters,
    RejectionSerializer,
)
from core.api.views.base import ApiView, ListView
from core.guards import BACKDATED, Assessment
from core.inbox import awaiting_decision, backlog_among, rows_of
from core.models import Role, User
from core.models.proposals import Proposal
from core.rulebooks import current_rulebook, pinned_rulebook, present
from core.workflow import Workflow, workflow_named
from widthdesk.values.exchanges import EVERY_EXCHANGE


class DecisionBody(NamedTuple):
    serializer: type[Input]
    example_name: str
    example: dict[str, Any]


BODIES = {
    "approve": DecisionBody(ApprovalSerializer, "The version read", {"version": 1}),
    "reject": DecisionBody(RejectionSerializer, "With its reason", {"reason": "Markets are orderly"}),
    "cancel": DecisionBody(CancellationSerializer, "With a reason", {"reason": "Entered twice"}),
}


def decision_data(workflow: Workflow[Any], proposal: Proposal, viewer: User) -> Any:
    book = workflow.rulebook(proposal)
    obstacle, assessment = workflow.assessment(proposal, book, present(book), viewer)
    return _serialized(workflow, proposal, obstacle, assessment)


def _serialized(workflow: Workflow[Any], proposal: Proposal, obstacle: str, assessment: Assessment) -> Any:
    with timezone.override(workflow.rulebook(proposal).clock.zone):
        decision = Decision(workflow, proposal, workflow.outline(proposal), obstacle or None, assessment)
        return DecisionSerializer(decision).data


class DecisionList(ListView):
    filters = DecisionFilters

    @extend_schema(
        operation_id="decisions_list",
        summary="List all that awaits a second person, most urgent first",
        parameters=[DecisionFilters],
        responses={200: DecisionSerializer(many=True), **error_responses(401, 403, 404)},
    )
    def get(self, request: Request) -> Response:
        require_role(self.user, Role.CLERK)
        pending: Any = awaiting_decision(self.user, present(current_rulebook()))
        if self.query.get("exchange") not in (None, EVERY_EXCHANGE):
            pending = [each for each in pending if each.workflow.concerns(each.proposal, self.exchange)]
        page = self.paginate_queryset(pending) or []
        with pinned_rulebook():
            return self.get_paginated_response(
                [decision_data(each.workflow, each.proposal, self.user) for each in page]
            )


class Backlog(ListView):
    filters = ListFilters

    @extend_schema(
        operation_id="decisions_backlog",
        summary="List the pending drafts in the order of approval",
        description="Each is assessed against the rules as the earlier ones would leave them.",
        responses={200: DecisionSerializer(many=True), **error_responses(401, 403, 404)},
    )
    def get(self, request: Request) -> Response:
        require_role(self.user, Role.CLERK)
        items: Any = backlog_among(awaiting_decision(self.user, present(current_rulebook())))
        rows = rows_of(self.paginate_queryset(items) or [], self.user)
        with pinned_rulebook():
            found = [
                _serialized(item.workflow, item.proposal, obstacle, assessment)
                for item, obstacle, assessment, _ in rows
            ]
        return self.get_paginated_response(found)


class ApproveTogether(ApiView):
    role = Role.APPROVER
    serializer_class = ApprovalsSerializer

    @extend_schema(
        operation_id="decisions_approve_together",
        summary="Approve several proposals, each in its turn",
        description="One with a serious warning that is not acknowledged is refused, and holds up no other.",
        examples=[
            OpenApiExample(
                "A backlog",
                {"decisions": [{"kind": "circular", "id": 1, "version": 1}], "backdated": True},
                request_only=True,
            )
        ],
        responses={200: ApprovedTogetherSerializer, **error_responses(*BODY_ERRORS, 403)},
    )
    def post(self, request: Request) -> Response:
        body = ApprovalsSerializer.read(request.data)
        for_all = [BACKDATED] if body.get("backdated") else []
        approvals = [
            Approval(each["kind"], each["id"], each["version"], for_all + (each.get("acknowledged") or []))
            for each in body["decisions"]
        ]
        approved, refused = approve_together(self.user, approvals)
        return Response(ApprovedTogetherSerializer({"approved": approved, "refused": refused}).data)


class DecisionDetail(ApiView):
    @extend_schema(
        summary="Read a proposal of any kind",
        responses={200: DecisionSerializer, **error_responses(401, 403, 404)},
    )
    def get(self, request: Request, kind: str, id: int) -> Response:
        require_role(self.user, Role.CLERK)
        workflow = workflow_named(kind)
        return Response(decision_data(workflow, workflow.get(self.user, id), self.user))


class Decide(ApiView):
    # `decision_routes` makes a subclass for each verb. An app with routes of its own overrides the rest.
    verb: str
    role = Role.CLERK
    # For the schema: each verb's summary, what bars approval, and the start of the bodies' names.
    summaries = ("Approve a proposal of any kind", "Reject a proposal", "Cancel a pending proposal")
    approval = "403 for anyone who wrote or edited it. 409 if the version is stale or it is decided."
    schema_name = ""
    answer_serializer: type[Serializer] = DecisionSerializer

    def find(self) -> tuple[Workflow[Any], int]:
        return workflow_named(self.kwargs["kind"]), self.kwargs["id"]

    def answer(self, workflow: Workflow[Any], proposal: Any) -> Any:
        return decision_data(workflow, proposal, self.user)

    def post(self, request: Request, **url: Any) -> Response:
        body = BODIES[self.verb].serializer.read(request.data)
        workflow, pk = self.find()
        decide = getattr(workflow, self.verb)
        proposal = decide(self.user, pk, **body)
        return Response(self.answer(workflow, proposal))


def decision_routes(route: str, base: type[Decide], name: str) -> list[URLPattern]:
    """The routes `approve/`, `reject/` and `cancel/` below the given one."""
    routes = []
    for (verb, body), summary in zip(BODIES.items(), base.summaries, strict=True):
        schema = extend_schema(
            summary=summary,
            description=base.approval if verb == "approve" else None,
            parameters=[ExchangeFilter] if base.writes_by_exchange else [],
            examples=[OpenApiExample(body.example_name, body.example, request_only=True)],
            responses={200: base.answer_serializer, **error_responses(*BODY_ERRORS, 403, 404, 409)},
        )
        role = base.role if verb == "cancel" else Role.APPROVER
        named_body = type(base.schema_name + body.serializer.__name__, (body.serializer,), {})
        attributes = {"verb": verb, "role": role, "serializer_class": named_body}
        view: Any = extend_schema_view(post=schema)(type(verb.title(), (base,), attributes))
        routes.append(path(f"{route}{verb}/", view.as_view(), name=f"{name}-{verb}"))
    return routes
