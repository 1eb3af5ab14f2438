"""Log formats. We log no secret on purpose; these also blank any that a library's message holds."""

import json
import logging
import re
from contextvars import ContextVar
from datetime import UTC, datetime

from django.conf import settings

request_id: ContextVar[str] = ContextVar("request_id", default="")

HIDDEN = "[hidden]"
_SECRETS = re.compile(
    r"(?:(?<=://)[^/\s@]*:[^/\s]*(?=@))"  # The user and password of a URL.
    r"|(?:(?<=[Bb]earer )\S+)"
    r"|(?:(?<=password=)[^\s&]+)"
    r"|(?:(?<=/set-password/)[\w-]+/[\w-]+)"
    r"|whsec_[\w+/=]+"
    r"|\b[0-9a-f]{64}\b"  # An API token.
)


def without_secrets(text: str) -> str:
    database_password = str(settings.DATABASES["default"].get("PASSWORD") or "")
    for secret in (settings.SECRET_KEY, settings.EMAIL_HOST_PASSWORD, database_password):
        # A very short one would blank ordinary words, and so give itself away.
        if len(secret) >= 12:
            text = text.replace(secret, HIDDEN)
    return _SECRETS.sub(HIDDEN, text)


class JsonFormatter(logging.Formatter):
    """Writes a record as a line of JSON. Its `extra={"fields": {...}}` become keys of their own."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage(),
            **getattr(record, "fields", {}),
        }
        if request_id.get():
            line["request_id"] = request_id.get()
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps({k: without_secrets(v) if isinstance(v, str) else v for k, v in line.items()})


class TextFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s%(of_request)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        record.of_request = f" [{request_id.get()}]" if request_id.get() else ""
        return without_secrets(super().format(record))
