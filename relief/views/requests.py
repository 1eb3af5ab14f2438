"""The desk's pages for writing, withdrawing and renewing relief. core.views.decisions has the review."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from core.exceptions import in_a_sentence
from core.exchanges import choose_exchange, rulebook_of
from core.forms.base import form_data, posted
from core.models import Role, User
from core.permissions import role_required, signed_in_user
from core.views.decisions import review
from relief import actions
from relief.actions.requests import amendment_data
from relief.amendments import renewal_period, why_not_amend, why_not_renew
from relief.api.serializers.requests import MAX_RENEWALS
from relief.forms.request_form import RequestForm
from relief.forms.requests import RenewalForm, WithdrawalForm
from relief.models import ReliefRequest
from relief.previews import assess_preview, preview_request
from relief.standing import remaining_scope
from relief.workflow import RELIEF, record_context
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.values.text import whole_number_or_none
from widthdesk.values.trading_days import Through


@role_required(Role.REQUESTER)
def new_request(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    classes = request.GET.get("classes", "")
    if copied := _copied(request):
        form = RequestForm(posted(request), _choose_own(request, copied), copied.as_input())
    else:
        form = RequestForm(posted(request), rulebook_of(request), classes=classes, firm=user.firm)
    context = {"title": "New relief request", "verb": "Send for approval"}
    return _write(request, form, context, lambda: actions.submit(user, form.asked, form.cleaned_data["key"]))


@role_required(Role.REQUESTER)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in_user(request)
    relief = RELIEF.get(user, pk)
    if not relief.pending and form_data(request) is None:
        return review(request, RELIEF, pk, f"Relief {pk} is {relief.status}, so it can't be edited.", 409)
    form = RequestForm(
        posted(request), _choose_own(request, relief), relief.as_input(), version=relief.version
    )
    context = {"title": f"Edit relief {pk}", "verb": "Save", "editing": relief, "back": relief}
    context |= {"amends": relief.amends, "renews": relief.renews}
    return _write(
        request, form, context, lambda: actions.edit(user, pk, form.asked, form.cleaned_data["version"])
    )


@role_required(Role.REQUESTER)
def amend(request: HttpRequest, pk: int) -> HttpResponse:
    user, now = signed_in_user(request), timezone.now()
    old = RELIEF.get(user, pk)
    book = _choose_own(request, old)
    obstacle = why_not_amend(old, book, now)
    if obstacle and not (form_data(request) and old.granted):
        return review(request, RELIEF, pk, obstacle, 409)
    copied = _copied(request)
    form = RequestForm(posted(request), book, copied.as_input() if copied else amendment_data(old, now, book))
    context = {"title": f"Amend relief {pk}", "verb": "Send for approval", "amends": old, "back": old}
    return _write(
        request, form, context, lambda: actions.amend(user, pk, form.asked, form.cleaned_data["key"])
    )


def _copied(request: HttpRequest) -> ReliefRequest | None:
    """The request that `?copy=` names, for a form to start from."""
    pk = whole_number_or_none(request.GET.get("copy"))
    return RELIEF.get(signed_in_user(request), pk) if pk else None


def _choose_own(request: HttpRequest, relief: ReliefRequest) -> Rulebook:
    """Makes the page one of the relief's first exchange, and gives that one's rules."""
    choose_exchange(request, book := RELIEF.rulebook(relief))
    return book


def _write(
    request: HttpRequest, form: RequestForm, context: dict[str, Any], act: Callable[[], ReliefRequest]
) -> HttpResponse:
    if "preview" in request.POST:
        # Without JavaScript, the preview is a button. The explanation can wait.
        form.errors.pop("explanation", None)
    elif relief := form.attempt(act):
        if relief.pending:
            messages.success(request, f"Relief {relief.pk} is saved, and awaits a second person's approval.")
        return redirect(relief)
    earlier = (context.get(name) for name in ("amends", "renews", "editing"))
    context |= {"form": form, **_form_preview(signed_in_user(request), form, *earlier)}
    return render(request, "relief/form.html", context, status=form.status)


@role_required(Role.APPROVER)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in_user(request)
    relief = RELIEF.get(user, pk)
    if not relief.granted:
        return review(
            request, RELIEF, pk, f"Relief {pk} is {relief.status}: only a grant can be withdrawn.", 409
        )
    book, form = _choose_own(request, relief), WithdrawalForm(posted(request), relief)
    if form.submit(request):
        return redirect(form.next_url or relief)
    context = record_context(relief, book, timezone.now()) | {"form": form}
    return render(request, "relief/withdraw.html", context, status=form.status)


@role_required(Role.REQUESTER)
def renew(request: HttpRequest) -> HttpResponse:
    user, form = signed_in_user(request), RenewalForm(posted(request))
    ticked = (form_data(request) or request.GET).getlist("id")
    pks = list(filter(None, map(whole_number_or_none, ticked)))
    if not 0 < len(pks) <= MAX_RENEWALS:
        messages.warning(request, f"Tick the grants to renew: at least one, and at most {MAX_RENEWALS}.")
        return redirect("desk")
    renewing = form.is_valid() and "preview" not in form.data
    if renewing and (renewals := form.attempt(lambda: actions.renew(user, pks, **form.cleaned_data))):
        count = "The renewal awaits" if len(renewals) == 1 else f"{len(renewals)} renewals await"
        messages.success(request, f"{count} a second person's approval.")
        return redirect(renewals[0] if len(renewals) == 1 else "desk")
    grants = RELIEF.visible_to(user).filter(pk__in=pks).select_related("grant").order_by("pk")
    olds, now = list(grants.prefetch_related("renewals")), timezone.now()
    book = _choose_own(request, olds[0]) if olds else rulebook_of(request)
    end = form.cleaned_data.get("through") if form.is_bound else None
    plans = [_plan(old, book.on(old.exchanges[0]), now, end) for old in olds]
    context = {
        "form": form,
        "plans": plans,
        "ids": [plan["old"].pk for plan in plans if "obstacle" not in plan],
    }
    return render(request, "relief/renew.html", context, status=form.status)


def _plan(old: ReliefRequest, book: Rulebook, now: datetime, end: Through | str) -> dict[str, Any]:
    if obstacle := why_not_renew(old):
        return {"old": old, "obstacle": obstacle}
    try:
        starts_at, through = renewal_period(old, book.calendar, now, end)
        period = {"starts_at": starts_at, "end": book.calendar.describe(through)}
    except BadInput as error:
        period = {"error": in_a_sentence(error)}
    return (
        record_context(old, book, now) | period | {"old": old, "classes": remaining_scope(old, book, most=30)}
    )


@role_required(Role.REQUESTER)
def live_preview(request: HttpRequest) -> HttpResponse:
    def find(among: QuerySet[ReliefRequest], name: str) -> ReliefRequest | None:
        pk = whole_number_or_none(request.GET.get(name))
        return among.filter(pk=pk).first() if pk else None

    user, grants = signed_in_user(request), ReliefRequest.objects.public()
    amends, editing = find(grants, "amends"), find(RELIEF.visible_to(user), "editing")
    if source := editing or amends:
        form = RequestForm(request.POST, RELIEF.rulebook(source), source.as_input())
    else:
        form = RequestForm(request.POST, rulebook_of(request))
    context = _form_preview(user, form, amends, find(grants, "renews"), editing)
    return render(request, "relief/preview/of_form.html", context)


def _form_preview(
    viewer: User,
    form: RequestForm,
    amends: ReliefRequest | None,
    renews: ReliefRequest | None,
    editing: ReliefRequest | None,
) -> dict[str, Any]:
    form = form.as_sent()
    problems = form.width_errors()
    if unsaved := form.relief:
        unsaved.amends, unsaved.renews = amends, renews
        if editing and not editing.granted:
            unsaved.pk, unsaved.created_at = editing.pk, editing.created_at
        tiered = [term for term in unsaved.parsed_terms if term.tiers]
        preview, calendar = preview_request(viewer, unsaved), form.book.calendar
        start = (
            f"{unsaved.clock.local(at):%A}, {unsaved.clock.long_moment(at)}"
            if (at := unsaved.starts_at)
            else "approval"
        )
        period = f"From {start} {calendar.describe(unsaved.parsed_through)}"
        return {
            "preview": preview,
            "assessment": assess_preview(unsaved, preview),
            "lines": [period],
            "tiered": tiered,
        }
    started = form.data.get("classes", "").strip() or form.data.get("all_classes")
    return {"problems": problems if started else []}
