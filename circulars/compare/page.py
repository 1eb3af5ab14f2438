"""Any two circulars side by side. Staff can also pick a draft."""

from contextlib import suppress
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from circulars.document.parts import Document
from circulars.document.read import read_document
from circulars.layout import comparison_context
from circulars.models import Circular, Draft
from circulars.stored import as_document, with_tables
from core.approval import PENDING
from core.values import BadInput, quoted


@require_safe
@never_cache
def compare_page(request: HttpRequest) -> HttpResponse:
    choices = _choices(getattr(request.user, "is_clerk", False))
    asked = {side: request.GET.get(side, "").strip().upper() for side in ("old", "new")}
    context: dict[str, Any] = {"choices": [(key, name) for key, (name, _) in choices.items()], "asked": asked}
    if unknown := [key for key in asked.values() if key and key not in choices]:
        context["problem"] = f"There is no circular {quoted(unknown[0])}. Choose one from the list."
    elif all(asked.values()):
        (old_name, old), (new_name, new) = (choices[key] for key in asked.values())
        context["comparison"] = comparison_context(_document(old), _document(new), old_name, new_name)
    return render(request, "circulars/compare.html", context, status=404 if unknown else 200)


def _choices(with_drafts: bool) -> dict[str, tuple[str, int | Document]]:
    """By key (a number, `NUMBER@VERSION` or `DRAFT:ID`): a name, and a circular's id or a draft's text."""
    choices: dict[str, tuple[str, int | Document]] = {}
    for draft in Draft.objects.filter(status=PENDING).defer("source") if with_drafts else ():
        with suppress(BadInput):
            choices[f"DRAFT:{draft.pk}"] = (str(draft), read_document(draft.data))
    versions = list(
        Circular.objects.order_by("-chain", "-effective", "-version").values_list("number", "version", "pk")
    )
    latest = dict(sorted((number, version) for number, version, _ in versions))
    for number, version, pk in versions:
        name = number if latest[number] == 1 else f"{number}, version {version}"
        choices[number if version == latest[number] else f"{number}@{version}"] = (name, pk)
    return choices


def _document(choice: int | Document) -> Document:
    return choice if isinstance(choice, Document) else as_document(with_tables().get(pk=choice))
