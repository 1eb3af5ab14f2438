"""The step on a notice's page that drafts its retraction."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from circulars.actions.retractions import draft_retraction
from circulars.published import find_circular
from core.exceptions import Conflict, in_a_sentence
from core.exchanges import rulebook_of
from core.models import Role
from core.permissions import role_required, signed_in_user
from widthdesk.exceptions import BadInput
from widthdesk.values.text import whole_number_or_none


@role_required(Role.CLERK)
def retract_notice(request: HttpRequest, number: str) -> HttpResponse:
    notice = find_circular(rulebook_of(request).exchange.code, number)
    if notice is None:
        raise Http404
    if request.method != "POST":
        # Signing in again comes back here with a GET.
        return redirect(notice)
    seen = whole_number_or_none(request.POST.get("version"))
    try:
        draft, _ = draft_retraction(signed_in_user(request), notice.exchange, notice.number, seen)
    except (BadInput, Conflict) as error:
        messages.error(request, in_a_sentence(error))
        return redirect(notice)
    messages.success(request, "The retraction is drafted. The notice holds until another person approves it.")
    return redirect(draft)
