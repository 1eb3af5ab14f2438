"""A lookup, or a check of a file, as if a draft circular were published. For staff only."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial, wraps
from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from circulars.models import Draft
from circulars.review import review_data
from circulars.workflow import DRAFTS
from core.exchanges import choose_exchange, rulebook_of
from core.models import Role
from core.models.proposals import PENDING
from core.permissions import View, role_required
from core.rulebooks import present
from core.serving import Lane, served
from lookup.forms.checks import MAX_TRIAL_BYTES, DraftCheckForm
from lookup.forms.lookups import TrialLookupForm
from lookup.pages.quote import quote_context
from lookup.pages.tables import class_tables
from lookup.templatetags.quote_reports import without_flags
from widthdesk.documents.parts import Document
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import NoCircular
from widthdesk.parameters import Values, at_of
from widthdesk.quotes.options import parse_options
from widthdesk.tablefiles import TableError
from widthdesk.values.clock import NEVER

MAX_UNPACKED_BYTES = 100 * 2**20


@dataclass
class Trial:
    """A draft, with its exchange's rules before and after it is published."""

    draft: Draft
    document: Document
    before: Rulebook
    after: Rulebook

    @property
    def effective(self) -> date:
        return self.document.first_day


def trial_view(page: Callable[[HttpRequest, Trial], HttpResponseBase]) -> View:
    """Makes a clerk's view of a pending draft, from a function that takes the draft's Trial."""

    @role_required(Role.CLERK)
    @wraps(page)
    def view(request: HttpRequest, pk: int) -> HttpResponseBase:
        draft = get_object_or_404(Draft, pk=pk, status=PENDING)
        review = review_data(draft.data)
        if review.mistakes or review.document is None:
            messages.error(request, "The draft has mistakes. Correct them before you try it.")
            return redirect(draft)
        book = rulebook_of(request).on(review.document.exchange)
        choose_exchange(request, book)
        after = book.extended(DRAFTS.facts(draft, book, present(book)))
        return page(request, Trial(draft, review.document, book, after))

    return view


@trial_view
def trial_lookup(request: HttpRequest, trial: Trial) -> HttpResponse:
    query = request.GET.copy()
    query["at"] = request.GET.get("at") or str(trial.effective)
    form = TrialLookupForm(query, trial.after)
    context: dict[str, Any] = {"trial": trial, "form": form}
    values = form.read_all()
    try:
        if values and "symbol" in values:
            context |= _answers(trial, values)
    except NoCircular as uncovered:
        context["uncovered"] = str(uncovered)
    return render(request, "lookup/drafts/lookup.html", context)


def _answers(trial: Trial, values: Values) -> dict[str, Any]:
    now = present(trial.before)
    root = values["symbol"].root
    clock = trial.after.clock
    day = clock.day_of(at_of(values, clock, now))
    context = {"found": trial.after.find_class(root, day, NEVER), "day": day, "values": values}
    if "bid" not in values:
        tables = class_tables(trial.after, root, values, now)
        return context | {"tables": tables, **tables.warnings()}
    try:
        without = quote_context(trial.before, values, now)
    except NoCircular:
        without = {}
    return context | quote_context(trial.after, values, now) | {"without": without}


@served(writes=Lane.HEAVY, file_bytes=MAX_TRIAL_BYTES)
@trial_view
def trial_check(request: HttpRequest, trial: Trial) -> HttpResponseBase:
    form = DraftCheckForm.of(request, initial={"at": str(trial.effective)})
    context: dict[str, Any] = {"trial": trial, "form": form}
    if form.is_valid():
        # Polars is slow to import.
        from widthdesk.quotes.check import check_file

        given = form.options | {"known_at": ""}
        if form.cleaned_data["on_one_day"]:
            # With the file's own dates and times ignored, `at` holds for every quote.
            given["column"] = ["date=", "time="]
            given.setdefault("at", str(trial.effective))
        options = parse_options(given)
        content = form.cleaned_data["file"].read()
        check = partial(check_file, content, options=options, max_bytes=MAX_UNPACKED_BYTES)
        try:
            if "download" in request.POST:
                # The result can be many times the file's size. The response closes it.
                result = tempfile.TemporaryFile()  # noqa: SIM115
                check(trial.after, out=result)
                result.seek(0)
                filename = f"quotes-under-draft-{trial.draft.number}.csv"
                return FileResponse(result, as_attachment=True, filename=filename, content_type="text/csv")
            context["summary"] = check(trial.after)
            context["without"] = check(trial.before)
        except TableError as error:
            form.add_error("file", without_flags(str(error)))
    return render(request, "lookup/drafts/check.html", context, status=400 if form.errors else 200)
