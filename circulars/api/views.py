"""Circulars and drafts over HTTP."""

from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import IsAuthenticatedOrReadOnly
from rest_framework.request import Request
from rest_framework.response import Response

from circulars.actions.drafts import (
    Corrected,
    create_draft,
    edit_draft,
    free_number,
    pending_draft,
    resolve_unread,
)
from circulars.actions.notices import issue_notice
from circulars.api.serializers import (
    DRAFT,
    NEW_CIRCULAR,
    PUBLISHED,
    CircularEditSerializer,
    CircularFilters,
    CircularResolutionSerializer,
    CircularSerializer,
    NewCircularSerializer,
    NewNoticeSerializer,
    VersionFilters,
    circular_data,
    draft_data,
    list_changes_data,
)
from circulars.list_changes import published_changes
from circulars.models import Circular, Draft
from circulars.published import as_document, find_circular, latest_versions, published_version
from circulars.review import exchange_of, review_data
from circulars.workflow import DRAFTS
from core.api.exceptions import BODY_ERRORS, error_responses
from core.api.serializers import ExchangeFilter
from core.api.views.base import ApiView, ListView
from core.api.views.decisions import Decide
from core.exceptions import AlreadyDecided
from core.exchanges import on_exchanges
from core.models import Role
from core.models.proposals import APPROVED, PENDING
from core.rulebooks import current_rulebook
from core.workflow import Workflow
from widthdesk.documents.carry_over import without_repeated_dates
from widthdesk.documents.read import FORMAT_VERSION, tidy_number
from widthdesk.documents.write import Data, document_to_data
from widthdesk.exceptions import BadInput
from widthdesk.values.exchanges import EVERY_EXCHANGE
from widthdesk.values.text import quoted


def draft_named(exchange: str, number: str) -> Draft:
    """The pending draft of that number. Raises AlreadyDecided or Http404."""
    number = tidy_number(number)
    draft = pending_draft(exchange, number)
    if draft:
        return draft
    if published_version(exchange, number):
        raise AlreadyDecided(
            f"{number} is already published, and has no pending draft. To change it, write a correction."
        )
    if number and Draft.objects.filter(exchange=exchange, number=number).exists():
        raise AlreadyDecided(f"The draft of {number} is already decided. Write a new one.")
    raise Http404(f"There is no draft of that number{on_exchanges([exchange])}. Check it, and `exchange`.")


def reviewed(draft: Draft, status: int = 200) -> Response:
    review = review_data(draft.data)
    return Response(draft_data(draft, review) | list_changes_data(DRAFTS.list_changes(draft, review)), status)


def _in_full(circular: Circular) -> Data:
    """A published circular, with what it did to the list."""
    book = current_rulebook()
    list_changes = published_changes(circular, as_document(circular), book)
    return circular_data(circular, book) | list_changes_data(list_changes)


def _valid(data: Data) -> Data:
    """Checks a circular and gives it tidied. A program can send it whole, so any error refuses it."""
    return document_to_data(review_data({"format": FORMAT_VERSION, **data}).valid_document())


class CircularView(ApiView):
    role, writes_by_exchange = Role.CLERK, True

    def exchange_for(self, content: Data) -> str:
        """The exchange that a body is for. Format 1 had no exchanges, so it is the bundled one's."""
        in_url = self.query.get("exchange")
        if content.get("exchange") and in_url and exchange_of(content) != in_url:
            raise BadInput({"exchange": [f"The URL names {in_url}, and the body another. Give one."]})
        if content.get("exchange") or (str(content.get("format")) == "1" and not in_url):
            return exchange_of(content)
        return self.exchange


class CircularList(CircularView, ListView):
    permission_classes = [IsAuthenticatedOrReadOnly]
    filters = CircularFilters
    serializer_class = NewCircularSerializer

    @extend_schema(
        operation_id="circulars_list",
        summary="List circulars, in the order in which they take effect",
        description="Each in its latest version. For staff, the pending drafts follow.",
        parameters=[CircularFilters],
        responses={200: CircularSerializer(many=True), **error_responses(401, 404)},
    )
    def get(self, request: Request) -> Response:
        chain, status = self.query.get("chain"), self.query.get("status")
        published = [] if status == DRAFT else list(latest_versions(self.exchange))
        book = current_rulebook()
        found = [circular_data(circular, book) for circular in published]
        if status != PUBLISHED and self.viewer and self.viewer.is_clerk:
            found += map(draft_data, Draft.objects.filter(status=PENDING).defer("source").order_by("pk"))
        wanted: Any = [
            each
            for each in found
            if chain in (None, each["chain"]) and self.exchange in (EVERY_EXCHANGE, each["exchange"])
        ]
        return self.get_paginated_response(self.paginate_queryset(wanted))

    @extend_schema(
        summary="Write a draft",
        parameters=[ExchangeFilter],
        examples=[NEW_CIRCULAR],
        responses={201: CircularSerializer, **error_responses(*BODY_ERRORS, 403, 409)},
    )
    def post(self, request: Request) -> Response:
        body = NewCircularSerializer.read(request.data)
        correction = bool(body.get("correction") or body.get("corrects"))
        content = body["content"] | {"exchange": self.exchange_for(body["content"])}
        number = free_number(content, correction=correction)
        based_on = Corrected(number, body["corrects"]) if body.get("corrects") else None
        return reviewed(create_draft(self.user, _valid(content), correction, based_on=based_on), 201)


