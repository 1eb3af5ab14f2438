"""The latest row of each class, root and closure, for lists."""

from typing import Any

from django.db.models import Exists, OuterRef, QuerySet


def latest_rows(model: Any, key: str) -> QuerySet[Any]:
    later = model.objects.filter(**{key: OuterRef(key)}, id__gt=OuterRef("id"))
    return model.objects.filter(~Exists(later)).order_by(key)
