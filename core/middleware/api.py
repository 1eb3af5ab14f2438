"""Takes API requests past the middleware that is only for pages: sessions, CSRF, messages and the like.

In MIDDLEWARE, those stand between SkipPageMiddleware and EndOfPageMiddleware, and each is named in
WIDTHDESK_PAGE_MIDDLEWARE. Whatever stands before or after that pair sees the API as it sees pages.
"""

import logging
from contextvars import ContextVar
from functools import lru_cache

from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponsePermanentRedirect
from django.template.response import SimpleTemplateResponse
from django.urls import ResolverMatch
from django.utils.module_loading import import_string

from core.middleware.database import TRANSIENT_ERRORS, DatabaseGuard, try_again
from core.serving import route_of
from core.views.errors import Handler, is_api

logger = logging.getLogger(__name__)

START = f"{__name__}.SkipPageMiddleware"
END = f"{__name__}.EndOfPageMiddleware"
VIEW_HOOKS = ("process_view", "process_exception", "process_template_response")
NOTHING_MAY_LOAD = "default-src 'none'; frame-ancestors 'none'"

# Django builds the middleware from last to first, so END leaves here the handler that START skips to.
_after_page_middleware: ContextVar[Handler] = ContextVar("after_page_middleware")


class SkipPageMiddleware:
    """Hands an API request to whatever follows EndOfPageMiddleware."""

    def __init__(self, get_response: Handler) -> None:
        before, between, after = _split_middleware()
        _warn_of_unlisted(between)
        self.get_response = get_response
        self.api_route = lru_cache(maxsize=256)(_api_route)
        # Django's own call resolves the URL each time, and makes a lookup a sixth slower.
        # So we call the view ourselves, but only if no middleware could tell the difference.
        self.calls_views = not after and not any(_may_have_view_hooks(path) for path in before)
        if END in settings.MIDDLEWARE:
            self.get_api_response = _after_page_middleware.get()
        else:
            logger.warning("Add %s to MIDDLEWARE, after the middleware that is only for pages.", END)
            self.calls_views = True

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not is_api(request):
            return self.get_response(request)
        # Raises for a host that is not ours.
        request.get_host()
        match = self.api_route(request.path_info)
        if match is None:
            return self._without_route(request)
        if self.calls_views:
            response = _call_view(match, request)
        else:
            # For middleware that expects a user. The view puts the token's owner here.
            request.user = AnonymousUser()
            response = self.get_api_response(request)
        if isinstance(response, HttpResponse) and response.status_code not in (204, 304):
            response["Content-Length"] = len(response.content)
        response["Content-Security-Policy"] = NOTHING_MAY_LOAD
        return response

    def _without_route(self, request: HttpRequest) -> HttpResponseBase:
        if self.api_route(request.path_info + "/"):
            # After Django's own 301, a client would send its POST again as a GET.
            url = request.get_full_path(force_append_slash=True)
            return HttpResponsePermanentRedirect(url, preserve_request=True)
        return self.get_response(request)


class EndOfPageMiddleware:
    """Marks the place where API requests join the others again, and then drops out of the chain."""

    def __init__(self, get_response: Handler) -> None:
        _after_page_middleware.set(get_response)
        raise MiddlewareNotUsed


def _split_middleware() -> tuple[list[str], list[str], list[str]]:
    """The middleware before START, between the two, and after END. Without END, none comes after."""
    paths = list(settings.MIDDLEWARE)
    start = paths.index(START)
    end = paths.index(END) if END in paths else len(paths)
    return paths[:start], paths[start + 1 : end], paths[end + 1 :]


def _warn_of_unlisted(skipped: list[str]) -> None:
    for path in skipped:
        if path not in settings.WIDTHDESK_PAGE_MIDDLEWARE:
            logger.warning(
                "%s gets no API requests, since it stands among the middleware for pages. "
                "Move it to the end of MIDDLEWARE or, if it is only for pages, "
                "add it to WIDTHDESK_PAGE_MIDDLEWARE too.",
                path,
            )


def _may_have_view_hooks(path: str) -> bool:
    """Whether a middleware may have a method that Django calls along with the view."""
    middleware = import_string(path)
    if middleware is DatabaseGuard:
        # `_call_view` does what its hook does.
        return False
    if not isinstance(middleware, type):
        # There is no telling what a function will return.
        return True
    return any(hasattr(middleware, hook) for hook in VIEW_HOOKS)


def _api_route(path: str) -> ResolverMatch | None:
    match = route_of(path)
    # REST framework marks its views so. The page of documentation is not one.
    return match if match and hasattr(match.func, "cls") else None


def _call_view(match: ResolverMatch, request: HttpRequest) -> HttpResponseBase:
    request.resolver_match = match
    try:
        response = match.func(request, *match.args, **match.kwargs)
        if isinstance(response, SimpleTemplateResponse):
            response.render()
    except TRANSIENT_ERRORS as error:
        return try_again(request, error)
    return response
