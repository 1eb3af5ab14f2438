"""The preview beside the request form, which follows the typing."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from core.access import role_required, signed_in_user
from core.models import Role, User
from lookup.previews.preview import preview_relief
from relief.desk.request_form import RequestForm
from relief.models import ReliefRequest
from relief.visibility import public_requests


@role_required(Role.REQUESTER)
def live_preview(request: HttpRequest) -> HttpResponse:
    def number(name: str) -> int | None:
        text = request.GET.get(name, "")[:18]
        return int(text) if text.isdecimal() else None

    amends, renews = (
        public_requests().filter(pk=pk).first() if pk else None for pk in map(number, ["amends", "renews"])
    )
    context = form_preview(
        signed_in_user(request), RequestForm(request.POST), amends, renews, number("editing")
    )
    return render(request, "relief/preview/of_form.html", context)


def form_preview(
    viewer: User,
    form: RequestForm,
    amends: ReliefRequest | None,
    renews: ReliefRequest | None,
    pk: int | None,
) -> dict[str, Any]:
    if not form.is_bound:
        form = RequestForm(form.initial)
    problems = form.width_errors()
    if form.relief:
        return {"preview": preview_relief(viewer, form.relief, amends, renews, pk), "user": viewer}
    started = form.data.get("classes", "").strip() or form.data.get("all_classes")
    return {"problems": problems if started else []}
