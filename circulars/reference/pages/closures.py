from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from circulars.directory import current_calendar
from circulars.reference.forms import ClosureForm
from core.access import role_required
from core.action_forms import posted
from core.models import Role


@role_required(Role.CLERK)
def closure_list(request: HttpRequest) -> HttpResponse:
    form = ClosureForm(posted(request))
    if form.submit(request):
        return redirect(f"{request.path}?year={form.cleaned_data['day'].year}")
    closures = sorted(current_calendar().closures.items())
    years = {str(day.year): day.year for day, _ in closures}
    year = years.get(request.GET.get("year", ""), timezone.localdate().year)
    in_year = [(day, reason) for day, reason in closures if day.year == year]
    context = {"form": form, "years": years.values(), "year": year, "closures": in_year}
    return render(request, "reference/closures.html", context)
