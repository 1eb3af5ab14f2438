"""Retracting a notice over HTTP."""

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from circulars.actions.retractions import draft_retraction
from circulars.api.serializers import CircularSerializer
from circulars.api.views import CircularView, reviewed
from circulars.published import find_circular
from core.api.exceptions import BODY_ERRORS, error_responses
from core.api.fields import Whole
from core.api.serializers import ExchangeFilter, Input
from core.exchanges import on_exchanges


class RetractionSerializer(Input):
    version = Whole(required=False, help_text="The published version that you read: 409 if it is stale.")


class Retract(CircularView):
    serializer_class = RetractionSerializer

    @extend_schema(
        summary="Draft the retraction of a notice that was published in error",
        description="Another person must approve it. The same call again gives it with 200.",
        parameters=[ExchangeFilter],
        responses={
            200: CircularSerializer,
            201: CircularSerializer,
            **error_responses(*BODY_ERRORS, 403, 404, 409),
        },
    )
    def post(self, request: Request, number: str) -> Response:
        body = RetractionSerializer.read(request.data)
        published = find_circular(self.exchange, number)
        if published is None:
            where = on_exchanges([self.exchange])
            raise Http404(f"No notice of that number is published{where}. Check it, and `exchange`.")
        draft, is_new = draft_retraction(self.user, self.exchange, published.number, body.get("version"))
        return reviewed(draft, 201 if is_new else 200)
