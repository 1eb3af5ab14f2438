from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from core.access import role_required
from core.audit.export import CONTENT_TYPES, export_response
from core.audit.search import SearchForm
from core.models import Role


@role_required(Role.CLERK)
@require_safe
def audit_log(request: HttpRequest) -> HttpResponseBase:
    form = SearchForm(request.GET)
    entries = form.entries()
    if form.is_valid() and (format := request.GET.get("format", "")) in CONTENT_TYPES:
        return export_response(entries, format)
    page = Paginator(entries, 50).get_page(request.GET.get("page"))
    return render(request, "audit/log.html", {"form": form, "page": page})
