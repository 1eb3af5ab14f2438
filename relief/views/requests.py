"""The desk's pages for writing, withdrawing and renewing relief. core.views.decisions has the review."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from core.exceptions import StaleVersion, in_a_sentence
from core.exchanges import choose_exchange, rulebook_of
from core.forms.base import form_data, posted
from core.models import Role, User
from core.permissions import role_required, signed_in_user
from core.serving import Lane, served
from core.views.decisions import review
from relief import actions
from relief.actions.requests import amendment_data
from relief.amendments import changes_the_terms, renewal_period, why_not_amend, why_not_renew
from relief.api.serializers.requests import MAX_RENEWALS
from relief.edit_conflicts import conflict_of
from relief.forms.request_form import RequestForm
from relief.forms.requests import RenewalForm, WithdrawalForm
from relief.models import ReliefRequest
from relief.models.change_log import change_log
from relief.previews import assess_preview, preview_request
from relief.standing import families_of, remaining_scope
from relief.workflow import RELIEF, ReliefWorkflow, record_context
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.values.text import some_of, whole_number_or_none
from widthdesk.values.trading_days import Through


@require_safe
def record(request: HttpRequest, workflow: ReliefWorkflow, pk: int) -> HttpResponse:
    """A relief's page. A grant that is part of other relief leads to that."""
    relief = workflow.get(signed_in_user(request), pk)
    return redirect(relief) if relief.part_of_id else review(request, workflow, pk)


