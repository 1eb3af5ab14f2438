"""Celery finds the tasks of the modules that are imported here."""

from core.tasks import heartbeat, mail, webhooks

__all__ = ["heartbeat", "mail", "webhooks"]
