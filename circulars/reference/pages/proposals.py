from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from circulars.models import ReferenceProposal
from circulars.reference import proposals, timelines
from circulars.reference.recording import in_words
from circulars.reference.timelines import Listing, Rooting
from core.access import role_required, signed_in_user
from core.action_forms import ActionForm, TextField, posted
from core.approval import PENDING
from core.models import Role, User

Shown = tuple[ReferenceProposal, Listing | Rooting]


class ApproveForm(ActionForm):
    version = forms.IntegerField(widget=forms.HiddenInput)

    def act(self, user: User) -> str:
        proposals.approve_proposal(user, self.initial["id"], self.cleaned_data["version"])
        return "Approved. Lookups use it from now on."


class RejectForm(ActionForm):
    reason = TextField(2000, label="Reason for rejecting")

    def act(self, user: User) -> str:
        proposals.reject_proposal(user, self.initial["id"], self.cleaned_data["reason"])
        return "Rejected."


class CancelForm(ActionForm):
    def act(self, user: User) -> str:
        proposals.cancel_proposal(user, self.initial["id"])
        return "Cancelled."


def pending_proposals(**conditions: str) -> list[Shown]:
    pending = ReferenceProposal.objects.filter(status=PENDING, **conditions).select_related("created_by")
    return [(proposal, proposals.proposed(proposal)) for proposal in pending.order_by("id")]


@role_required(Role.CLERK)
def proposal_list(request: HttpRequest) -> HttpResponse:
    every = ReferenceProposal.objects.select_related("created_by").order_by("-id")
    page = Paginator(every, 50).get_page(request.GET.get("page"))
    shown = [(proposal, proposals.proposed(proposal)) for proposal in page]
    return render(request, "reference/proposals.html", {"page": page, "shown": shown})


@role_required(Role.CLERK)
def proposal_detail(request: HttpRequest, pk: int) -> HttpResponse:
    proposal = get_object_or_404(ReferenceProposal, pk=pk)
    kinds = {"approve": ApproveForm, "reject": RejectForm, "cancel": CancelForm}
    decisions = {name: form(posted(request, name), initial={"id": pk}) for name, form in kinds.items()}
    if any(form.submit(request) for form in decisions.values()):
        return redirect(proposal)
    value = proposals.proposed(proposal)
    context = {
        **decisions,
        **_before_and_after(proposal.symbol, value),
        "proposal": proposal,
        "value": value,
        "is_author": proposal.written_by(signed_in_user(request)),
        "refusals": [text for form in decisions.values() for text in form.non_field_errors()],
    }
    return render(request, "reference/proposal.html", context, status=409 if context["refusals"] else 200)


def _before_and_after(symbol: str, value: Listing | Rooting) -> dict[str, str]:
    if isinstance(value, Listing):
        listings = timelines.class_timeline(symbol)
        before = in_words(listings) if listings else "not listed, so answered as a stock"
        return {"before": before, "after": in_words(timelines.stacked(listings, [value]))}
    periods = timelines.root_timelines().get(symbol, [])
    after = timelines.overlaid(periods, timelines.rooting_rows(value))
    return {"before": in_words(periods), "after": in_words(after)}
