"""The routes whose change can be backdated, and their previews."""

from typing import Any

from django.urls import URLPattern, path, reverse
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.exceptions import BODY_ERRORS, error_responses
from core.api.serializers import DecisionSerializer, EffectSerializer
from core.api.views.base import ApiView
from core.api.views.decisions import decision_data
from core.backdating import capture_outcome, dry_run
from core.serving import Lane, served
from core.workflow import workflow_named

HELD = {202: OpenApiResponse(DecisionSerializer, "It is backdated, and is held back for a second person.")}


class BackdatingView(ApiView):
    # A subclass's `post` gives `self.act_and_respond()`. A docstring here would be published with its routes.

    def act(self) -> Response:
        """Runs the action, and gives the answer for a change that is made."""
        raise NotImplementedError

    def act_and_respond(self) -> Response:
        with capture_outcome() as outcome:
            response = self.act()
        proposal = outcome.proposal
        if proposal:
            if outcome.held:
                response = Response(decision_data(workflow_named(proposal.kind), proposal, self.user), 202)
            url = reverse("api-decision", args=[proposal.kind, proposal.pk])
            response["Link"] = f'<{url}>; rel="related"'
        return response


def preview_route(route: str, base: type[BackdatingView], summary: str) -> URLPattern:
    """The route `preview/` below one of `base`: it takes the same body, and changes nothing."""

    @extend_schema(
        summary=summary, responses={200: EffectSerializer, **error_responses(*BODY_ERRORS, 403, 404, 409)}
    )
    def post(self: BackdatingView, request: Request, **url: Any) -> Response:
        with dry_run() as outcome:
            self.act()
        return Response(EffectSerializer(outcome.assessment).data)

    view: Any = type(f"{base.__name__}Preview", (base,), {"post": post})
    served(writes=Lane.PAGES)(view)
    return path(f"{route}preview/", view.as_view())
