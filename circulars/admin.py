"""The admin's pages of classes, roots and closures. They use the desk's own forms."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from circulars.directory import class_timeline, latest_rows, root_timelines
from circulars.forms.reference import (
    ClosureForm,
    NewClassForm,
    RootForm,
    WholeClassForm,
    class_initial,
    root_initial,
)
from circulars.models import ClassRecord, Closure, RootRecord
from core.admin import ActionAdmin, site


class ReferenceAdmin(ActionAdmin):
    """Lists only the latest row for each value of the column `key`, since rows are only ever added."""

    key: str

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return latest_rows(self.model, self.key)


@admin.register(ClassRecord, site=site)
class ClassAdmin(ReferenceAdmin):
    adding_form = NewClassForm
    changing_form = WholeClassForm
    record_type = "class"
    key = "symbol"
    guidance = "A change of group, or to or from an index, waits for a second person's approval."
    list_display = ["symbol", "name", "kind", "group", "dpm", "starts"]
    list_filter = ["kind"]
    search_fields = ["^symbol", "name", "dpm", "group"]

    def initial_for(self, record: ClassRecord) -> dict[str, Any]:
        return class_initial(record.symbol, class_timeline(record.symbol))


@admin.register(RootRecord, site=site)
class RootAdmin(ReferenceAdmin):
    adding_form = RootForm
    changing_form = RootForm
    record_type = "root"
    key = "root"
    guidance = "Any change to a root waits for a second person's approval."
    list_display = ["root", "symbol", "starts", "through", "assumed"]
    search_fields = ["^root", "^symbol"]

    def initial_for(self, record: RootRecord) -> dict[str, Any]:
        return root_initial(record.root, root_timelines()[record.root])


@admin.register(Closure, site=site)
class ClosureAdmin(ReferenceAdmin):
    adding_form = ClosureForm
    changing_form = ClosureForm
    record_type = "closure"
    key = "day"
    guidance = (
        "One that changes past widths, or makes relief or a breaker last longer, needs a second person. "
        "The desk's page of closures has a preview."
    )
    list_display = ["day", "reason", "closed"]
    date_hierarchy = "day"
    search_fields = ["reason"]

    def initial_for(self, record: Closure) -> dict[str, Any]:
        latest = latest_rows(Closure, "day").get(day=record.day)
        return {"day": latest.day, "reason": latest.reason, "reopen": not latest.closed}
