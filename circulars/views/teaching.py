"""The page of passages that the desk has taught."""

from collections import defaultdict

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from circulars.actions.teaching import take_back
from circulars.models import Draft
from circulars.teaching import taught_passages
from core.models import Role
from core.models.proposals import APPROVED
from core.permissions import role_required, signed_in_user
from widthdesk.values.text import some_of

ON_A_PAGE = 50


@role_required(Role.CLERK)
@require_safe
def taught_page(request: HttpRequest) -> HttpResponse:
    page = Paginator(taught_passages(), ON_A_PAGE).get_page(request.GET.get("page"))
    # If a lesson was wrong, these are the notices to read again.
    published = defaultdict(list)
    drafts = Draft.objects.filter(status=APPROVED).exclude(passed_over=[]).only("number", "passed_over")
    for draft in drafts.order_by("-pk"):
        for lesson_id in {passage["taught"] for passage in draft.passed_over}:
            published[lesson_id].append(draft)
    rows = [(lesson, published[lesson.pk]) for lesson in page]
    return render(request, "circulars/desk/taught.html", {"page": page, "rows": rows})


@role_required(Role.CLERK)
def take_back_page(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method == "POST":
        _, drafts = take_back(signed_in_user(request), pk)
        messages.success(request, "It is taken back.")
        if drafts:
            messages.warning(
                request, f"A clerk has to resolve it in {some_of([str(each) for each in drafts])}."
            )
    return redirect("desk-taught")
