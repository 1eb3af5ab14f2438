"""The desk's pages of breakers."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from core.exchanges import choose_exchange
from core.forms.base import posted
from core.models import Role
from core.permissions import role_required
from core.rulebooks import current_rulebook
from core.serving import served
from relief.breaker_periods import find_breakers, period_of
from relief.forms.breakers import BreakerImportForm, BreakerSearchForm, RecordBreakerForm, RescindForm
from relief.models import Breaker
from widthdesk.engine.rulebook import Rulebook
from widthdesk.tablefiles.lists import MOST_BYTES

BREAKERS_A_PAGE = 50


def _use_default_exchange(request: HttpRequest) -> Rulebook:
    """Makes the page the default exchange's, whose zone breakers' times are in, and gives its rules."""
    book = current_rulebook()
    choose_exchange(request, book)
    return book


@role_required(Role.CLERK)
def breaker_list(request: HttpRequest) -> HttpResponse:
    book = _use_default_exchange(request)
    record = RecordBreakerForm(posted(request))
    if record.submit(request):
        return redirect(record.next_url or request.path)
    search = BreakerSearchForm(request.GET)
    if search.is_valid():
        breakers = find_breakers(book, search.cleaned_data["q"] or [], search.cleaned_data["on"])
    else:
        breakers = Breaker.objects.none().order_by("id")
    page = Paginator(breakers, BREAKERS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "record": record,
        "search": search,
        "form": BreakerImportForm(),
        "page": page,
        "periods": [period_of(breaker, book) for breaker in page],
        "today": timezone.localdate(),
    }
    return render(request, "relief/breakers/list.html", context)


@role_required(Role.CLERK)
def breaker_detail(request: HttpRequest, pk: int) -> HttpResponse:
    book = _use_default_exchange(request)
    breaker = get_object_or_404(Breaker, pk=pk)
    form = RescindForm(posted(request), initial={"breaker": breaker})
    if form.submit(request):
        return redirect(form.next_url or request.path)
    context = {"form": form, "breaker": breaker, "period": period_of(breaker, book)}
    return render(request, "relief/breakers/breaker.html", context)


@served(file_bytes=MOST_BYTES)
@role_required(Role.CLERK)
def import_list(request: HttpRequest) -> HttpResponse:
    form = BreakerImportForm.of(request)
    if form.submit(request):
        if form.next_url or not form.notes:
            return redirect(form.next_url or "desk-breakers")
        return render(
            request, "relief/breakers/import.html", {"form": BreakerImportForm(), "notes": form.notes}
        )
    return render(request, "relief/breakers/import.html", {"form": form})
