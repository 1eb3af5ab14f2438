"""One line a record on standard error: text for a terminal, JSON for anything else."""

import sys

from config.settings.parsing import one_of

_level = one_of("WIDTHDESK_LOG_LEVEL", ["debug", "info", "warning", "error"], "warning").upper()
_format = one_of("WIDTHDESK_LOG_FORMAT", ["json", "text"], "text" if sys.stderr.isatty() else "json")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "core.logs.JsonFormatter"}, "text": {"()": "core.logs.TextFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": _format}},
    "root": {"handlers": ["stderr"], "level": _level},
    "loggers": {
        "django": {"handlers": [], "level": _level},
        # Its warnings are every 4xx, with the path. core.serving.request_log has them, without it.
        "django.request": {"level": "ERROR"},
        # At debug level these print statements with their values.
        "django.db.backends": {"level": "WARNING"},
        # Their complaints are about a user's file, and the user is told.
        "pdfminer": {"level": "ERROR"},
        "fastexcel": {"level": "ERROR"},
    },
}
