from django.apps import AppConfig
from django.db.models.signals import post_migrate


class CoreConfig(AppConfig):
    name = "core"

    def ready(self) -> None:
        from core import append_only
        from core.changes import event_recorded
        from core.webhooks.queueing import queue_event

        post_migrate.connect(append_only.after_migration, sender=self)
        event_recorded.connect(queue_event)
