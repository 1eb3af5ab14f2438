"""The end of the middleware for API routes."""

from functools import lru_cache

from django.http import HttpRequest, HttpResponseBase, HttpResponsePermanentRedirect
from django.template.response import SimpleTemplateResponse
from django.urls import Resolver404, ResolverMatch, resolve

from core.middleware.database import PASSING_ERRORS, try_again
from core.views.errors import Handler, is_api

NOTHING_MAY_LOAD = "default-src 'none'; frame-ancestors 'none'"


class SkipPageMiddleware:
    """Calls an API view at once, so no middleware after this one sees the request. See the settings."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response
        self.api_route = lru_cache(maxsize=256)(_api_route)

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not is_api(request):
            return self.get_response(request)
        # Raises for a host that is not ours.
        request.get_host()
        if match := self.api_route(request.path_info):
            return _call(match, request)
        if self.api_route(request.path_info + "/"):
            # After Django's own 301, a client would send its POST again as a GET.
            return HttpResponsePermanentRedirect(request.get_full_path(True), preserve_request=True)
        return self.get_response(request)


def _api_route(path: str) -> ResolverMatch | None:
    try:
        match = resolve(path)
    except Resolver404:
        return None
    # REST framework marks its views so. The page of documentation is not one.
    return match if hasattr(match.func, "cls") else None


def _call(match: ResolverMatch, request: HttpRequest) -> HttpResponseBase:
    request.resolver_match = match
    try:
        response = match.func(request, *match.args, **match.kwargs)
        if isinstance(response, SimpleTemplateResponse):
            response.render()
    except PASSING_ERRORS as error:
        response = try_again(request, error)
    if not response.streaming and response.status_code not in (204, 304):
        response["Content-Length"] = len(response.content)
    response["Content-Security-Policy"] = NOTHING_MAY_LOAD
    return response