class CircularDetail(CircularView):
    permission_classes = [IsAuthenticatedOrReadOnly]
    filters = VersionFilters
    serializer_class = CircularEditSerializer

    @extend_schema(
        summary="Read a circular or, for staff, a draft",
        parameters=[VersionFilters],
        responses={200: CircularSerializer, **error_responses(401, 404)},
    )
    def get(self, request: Request, number: str) -> Response:
        version, status = self.query.get("version"), self.query.get("status")
        if status != DRAFT:
            circular = find_circular(self.exchange, number, version)
            if circular:
                return Response(_in_full(circular))
        draft = None
        if status != PUBLISHED and self.viewer and self.viewer.is_clerk:
            draft = pending_draft(self.exchange, tidy_number(number))
        if draft is None or version not in (None, draft.version):
            remedy = "Check the number, version and exchange."
            raise Http404(f"There is no circular {quoted(number)} that you may see. {remedy}")
        return reviewed(draft)

    @extend_schema(
        summary="Edit a draft",
        description="A field given replaces the draft's. Raises its version, and bars you from approving.",
        parameters=[ExchangeFilter],
        responses={200: CircularSerializer, **error_responses(*BODY_ERRORS, 403, 404, 409)},
    )
    def patch(self, request: Request, number: str) -> Response:
        body = CircularEditSerializer.read(request.data)
        draft = draft_named(self.exchange_for(body["content"]), number)
        data = dict(draft.data)
        if data.get("list") or "effective" in body["content"]:
            data = without_repeated_dates(data)
        elif data.get("effective") == data.get("issued"):
            data.pop("effective", None)
        version = body.get("version") or draft.version
        return reviewed(
            edit_draft(
                self.user, draft.pk, _valid(data | body["content"] | {"exchange": draft.exchange}), version
            )
        )


class Resolve(CircularView):
    serializer_class = CircularResolutionSerializer

    @extend_schema(
        summary="Say what was done about a passage that the import did not understand",
        description="Counts as an edit.",
        parameters=[ExchangeFilter],
        responses={200: CircularSerializer, **error_responses(*BODY_ERRORS, 403, 404, 409)},
    )
    def post(self, request: Request, number: str) -> Response:
        body = CircularResolutionSerializer.read(request.data)
        resolutions = {body["passage"]: body["resolution"]}
        harmless = [body["passage"]] if body.get("changes_nothing") else []
        draft = draft_named(self.exchange, number)
        return reviewed(resolve_unread(self.user, draft.pk, body["version"], resolutions, harmless))


class IssueNotice(CircularView):
    serializer_class = NewNoticeSerializer

    @extend_schema(
        summary="Issue a notice of approved relief",
        description="It changes no width, so it is published at once. The same call again gives it with 200.",
        parameters=[ExchangeFilter],
        responses={200: CircularSerializer, 201: CircularSerializer, **error_responses(*BODY_ERRORS, 403)},
    )
    def post(self, request: Request) -> Response:
        body = NewNoticeSerializer.read(request.data)
        exchange, number, subject = self.exchange_for(body), body.get("number"), body.get("subject")
        notice, is_new = issue_notice(self.user, exchange, body["grants"], number or "", subject or "")
        published = find_circular(exchange, notice.number)
        assert published
        return Response(circular_data(published, current_rulebook()), 201 if is_new else 200)


class DecideDraft(CircularView, Decide):
    summaries = ("Publish a draft, with its relief", "Reject a draft", "Discard a draft")
    approval = (
        "403 for anyone who wrote, imported or edited it. 409 if the version is stale or it is decided. "
        "400 while it has a mistake or an unresolved passage."
    )
    schema_name, answer_serializer = "Circular", CircularSerializer

    def find(self) -> tuple[Workflow[Any], int]:
        return DRAFTS, draft_named(self.exchange, self.kwargs["number"]).pk

    def answer(self, workflow: Workflow[Any], proposal: Draft) -> Any:
        published = proposal.status == APPROVED and find_circular(proposal.exchange, proposal.number)
        return _in_full(published) if published else draft_data(proposal)
