from django import forms
from django.core.paginator import Paginator
from django.db.models import Case, Q, QuerySet, When
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from circulars.models import ClassRecord, Kind, ReferenceProposal
from circulars.reference.forms import ClassifyForm, DescribeForm, NewClassForm, class_initial
from circulars.reference.pages.proposals import pending_proposals
from circulars.reference.rows import latest_rows
from circulars.reference.timelines import class_timeline, root_timelines
from circulars.series import parse_symbol
from core.access import role_required
from core.action_forms import posted
from core.models import Role
from core.spreadsheet import csv_response
from core.values import BadValue


class SearchForm(forms.Form):
    q = forms.CharField(label="Symbol, name or DPM", required=False, max_length=100, widget=forms.SearchInput)
    kind = forms.ChoiceField(required=False, choices=[("", "Any"), *Kind.choices, ("grouped", "In a group")])

    def classes(self) -> QuerySet[ClassRecord]:
        classes = latest_rows(ClassRecord, "symbol")
        if not self.is_valid():
            return classes.none()
        if kind := self.cleaned_data["kind"]:
            classes = classes.exclude(group="") if kind == "grouped" else classes.filter(kind=kind)
        if text := self.cleaned_data["q"]:
            try:
                symbol = parse_symbol(text)
            except BadValue:
                symbol = text
            found = Q(symbol__startswith=symbol) | Q(name__icontains=text) | Q(dpm__icontains=text)
            classes = classes.filter(found).order_by(Case(When(symbol=symbol, then=0), default=1), "symbol")
        return classes


@role_required(Role.CLERK)
def class_list(request: HttpRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    if request.GET.get("format") == "csv":
        rows = form.classes().values_list("symbol", "name", "dpm", "kind", "group")
        return csv_response("classes.csv", ["symbol", "name", "dpm", "kind", "column_group"], rows)
    page = Paginator(form.classes(), 50).get_page(request.GET.get("page"))
    return render(
        request, "reference/classes.html", {"form": form, "page": page, "pending": pending_proposals()}
    )


@role_required(Role.CLERK)
def new_class(request: HttpRequest) -> HttpResponse:
    form = NewClassForm(posted(request))
    if form.submit(request):
        return (
            redirect(form.next_url) if form.next_url else redirect("desk-class", form.cleaned_data["symbol"])
        )
    return render(request, "reference/new_class.html", {"form": form})


@role_required(Role.CLERK)
def class_detail(request: HttpRequest, symbol: str) -> HttpResponse:
    if not (timeline := class_timeline(symbol)):
        raise Http404
    initial = class_initial(symbol, timeline)
    describe = DescribeForm(posted(request, "describe"), initial=initial)
    classify = ClassifyForm(posted(request, "classify"), initial=initial)
    if describe.submit(request) or classify.submit(request):
        return redirect(classify.next_url or request.path)
    context = {
        "symbol": symbol,
        "timeline": timeline,
        "roots": [
            root for root, periods in root_timelines().items() if symbol in [p.symbol for p in periods]
        ],
        "describe": describe,
        "classify": classify,
        "pending": pending_proposals(subject=ReferenceProposal.CLASS, symbol=symbol),
    }
    return render(request, "reference/class.html", context)
