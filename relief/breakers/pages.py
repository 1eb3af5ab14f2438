from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from circulars.clock import long_moment
from circulars.directory import classes_on, current_calendar
from circulars.series import parse_symbol
from core.access import role_required, signed_in_user
from core.action_forms import ActionForm, DayField, TextField, posted
from core.forms import ParsedField
from core.imports import UploadForm
from core.models import Role, User
from relief.breakers.actions import parse_time, record_breaker, rescind_breaker
from relief.breakers.importing import import_breakers
from relief.breakers.periods import find_breakers, period_of
from relief.breakers.reading import read_breaker_list
from relief.models import Breaker

TIME_HINT = "Chicago time, like 2013-02-04 08:34, or New York's with ET after it."


class SearchForm(forms.Form):
    q = ParsedField(parse_symbol, label="Class", required=False)
    on = DayField(label="In force on", required=False)


class RecordForm(ActionForm):
    symbol = ParsedField(parse_symbol)
    triggered_at = ParsedField(parse_time, help_text=TIME_HINT)

    def act(self, user: User) -> str:
        breaker, is_new = record_breaker(user, **self.cleaned_data)
        said = f"The breaker on {breaker.symbol} from {long_moment(breaker.triggered_at)}"
        listed = classes_on(timezone.localdate(), [breaker.symbol])
        doubt = "" if listed else f" {breaker.symbol} is not a listed class: check its spelling."
        return f"{said} {'is recorded' if is_new else 'was on file already'}.{doubt}"


class RescindForm(ActionForm):
    at = ParsedField(parse_time, label="From", required=False, help_text=f"Empty: from now. {TIME_HINT}")
    in_error = forms.BooleanField(label="It was recorded in error, and never applied", required=False)
    reason = TextField(2000, help_text="Not public.")

    def clean(self) -> None:
        if self.cleaned_data.get("at") and self.cleaned_data.get("in_error"):
            self.add_error("at", "A breaker that never applied needs no time. Clear one of the two.")

    def act(self, user: User) -> str:
        breaker, given = self.initial["breaker"], self.cleaned_data
        at = breaker.triggered_at if given["in_error"] else given["at"]
        rescind_breaker(user, breaker.pk, given["reason"], at)
        return "The breaker is rescinded."


@role_required(Role.CLERK)
def breaker_list(request: HttpRequest) -> HttpResponse:
    record = RecordForm(posted(request))
    if record.submit(request):
        return redirect(request.path)
    search, calendar = SearchForm(request.GET), current_calendar()
    if search.is_valid():
        breakers = find_breakers(calendar, search.cleaned_data["q"], search.cleaned_data["on"])
    else:
        breakers = Breaker.objects.none().order_by("id")
    page = Paginator(breakers, 50).get_page(request.GET.get("page"))
    context = {
        "record": record,
        "search": search,
        "form": UploadForm(),
        "page": page,
        "periods": [period_of(breaker, calendar) for breaker in page],
        "today": timezone.localdate(),
    }
    return render(request, "breakers/list.html", context)


@role_required(Role.CLERK)
def breaker_detail(request: HttpRequest, pk: int) -> HttpResponse:
    breaker = get_object_or_404(Breaker, pk=pk)
    form = RescindForm(posted(request), initial={"breaker": breaker})
    if form.submit(request):
        return redirect(request.path)
    context = {"form": form, "breaker": breaker, "period": period_of(breaker, current_calendar())}
    return render(request, "breakers/breaker.html", context)


@role_required(Role.CLERK)
def import_list(request: HttpRequest) -> HttpResponse:
    form, notes = UploadForm.of(request), []
    if listed := form.read(read_breaker_list):
        outcome = import_breakers(signed_in_user(request), listed)
        messages.success(request, outcome.summary)
        if not (notes := outcome.notes):
            return redirect("desk-breakers")
    return render(request, "breakers/import.html", {"form": form, "notes": notes})
