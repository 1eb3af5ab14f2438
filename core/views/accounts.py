"""Signing in with a password, resetting one, and a user's own account."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views
from django.contrib.auth.views import PasswordChangeView
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_POST

from core.actions import tokens
from core.actions.passwords import require_password_allowed
from core.exceptions import Conflict, NotAllowed
from core.forms.accounts import ChangePasswordForm, ForgotPasswordForm, SetPasswordForm, SignInForm, TokenForm
from core.models import Role, User
from core.permissions import role_required, signed_in_user

PASSWORDS_ARE_OFF = "Passwords are turned off here. Sign in with your company account."


def sign_in_context() -> dict[str, Any]:
    """How people sign in and get accounts here, for the pages that say so."""
    return {
        "single_sign_on": bool(settings.WIDTHDESK_OIDC_ISSUER),
        "passwords": settings.WIDTHDESK_PASSWORDS,
        "contact": settings.WIDTHDESK_ACCOUNT_CONTACT,
    }


class SignIn(views.LoginView):
    template_name = "core/accounts/sign_in.html"
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | sign_in_context()

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if settings.WIDTHDESK_PASSWORDS == "off":
            messages.error(request, PASSWORDS_ARE_OFF)
            return self.render_to_response(self.get_context_data(form=None), status=403)
        return super().post(request, *args, **kwargs)


class ForgotPassword(SuccessMessageMixin, views.PasswordResetView):
    template_name = "core/accounts/forgot_password.html"
    email_template_name = "core/accounts/reset_mail.txt"
    subject_template_name = "core/accounts/reset_subject.txt"
    form_class = ForgotPasswordForm
    success_url = reverse_lazy("sign-in")
    success_message = "If an account has that address, a link is on its way to it."
    # Not the request's host, which whoever asks could choose.
    extra_email_context = {"site_url": settings.WIDTHDESK_URL}

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if settings.WIDTHDESK_PASSWORDS == "off":
            raise NotAllowed(PASSWORDS_ARE_OFF)
        return super().dispatch(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | sign_in_context()


class SetPassword(SuccessMessageMixin, views.PasswordResetConfirmView):
    template_name = "core/accounts/set_password.html"
    form_class = SetPasswordForm
    success_url = reverse_lazy("sign-in")
    success_message = "Your password is set. Sign in with it."

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if isinstance(user, User) and user.is_active and user.may_use_password else None


def locked_out(request: HttpRequest, *_: object) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    response = render(request, "core/accounts/locked_out.html", {"minutes": seconds // 60}, status=429)
    response["Retry-After"] = seconds
    return response


@role_required(Role.REQUESTER)
@require_http_methods(["GET", "HEAD", "POST"])
def account(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    form = TokenForm.of(request)
    # Shown in this response and not after a redirect, so that it is never stored.
    secret = form.attempt(lambda: tokens.create_token(user, user, **form.cleaned_data))
    if secret:
        form = TokenForm()
    context = {"form": form, "secret": secret, "tokens": tokens.tokens_of(user), "now": timezone.now()}
    return render(request, "core/accounts/account.html", context | sign_in_context())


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

    def get_form_kwargs(self) -> dict[str, Any]:
        require_password_allowed(signed_in_user(self.request))
        return super().get_form_kwargs()
