"""Signing in, resetting a password, and a user's own account."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views
from django.contrib.auth.views import PasswordChangeView
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.views.decorators.http import require_http_methods, require_POST

from core.actions import tokens
from core.exceptions import Conflict
from core.forms.accounts import ChangePasswordForm, ForgotPasswordForm, SetPasswordForm, SignInForm, TokenForm
from core.models import Role
from core.permissions import role_required, signed_in_user
from widthdesk.exceptions import BadInput


class SignIn(views.LoginView):
    template_name = "core/accounts/sign_in.html"
    form_class = SignInForm


class ForgotPassword(SuccessMessageMixin, views.PasswordResetView):
    template_name = "core/accounts/forgot_password.html"
    email_template_name = "core/accounts/reset_mail.txt"
    subject_template_name = "core/accounts/reset_subject.txt"
    form_class = ForgotPasswordForm
    success_url = reverse_lazy("sign-in")
    success_message = "If an account has that address, a link is on its way to it."
    # Not the request's host, which whoever asks could choose.
    extra_email_context = {"site_url": settings.WIDTHDESK_URL}


class SetPassword(SuccessMessageMixin, views.PasswordResetConfirmView):
    template_name = "core/accounts/set_password.html"
    form_class = SetPasswordForm
    success_url = reverse_lazy("sign-in")
    success_message = "Your password is set. Sign in with it."

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None


def locked_out(request: HttpRequest, *_: object) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    response = render(request, "core/accounts/locked_out.html", {"minutes": seconds // 60}, status=429)
    response["Retry-After"] = seconds
    return response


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
    return render(request, "core/accounts/account.html", context)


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
    template_name = "core/accounts/change_password.html"
    form_class = ChangePasswordForm
    success_url = reverse_lazy("account")
    success_message = "Your password is changed, and your other sessions are signed out."
