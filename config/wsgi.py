"""The WSGI application, with its rules loaded."""

import gc
import os
from contextlib import suppress
from typing import Any

import django
from django.core.handlers.wsgi import WSGIHandler
from django.db import Error, connection
from django.http import HttpResponseBase
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

django.setup(set_prefix=False)

from core.middleware.headers import set_aside_unreadable_type  # noqa: E402 (needs the apps)


class Application(WSGIHandler):
    def __call__(self, environ: dict[str, Any], start_response: Any) -> HttpResponseBase:
        set_aside_unreadable_type(environ)
        return super().__call__(environ, start_response)


application = Application()


def _warm_up() -> None:
    """Loads the rules at start-up.

    Years of history take seconds to load, which the first trader should not wait for.
    """
    from core.rulebooks import current_rulebook

    get_resolver().reverse("lookup")
    gc.disable()
    # A server must start while the database is down, and say so to each request.
    with suppress(Error):
        current_rulebook()
    connection.close()
    # Spares the collector from walking all of that again and again.
    gc.freeze()
    gc.enable()


_warm_up()
