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
    """The models whose tables a restore empties."""
    return [
        model
        for model in apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy and model._meta.label_lower not in REGENERATED
    ]


def saved_models(apps: Apps) -> list[type[Model]]:
    """The models whose rows a backup holds.

    A model that points at one that is left out is left out too. Those that point at regenerated rows are
    Django's permissions and admin log, and we use neither.
    """
    left_out = REGENERATED | LEFT_BEHIND
    return [model for model in emptied_models(apps) if left_out.isdisjoint(_own_and_related_labels(model))]


def _own_and_related_labels(model: type[Model]) -> set[str]:
    labels = {model._meta.label_lower}
    for field in model._meta.local_fields:
        if isinstance(field.related_model, type):
            labels.add(field.related_model._meta.label_lower)
    return labels


def applied_migrations() -> set[tuple[str, str]]:
    loader = MigrationLoader(connection)
    return set(loader.applied_migrations) & set(loader.graph.nodes)
