from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods

from core.actions import invitations
from core.forms.accounts import InvitationForm
from core.permissions import administrator_required, signed_in_user


@administrator_required
@require_http_methods(["GET", "HEAD", "POST"])
def invite(request: HttpRequest) -> HttpResponse:
    administrator = signed_in_user(request)
    invitations.require_can_invite(administrator)
    form = InvitationForm.of(request)
    # A link is shown in this response and not after a redirect, so that it is never stored.
    invitation = form.attempt(lambda: invitations.invite(administrator, **form.cleaned_data))
    if invitation:
        form = InvitationForm(initial={"firm": invitation.user.firm})
    return render(request, "core/accounts/invite.html", {"form": form, "invitation": invitation})