@role_required(Role.REQUESTER)
def new_request(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    copied = _request_to_copy(request)
    if copied:
        book = _use_exchange_of(request, copied)
        form = RequestForm(posted(request), book, _copy_of(request, copied, book))
    else:
        classes = request.GET.get("classes", "")
        form = RequestForm(posted(request), rulebook_of(request), classes=classes, firm=user.firm)

    def save() -> ReliefRequest:
        return actions.submit(user, form.asked)

    return _form_page(request, form, save, {"title": "New relief request", "verb": "Send for approval"})


@role_required(Role.REQUESTER)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in_user(request)
    relief = RELIEF.get(user, pk)
    obstacle = "" if relief.pending else f"Relief {pk} is {relief.status}, so it can't be edited."
    if obstacle and form_data(request) is None:
        return _conflict_page(request, pk, obstacle)
    book = _use_exchange_of(request, relief)
    form = RequestForm(posted(request), book, relief.as_input(), version=relief.version)

    def save() -> ReliefRequest:
        version = form.cleaned_data["keep_mine"] or form.cleaned_data["version"]
        try:
            return actions.edit(user, pk, form.asked, version)
        except StaleVersion:
            context["conflict"] = conflict_of(RELIEF.get(user, pk), version, form.content_typed(), user)
            raise

    context: dict[str, Any] = {
        "title": f"Edit relief {pk}",
        "verb": "Save",
        "editing": relief,
        "back": relief,
        "amends": relief.amends,
        "renews": relief.renews,
    }
    if obstacle:
        context |= {"obstacle": obstacle, "instead": _another_form(relief, book)}
    return _form_page(request, form, save, context)


@role_required(Role.REQUESTER)
def amend(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in_user(request)
    now = timezone.now()
    old = RELIEF.get(user, pk).whole
    book = _use_exchange_of(request, old)
    obstacle = why_not_amend(old, book, now)
    # A form that was sent stays on the page with the action's error, so that nothing typed is lost.
    if obstacle and not (form_data(request) and old.granted):
        return _conflict_page(request, pk, obstacle)
    copied = _request_to_copy(request)
    content = _copy_of(request, copied, book) if copied else amendment_data(old, now, book)
    form = RequestForm(posted(request), book, content)

    def save() -> ReliefRequest:
        return actions.amend(user, pk, form.asked)

    context = {"title": f"Amend relief {pk}", "verb": "Send for approval", "amends": old, "back": old}
    if obstacle:
        context |= {"obstacle": obstacle, "instead": _another_form(old, book)}
    return _form_page(request, form, save, context)


def _another_form(relief: ReliefRequest, book: Rulebook) -> dict[str, str]:
    """The form that can take what was typed for a request or a grant that can't be changed any more."""
    grant = relief if relief.granted else relief.amends
    while grant and grant.replaced_by:
        grant = grant.replaced_by
    if grant and not why_not_amend(grant, book, timezone.now()):
        url = reverse("desk-relief-amend", args=[grant.pk])
        return {"url": url, "name": f"an amendment of relief {grant.pk}"}
    return {"url": f"{reverse('desk-new-request')}?exchange={book.exchange.code}", "name": "a new request"}


def _request_to_copy(request: HttpRequest) -> ReliefRequest | None:
    """The request that `?copy=` names, for a form to start from."""
    pk = whole_number_or_none(request.GET.get("copy"))
    return RELIEF.get(signed_in_user(request), pk) if pk else None


def _copy_of(request: HttpRequest, copied: ReliefRequest, book: Rulebook) -> dict[str, Any]:
    """What a copy starts from. That of an amendment or a renewal leaves out what was since withdrawn."""
    content = copied.as_input() | {"explanation": copied.explanation_for(signed_in_user(request))}
    old = copied.amends or copied.renews
    if old is None:
        return content
    withdrawn: set[str] = set()
    log = change_log(book)
    for ending in log.endings(log.family_of(old.pk)):
        if ending.families and (copied.renews or ending.at <= timezone.now()):
            withdrawn |= ending.classes
    if copied.all_classes:
        left_out = sorted(withdrawn.difference(copied.except_classes))
        content["except_classes"] = [*copied.except_classes, *left_out]
    else:
        left_out = [each for each in copied.classes if each in withdrawn]
        content["classes"] = [each for each in copied.classes if each not in withdrawn]
    if left_out and request.method == "GET":
        messages.warning(request, f"The copy leaves out what was withdrawn: {some_of(left_out, 30)}.")
    return content


def _use_exchange_of(request: HttpRequest, relief: ReliefRequest) -> Rulebook:
    """Makes the page one of the relief's first exchange, and returns that exchange's rules."""
    book = RELIEF.rulebook(relief)
    choose_exchange(request, book)
    return book


def _conflict_page(request: HttpRequest, pk: int, message: str) -> HttpResponse:
    """The relief's own page, with a message that says why it can't be changed."""
    return review(request, RELIEF, pk, message, status=409)


def _form_page(
    request: HttpRequest, form: RequestForm, save: Callable[[], ReliefRequest], context: dict[str, Any]
) -> HttpResponse:
    """Saves a valid form and goes to the request's page, or else shows the form with its preview."""
    if "preview" in request.POST:
        # Without JavaScript, the preview is a button. The explanation can wait.
        form.errors.pop("explanation", None)
    else:
        relief = form.attempt(save)
        if relief:
            if relief.pending:
                message = f"Relief {relief.pk} is saved, and awaits a second person's approval."
                messages.success(request, message)
            return redirect(relief)
    preview = _preview_context(
        signed_in_user(request),
        form,
        amends=context.get("amends"),
        renews=context.get("renews"),
        editing=context.get("editing"),
    )
    return render(request, "relief/form.html", {**context, "form": form, **preview}, status=form.status)


@role_required(Role.APPROVER)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    relief = RELIEF.get(signed_in_user(request), pk).whole
    if not relief.granted:
        return _conflict_page(request, pk, f"Relief {pk} is {relief.status}: only a grant can be withdrawn.")
    book = _use_exchange_of(request, relief)
    _, *renewals = families_of(relief, book, with_renewals=True)
    form = WithdrawalForm(posted(request), relief, renewals)
    if form.submit(request):
        return redirect(form.next_url or relief)
    context = record_context(relief, book, timezone.now()) | {"form": form}
    return render(request, "relief/withdraw.html", context, status=form.status)


@role_required(Role.REQUESTER)
def renew(request: HttpRequest) -> HttpResponse:
    """Shows what renewing the ticked grants would ask for, and files the renewals."""
    user = signed_in_user(request)
    form = RenewalForm(posted(request))
    ticked = (form_data(request) or request.GET).getlist("id")
    pks = [pk for pk in map(whole_number_or_none, ticked) if pk]
    if not 0 < len(pks) <= MAX_RENEWALS:
        messages.warning(request, f"Tick the grants to renew: at least one, and at most {MAX_RENEWALS}.")
        return redirect("desk")
    if form.is_valid() and "preview" not in form.data:
        renewals = form.attempt(lambda: actions.renew(user, pks, **form.cleaned_data))
        if renewals:
            return _after_renewing(request, renewals)
    visible = RELIEF.visible_to(user).select_related("grant").prefetch_related("amendments", "renewals")
    grants = list(visible.filter(pk__in=pks).order_by("pk"))
    book = _use_exchange_of(request, grants[0]) if grants else rulebook_of(request)
    now = timezone.now()
    end = form.cleaned_data.get("through") if form.is_bound else None
    plans = [_renewal_plan(old, book.on(old.exchanges[0]), now, end) for old in grants]
    context = {
        "form": form,
        "plans": plans,
        "ids": [plan["old"].pk for plan in plans if "obstacle" not in plan],
    }
    return render(request, "relief/renew.html", context, status=form.status)


def _after_renewing(request: HttpRequest, renewals: list[ReliefRequest]) -> HttpResponse:
    if len(renewals) == 1:
        messages.success(request, "The renewal awaits a second person's approval.")
        return redirect(renewals[0])
    messages.success(request, f"{len(renewals)} renewals await a second person's approval.")
    return redirect("desk")


def _renewal_plan(old: ReliefRequest, book: Rulebook, now: datetime, end: Through | str) -> dict[str, Any]:
    """What the page says of one grant: its renewal's classes and period, or why it can't have one."""
    obstacle = why_not_renew(old, book)
    if obstacle:
        return {"old": old, "obstacle": obstacle}
    plan = record_context(old, book, now) | {"old": old, "classes": remaining_scope(old, book, most=30)}
    try:
        starts_at, through = renewal_period(old, book.calendar, now, end)
    except BadInput as error:
        return plan | {"error": in_a_sentence(error)}
    return plan | {"starts_at": starts_at, "end": book.calendar.describe(through)}


@served(writes=Lane.PAGES)
@role_required(Role.REQUESTER)
def live_preview(request: HttpRequest) -> HttpResponse:
    """The preview beside the request form, which htmx asks for as the user types."""

    def named_in_query(name: str, among: QuerySet[ReliefRequest]) -> ReliefRequest | None:
        pk = whole_number_or_none(request.GET.get(name))
        return among.filter(pk=pk).first() if pk else None

    user = signed_in_user(request)
    amends = named_in_query("amends", ReliefRequest.objects.public())
    renews = named_in_query("renews", ReliefRequest.objects.public())
    editing = named_in_query("editing", RELIEF.visible_to(user))
    source = editing or amends
    if source:
        form = RequestForm(request.POST, RELIEF.rulebook(source), source.as_input())
    else:
        form = RequestForm(request.POST, rulebook_of(request))
    context = _preview_context(user, form, amends=amends, renews=renews, editing=editing)
    return render(request, "relief/preview/of_form.html", context)


def _preview_context(
    viewer: User,
    form: RequestForm,
    *,
    amends: ReliefRequest | None,
    renews: ReliefRequest | None,
    editing: ReliefRequest | None,
) -> dict[str, Any]:
    """What the form's request would do, or else the errors that leave nothing to preview."""
    form = form.as_sent()
    # This validates the form, which sets `form.relief`.
    problems = form.width_errors()
    unsaved = form.relief
    if unsaved is None:
        started = form.data.get("classes", "").strip() or form.data.get("all_classes")
        return {"problems": problems if started else []}
    unsaved.amends = amends
    unsaved.renews = renews
    if editing and not editing.granted:
        unsaved.pk = editing.pk
        unsaved.created_at = editing.created_at
        unsaved.seen_revision = form.book.revision
        unsaved.own_terms = editing.own_terms or changes_the_terms(editing, unsaved)
    start = "approval"
    if unsaved.starts_at:
        start = f"{unsaved.clock.local(unsaved.starts_at):%A}, {unsaved.clock.long_moment(unsaved.starts_at)}"
    preview = preview_request(viewer, unsaved)
    return {
        "preview": preview,
        "assessment": assess_preview(unsaved, preview),
        "lines": [f"From {start} {form.book.calendar.describe(unsaved.parsed_through)}"],
        "tiered": [term for term in unsaved.parsed_terms if term.tiers],
    }
