from collections.abc import Iterable

from rest_framework.exceptions import NotAcceptable
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request


class Lenient(DefaultContentNegotiation):
    """Goes by `format`, then by Accept, and answers in the route's first format sooner than refuse."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        offered = list(renderers)
        if len(offered) > 1:
            offered = [each for each in offered if each.format == request.GET.get("format")] or offered
            try:
                return super().select_renderer(request, offered, format_suffix)
            except NotAcceptable:
                pass
        return offered[0], offered[0].media_type
