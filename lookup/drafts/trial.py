"""The rules with and without a draft, for the pages that try it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import wraps

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from circulars.drafts.review import review_data
from circulars.models import Draft
from core.access import View, role_required
from core.approval import PENDING
from core.models import Role
from lookup.engine.rulebook import Rulebook
from lookup.engine.trial import with_circular
from lookup.rulebooks import current_rulebook, present


@dataclass
class Trial:
    draft: Draft
    effective: date
    before: Rulebook
    after: Rulebook


def on_trial(page: Callable[[HttpRequest, Trial], HttpResponse]) -> View:
    @role_required(Role.CLERK)
    @wraps(page)
    def view(request: HttpRequest, pk: int) -> HttpResponse:
        draft = get_object_or_404(Draft, pk=pk, status=PENDING)
        review, book = review_data(draft.data), current_rulebook()
        if review.mistakes or review.document is None:
            messages.error(request, "The draft has mistakes. Correct them before you try it.")
            return redirect(draft)
        after = with_circular(book, review.document, present(book))
        return page(request, Trial(draft, review.document.effective, book, after))

    return view
