"""When beat's schedule last reached a worker."""

from datetime import datetime

from django.utils import timezone

from core.models import Marker

MARKER = "beat-last-ran"


def record_beat() -> None:
    Marker.objects.update_or_create(name=MARKER, defaults={"value": timezone.now().isoformat()})


def last_beat() -> datetime | None:
    marker = Marker.objects.filter(name=MARKER).first()
    return datetime.fromisoformat(marker.value) if marker else None
