"""Celery finds the tasks of the modules that are imported here."""

from core.tasks import mail

__all__ = ["mail"]
