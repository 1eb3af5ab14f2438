"""Approving, rejecting, cancelling and withdrawing."""

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.actors import require_role
from core.api.errors import refusals
from core.api.reading import body_of, parse_count
from core.models import Role, User
from relief import actions
from relief.api.reading import actor_of
from relief.api.requests import BODY_REFUSALS, answer
from relief.api.schema import calls, shown

DECIDED = {200: shown.ReliefSerializer, **refusals(*BODY_REFUSALS, 403, 404, 409)}


def _approver(request: Request) -> User:
    """Before the body is read, so that the wrong role gets 403 whatever it sends."""
    require_role(actor_of(request), Role.APPROVER)
    return actor_of(request)


class Approve(APIView):
    @extend_schema(
        summary="Approve a request",
        description="403 for anyone who wrote or edited it. 409 if the version is stale or it is decided.",
        request=calls.ReliefApprovalSerializer,
        examples=calls.example("The version read", {"version": 1}),
        responses=DECIDED,
    )
    def post(self, request: Request, id: int) -> Response:
        approver, body = _approver(request), body_of(request, ["version"])
        version = body["version"].required(parse_count) or 0
        body.raise_mistakes()
        return answer(request, actions.approve(approver, id, version))


class Reject(APIView):
    @extend_schema(
        summary="Reject a request",
        request=calls.ReliefRejectionSerializer,
        examples=calls.example("With its reason", {"reason": "Markets are orderly"}),
        responses=DECIDED,
    )
    def post(self, request: Request, id: int) -> Response:
        approver, body = _approver(request), body_of(request, ["reason", "version"])
        version = body["version"].optional(parse_count)
        body.raise_mistakes()
        return answer(request, actions.reject(approver, id, body["reason"].value, version))


class Cancel(APIView):
    @extend_schema(
        summary="Cancel a pending request",
        request=calls.ReliefCancellationSerializer,
        examples=calls.example("With a reason", {"reason": "Entered twice"}),
        responses={200: shown.ReliefSerializer, **refusals(*BODY_REFUSALS, 404, 409)},
    )
    def post(self, request: Request, id: int) -> Response:
        body = body_of(request, ["reason"])
        return answer(request, actions.cancel(actor_of(request), id, body["reason"].value))


class Withdraw(APIView):
    @extend_schema(
        summary="Withdraw a grant",
        description="It stays `approved` while any class is covered. 409 if nothing would change.",
        request=calls.ReliefWithdrawalSerializer,
        examples=calls.example(
            "At a stated time", {"reason": "The bid has closed", "at": "2013-03-06 10:15"}
        ),
        responses=DECIDED,
    )
    def post(self, request: Request, id: int) -> Response:
        approver, body = _approver(request), body_of(request, ["reason", "at", "classes"])
        return answer(
            request,
            actions.withdraw(approver, id, body["reason"].value, body["at"].value, body["classes"].value),
        )
