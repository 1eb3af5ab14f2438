"""The desk's pages of classes, roots, closures and proposals."""

from typing import Any

from django.contrib import messages
from django.core import signing
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from circulars.actions.directory_import import import_directory, plan_import
from circulars.actions.reference import known_groups
from circulars.directory import class_timeline, root_timelines
from circulars.forms.reference import (
    ClassifyForm,
    ClassSearchForm,
    ClosureForm,
    DescribeForm,
    NewClassForm,
    RootForm,
    class_initial,
    root_initial,
)
from circulars.models import ReferenceProposal
from core.exceptions import Conflict
from core.forms.base import ListUploadForm, posted
from core.models import Role
from core.models.proposals import PENDING
from core.permissions import role_required, signed_in_user
from core.rulebooks import current_calendar
from core.serving import served
from core.views.decisions import OUTCOMES, decide, review
from core.views.downloads import csv_response
from core.workflow import Workflow
from widthdesk.importing.directory import Directory, DirectoryEntry, read_directory
from widthdesk.tablefiles.lists import MOST_BYTES

ROWS_A_PAGE = 50
PREVIEW_SALT = "directory preview"


@role_required(Role.CLERK)
def class_list(request: HttpRequest) -> HttpResponse:
    form = ClassSearchForm(request.GET)
    if request.GET.get("format") == "csv":
        rows = form.classes().values_list("symbol", "name", "dpm", "kind", "group")
        return csv_response("classes.csv", ["symbol", "name", "dpm", "kind", "column_group"], rows)
    page = Paginator(form.classes(), ROWS_A_PAGE).get_page(request.GET.get("page"))
    context = {"form": form, "page": page, "pending": pending_proposals()}
    return render(request, "circulars/reference/classes.html", context)


@role_required(Role.CLERK)
def new_class(request: HttpRequest) -> HttpResponse:
    form = NewClassForm(posted(request))
    if form.submit(request):
        if form.next_url:
            return redirect(form.next_url)
        return redirect("desk-class", form.cleaned_data["symbol"])
    return render(request, "circulars/reference/new_class.html", {"form": form})


@role_required(Role.CLERK)
def class_detail(request: HttpRequest, symbol: str) -> HttpResponse:
    timeline = class_timeline(symbol)
    if not timeline:
        raise Http404
    initial = class_initial(symbol, timeline)
    describe = DescribeForm(posted(request, "describe"), initial=initial)
    classify = ClassifyForm(posted(request, "classify"), initial=initial)
    if describe.submit(request) or classify.submit(request):
        return redirect(classify.next_url or request.path)
    roots = [
        root
        for root, periods in root_timelines().items()
        if any(period.symbol == symbol for period in periods)
    ]
    context = {
        "symbol": symbol,
        "timeline": timeline,
        "roots": roots,
        "describe": describe,
        "classify": classify,
        "pending": pending_proposals(subject=ReferenceProposal.CLASS, symbol=symbol),
    }
    return render(request, "circulars/reference/class.html", context)


@role_required(Role.CLERK)
def root_list(request: HttpRequest) -> HttpResponse:
    form = RootForm(posted(request))
    if form.submit(request):
        return redirect(form.next_url or request.path)
    pending = pending_proposals(subject=ReferenceProposal.ROOT)
    context = {"form": form, "roots": sorted(root_timelines().items()), "pending": pending}
    return render(request, "circulars/reference/roots.html", context)


@role_required(Role.CLERK)
def root_detail(request: HttpRequest, root: str) -> HttpResponse:
    timeline = root_timelines().get(root)
    if timeline is None:
        raise Http404
    form = RootForm(posted(request), initial=root_initial(root, timeline))
    if form.submit(request):
        return redirect(form.next_url or request.path)
    pending = pending_proposals(subject=ReferenceProposal.ROOT, symbol=root)
    context = {"form": form, "root": root, "timeline": timeline, "pending": pending}
    return render(request, "circulars/reference/root.html", context)


@role_required(Role.CLERK)
def closure_list(request: HttpRequest) -> HttpResponse:
    form = ClosureForm(posted(request))
    if form.submit(request):
        return redirect(form.next_url or f"{request.path}?year={form.cleaned_data['day'].year}")
    closures = sorted(current_calendar().closures.items())
    years = {str(day.year): day.year for day, _ in closures}
    year = years.get(request.GET.get("year", ""), timezone.localdate().year)
    in_year = [(day, reason) for day, reason in closures if day.year == year]
    context = {"form": form, "years": years.values(), "year": year, "closures": in_year}
    return render(request, "circulars/reference/closures.html", context)


@served(file_bytes=MOST_BYTES)
@role_required(Role.CLERK)
def import_classes(request: HttpRequest) -> HttpResponse:
    """Imports a directory in two steps: an upload shows the plan, and confirming applies it."""
    confirmed = posted(request, "confirm")
    if confirmed:
        return _confirm(request, confirmed.get("directory", ""), confirmed.get("digest", ""))
    form = ListUploadForm.of(request)
    directory = form.read(lambda content: read_directory(content, known_groups()))
    if directory:
        return _preview(request, directory)
    return render(request, "circulars/reference/import.html", {"form": form})


def _preview(request: HttpRequest, directory: Directory) -> HttpResponse:
    """Shows the plan. The page carries the directory, signed, since a browser won't send a file twice."""
    context = {
        "plan": plan_import(directory),
        "directory": signing.dumps(directory, salt=PREVIEW_SALT, compress=True),
    }
    return render(request, "circulars/reference/preview.html", context)


def _confirm(request: HttpRequest, signed: str, digest: str) -> HttpResponse:
    """Imports the previewed directory, or shows its plan again if that has changed."""
    try:
        entries, notes = signing.loads(signed, salt=PREVIEW_SALT)
    except signing.BadSignature:
        messages.error(request, "That preview can't be read any more. Upload the file again.")
        return redirect("desk-import-classes")
    directory = Directory([DirectoryEntry(*fields) for fields in entries], notes)
    if request.method != "POST":
        return _preview(request, directory)
    try:
        plan = import_directory(signed_in_user(request), directory, previewed=digest)
    except Conflict as refusal:
        messages.warning(request, str(refusal))
        return _preview(request, directory)
    messages.success(request, plan.summary)
    return redirect("desk-classes")


def pending_proposals(**conditions: str) -> QuerySet[ReferenceProposal]:
    pending = ReferenceProposal.objects.filter(status=PENDING, **conditions)
    return pending.select_related("created_by").order_by("id")


@role_required(Role.CLERK)
def proposal_list(request: HttpRequest) -> HttpResponse:
    every = ReferenceProposal.objects.select_related("created_by").order_by("-id")
    page = Paginator(every, ROWS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "circulars/reference/proposals.html", {"page": page})


def proposal_page(request: HttpRequest, workflow: Workflow[Any], pk: int) -> HttpResponse:
    """The review page. Scripts may also POST a decision to it as `do`."""
    verb = request.POST.get("do", "")
    if verb in OUTCOMES:
        return decide(request, workflow, pk, verb, scripted=True)
    return review(request, workflow, pk)
