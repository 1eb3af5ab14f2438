"""The desk's list of drafts, and where new ones start."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from circulars.chains import chain_links
from circulars.document.parts import CHAIN_NAMES
from circulars.models import Draft
from core.access import role_required
from core.approval import PENDING
from core.models import Role


@role_required(Role.CLERK)
@require_safe
def circulars_page(request: HttpRequest) -> HttpResponse:
    drafts = Draft.objects.select_related("created_by", "decided_by").defer("source").order_by("-pk")
    context = {
        "pending": drafts.filter(status=PENDING),
        "page": Paginator(drafts.exclude(status=PENDING), 20).get_page(request.GET.get("page")),
        "chains": [(chain, CHAIN_NAMES[chain], links) for chain, links in chain_links().items()],
    }
    return render(request, "circulars/desk/index.html", context)
