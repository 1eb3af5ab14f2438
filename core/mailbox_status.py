"""Whether the mailbox is being read, for the inbox, the health check and the metrics."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings
from django.utils import timezone

from core.models import Marker

# Beat asks at least once a minute, and one mail's attachments can take a few.
LATE_AFTER = timedelta(minutes=5)
_LAST_READ = "mailbox-last-read"
_ERROR = "mailbox-error"


@dataclass(frozen=True)
class MailboxStatus:
    last_read: datetime | None
    # Why the last poll failed, if it did. It is for staff alone.
    error: str

    @property
    def is_late(self) -> bool:
        return bool(self.error) or self.last_read is None or timezone.now() - self.last_read > LATE_AFTER


def mailbox_status() -> MailboxStatus | None:
    """The status, or None if no mailbox is set up."""
    if not settings.WIDTHDESK_MAILBOX:
        return None
    values = dict(Marker.objects.filter(name__in=[_LAST_READ, _ERROR]).values_list("name", "value"))
    last_read = datetime.fromisoformat(values[_LAST_READ]) if _LAST_READ in values else None
    return MailboxStatus(last_read, values.get(_ERROR, ""))


def record_poll() -> None:
    Marker.objects.update_or_create(name=_LAST_READ, defaults={"value": timezone.now().isoformat()})
    Marker.objects.filter(name=_ERROR).delete()


def record_failed_poll(error: str) -> None:
    Marker.objects.update_or_create(name=_ERROR, defaults={"value": error})
