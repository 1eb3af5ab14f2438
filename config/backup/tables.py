"""Which tables a backup holds: those of every app, so a new model is included by itself."""

from django.apps.registry import Apps
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

# Django makes these itself, with other ids in each database.
REGENERATED = {"contenttypes.contenttype", "auth.permission"}
# A session is a credential. A check of quotes lasts days, and is nothing without its uploaded file.
LEFT_BEHIND = {"sessions.session", "lookup.quotecheck"}


def emptied_models(apps: Apps) -> list[type[Model]]:
    models = apps.get_models(include_auto_created=True)
    return [
        m for m in models if m._meta.managed and not m._meta.proxy and m._meta.label_lower not in REGENERATED
    ]


def saved_models(apps: Apps) -> list[type[Model]]:
    """What points at a regenerated row is Django's permissions and admin log, and we use neither."""

    def labels(model: type[Model]) -> set[str]:
        related = (field.related_model for field in model._meta.local_fields)
        return {each._meta.label_lower for each in (model, *related) if isinstance(each, type)}

    return [model for model in emptied_models(apps) if not labels(model) & (REGENERATED | LEFT_BEHIND)]


def applied_migrations() -> set[tuple[str, str]]:
    loader = MigrationLoader(connection)
    return set(loader.applied_migrations) & set(loader.graph.nodes)
