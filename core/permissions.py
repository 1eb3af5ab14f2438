"""Decorators that check who may open a page. The actions check again, whoever calls them."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponseBase
from django.views.decorators.cache import never_cache

from core.actors import require_administrator, require_role
from core.models import Role, User

View = Callable[..., HttpResponseBase]


def signed_in_user(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


def role_required(role: Role) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def checked(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            require_role(signed_in_user(request), role)
            return view(request, *args, **kwargs)

        return never_cache(login_required(checked))

    return decorate


def administrator_required(view: View) -> View:
    @wraps(view)
    def checked(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        require_administrator(signed_in_user(request))
        return view(request, *args, **kwargs)

    return never_cache(login_required(checked))
