"""Widths, the APR and the OEPW, singly and in batches."""

from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api.formats import Renderer, json_list
from core.serving import Lane, served
from lookup import answers
from lookup.answers import BATCH_PARAMETERS, answer_in_parts
from lookup.api.serializers.lookups import AprSerializer, OepwSerializer, WidthSerializer, describe_lookup
from widthdesk.exceptions import BadInput, NoCircular
from widthdesk.parameters import read_parameters
from widthdesk.values.text import quoted


class PublicView(APIView):
    authentication_classes = []
    permission_classes = []

    def query(self) -> dict[str, Any]:
        """The query's parameters. One that is repeated stays a list, which `read_parameters` refuses."""
        return {name: values[0] if len(values) == 1 else values for name, values in self.request.GET.lists()}


@served(reads=Lane.LOOKUPS, writes=Lane.BATCHES)
class LookupView(PublicView):
    lookup: answers.Lookup

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        """Answers a valid GET without REST framework, which would take as long as the answer."""
        query = request.META.get("QUERY_STRING", "")
        if request.method == "GET" and query.isascii():
            # Quicker than a QueryDict, which is needed only to refuse a repeated parameter.
            pairs = parse_qsl(query, keep_blank_values=True)
            given = dict(pairs)
            # A bad question is asked again below, and gets the usual error.
            with suppress(BadInput, NoCircular):
                answer = self.lookup.answer(given if len(given) == len(pairs) else self.query())
                content = Renderer().render(answer)
                return HttpResponse(content, Renderer.media_type, headers=self.default_response_headers)
        return super().dispatch(request, *args, **kwargs)

    def get(self, request: Request) -> Response:
        return Response(self.lookup.answer(self.query()))

    def post(self, request: Request) -> HttpResponse:
        misplaced = next((name for name in request.GET if name not in BATCH_PARAMETERS), None)
        if misplaced:
            message = f"{quoted(misplaced)} is not a parameter of a batch's URL. Put it in each question."
            raise BadInput({misplaced[:100]: [message]})
        questions = request.data
        defaults = read_parameters(BATCH_PARAMETERS, self.query())
        parts = answer_in_parts(self.lookup, questions, **defaults)
        return HttpResponse(json_list(parts), Renderer.media_type)


@describe_lookup("width", "The widest quote allowed", answers.WIDTH, WidthSerializer)
class WidthView(LookupView):
    lookup = answers.WIDTH


@describe_lookup("apr", "The acceptable price range for market orders", answers.APR, AprSerializer)
class AprView(LookupView):
    lookup = answers.APR


@describe_lookup("oepw", "The band in which a series may open", answers.OEPW, OepwSerializer)
class OepwView(LookupView):
    lookup = answers.OEPW
