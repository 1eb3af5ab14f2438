from celery import shared_task
from django.contrib.sessions.models import Session
from django.utils import timezone

from core.heartbeat import record_beat


@shared_task(name="core.heartbeat")
def heartbeat() -> None:
    record_beat()
    # Django leaves this to a cron job, which no operator should have to remember.
    Session.objects.filter(expire_date__lt=timezone.now()).delete()
