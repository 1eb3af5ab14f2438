"""The WSGI application, with its rules loaded."""

import gc
import os
from contextlib import suppress

from django.core.wsgi import get_wsgi_application
from django.db import Error, connection
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

application = get_wsgi_application()


def _warm_up() -> None:
    """Loads the rules at start-up.

    Years of history take seconds to load, which the first trader should not wait for.
    """
    from core.rulebooks import current_rulebook

    get_resolver().reverse("lookup")
    # A server must start while the database is down, and say so to each request.
    with suppress(Error):
        current_rulebook()
    connection.close()
    # Spares the collector from walking all of that again and again.
    gc.freeze()


_warm_up()
