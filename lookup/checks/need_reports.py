"""The reports of need that staff attached to a grant, as a panel on the grant's pages."""

from collections.abc import Iterable
from typing import Any

from django.template import Context
from django.template.loader import render_to_string

from lookup.models import NeedReport


def need_reports_panel(context: Context, grant_id: int, among: Iterable[int]) -> str:
    """The panel's HTML, for staff only. One query fetches the reports of all the grants `among`."""
    if not getattr(context.get("user"), "is_clerk", False):
        return ""
    whole_page: dict[Any, Any] = context.render_context.dicts[0]
    fetched = whole_page.setdefault("need_reports", {})
    if grant_id not in fetched:
        by_grant: dict[int, list[NeedReport]] = {each: [] for each in (grant_id, *among)}
        reports = NeedReport.objects.filter(grant__in=by_grant).select_related("attached_by")
        for report in reports.order_by("-pk"):
            by_grant[report.grant_id].append(report)
        fetched.update(by_grant)
    context_data = {"reports": fetched[grant_id], "grant_id": grant_id}
    return render_to_string("lookup/checks/attached_reports.html", context_data)
