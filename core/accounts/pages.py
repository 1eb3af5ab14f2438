"""A user's own account: password and API tokens."""

from django.contrib import messages
from django.contrib.auth.views import PasswordChangeView
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.views.decorators.http import require_http_methods, require_POST

from core.access import role_required, signed_in_user
from core.accounts import tokens
from core.accounts.forms import ChangePasswordForm, TokenForm
from core.models import Role
from core.refusals import Conflict
from core.values import BadInput


@role_required(Role.REQUESTER)
@require_http_methods(["GET", "HEAD", "POST"])
def account(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    form = TokenForm(request.POST if request.method == "POST" else None)
    secret = None
    if form.is_valid():
        try:
            # Shown in this response and not after a redirect, so that it is never stored.
            secret = tokens.create_token(user, user, form.cleaned_data["name"])
            form = TokenForm()
        except BadInput as refusal:
            form.add_error(None, refusal.errors)
    context = {"form": form, "secret": secret, "tokens": tokens.tokens_of(user)}
    return render(request, "accounts/account.html", context)


@role_required(Role.REQUESTER)
@require_POST
def revoke_token(request: HttpRequest, key: str) -> HttpResponse:
    user = signed_in_user(request)
    try:
        tokens.revoke_token(user, user, key)
        messages.success(request, "The token is revoked.")
    except Conflict as refusal:
        messages.warning(request, str(refusal))
    return redirect("account")


class ChangePassword(SuccessMessageMixin, PasswordChangeView):
    template_name = "accounts/change_password.html"
    form_class = ChangePasswordForm
    success_url = reverse_lazy("account")
    success_message = "Your password is changed, and your other sessions are signed out."
