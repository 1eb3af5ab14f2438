"""The page on which the desk issues a notice."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from circulars.actions.notices import next_number
from circulars.announcements import announcements
from circulars.forms.notices import IssueForm
from circulars.review import unannounced
from core.exchanges import exchange_url, rulebook_of
from core.models import Role
from core.permissions import role_required, signed_in_user
from widthdesk.documents.printing.wording import relief_period


@role_required(Role.CLERK)
def issue_page(request: HttpRequest) -> HttpResponse:
    form = IssueForm.of(request)
    book = rulebook_of(request)
    exchange = book.exchange.code
    issued = form.attempt(lambda: form.issue_as(signed_in_user(request), exchange))
    if issued:
        messages.success(request, f"Notice {issued.notice.number} is published.")
        return redirect(exchange_url("circular", exchange, issued.notice.number))
    form.fields["number"].widget.attrs["placeholder"] = next_number(exchange, timezone.localdate().year)
    ticked = set(form["grants"].data if form.is_bound else request.GET.getlist("grant"))
    offered = announcements([relief.grant for relief in unannounced(exchange) if relief.grant])
    rows = []
    for grant_id, entries in reversed(offered.items()):
        lines = [(entry.relief, entry.note, relief_period(entry.relief, book.calendar)) for entry in entries]
        rows.append((grant_id, str(grant_id) in ticked, lines))
    all_ticked_are_offered = ticked.issubset(map(str, offered))
    context = {"form": form, "offered": rows, "not_offered": not form.is_bound and not all_ticked_are_offered}
    return render(request, "circulars/desk/issue.html", context, status=400 if form.errors else 200)
