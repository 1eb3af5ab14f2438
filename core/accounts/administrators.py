"""Who may manage accounts and webhooks: an administrator, or whoever runs commands on the server."""

from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponseBase
from django.views.decorators.cache import never_cache

from core.access import View, signed_in_user
from core.actors import Actor
from core.models import User
from core.refusals import NotAllowed


def require_administrator(actor: Actor) -> None:
    if isinstance(actor, User) and not actor.is_administrator:
        raise NotAllowed(f"This needs an administrator, which {actor} is not. Ask one.")


def administrator_required(view: View) -> View:
    @wraps(view)
    def checked(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        require_administrator(signed_in_user(request))
        return view(request, *args, **kwargs)

    return never_cache(login_required(checked))
