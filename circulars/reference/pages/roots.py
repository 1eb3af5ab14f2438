from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from circulars.models import ReferenceProposal
from circulars.reference.forms import RootForm, root_initial
from circulars.reference.pages.proposals import pending_proposals
from circulars.reference.timelines import root_timelines
from core.access import role_required
from core.action_forms import posted
from core.models import Role


@role_required(Role.CLERK)
def root_list(request: HttpRequest) -> HttpResponse:
    form = RootForm(posted(request))
    if form.submit(request):
        return redirect(form.next_url or request.path)
    pending = pending_proposals(subject=ReferenceProposal.ROOT)
    context = {"form": form, "roots": sorted(root_timelines().items()), "pending": pending}
    return render(request, "reference/roots.html", context)


@role_required(Role.CLERK)
def root_detail(request: HttpRequest, root: str) -> HttpResponse:
    if (timeline := root_timelines().get(root)) is None:
        raise Http404
    form = RootForm(posted(request), initial=root_initial(root, timeline))
    if form.submit(request):
        return redirect(form.next_url or request.path)
    pending = pending_proposals(subject=ReferenceProposal.ROOT, symbol=root)
    context = {"form": form, "root": root, "timeline": timeline, "pending": pending}
    return render(request, "reference/root.html", context)
