"""Pages for those who are not signed in."""

from typing import Any

from django.conf import settings
from django.contrib.auth import views
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse_lazy

from core.accounts.forms import ForgotPasswordForm, SetPasswordForm, SignInForm


class SignIn(views.LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm


class ForgotPassword(SuccessMessageMixin, views.PasswordResetView):
    template_name = "accounts/forgot_password.html"
    email_template_name = "accounts/reset_mail.txt"
    subject_template_name = "accounts/reset_subject.txt"
    form_class = ForgotPasswordForm
    success_url = reverse_lazy("sign-in")
    success_message = "If an account has that address, a link is on its way to it."
    # Not the request's host, which whoever asks could choose.
    extra_email_context = {"site_url": settings.WIDTHDESK_URL}


class SetPassword(SuccessMessageMixin, views.PasswordResetConfirmView):
    template_name = "accounts/set_password.html"
    form_class = SetPasswordForm
    success_url = reverse_lazy("sign-in")
    success_message = "Your password is set. Sign in with it."

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None


def locked_out(request: HttpRequest, *_: object) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    response = render(request, "accounts/locked_out.html", {"minutes": seconds // 60}, status=429)
    response["Retry-After"] = seconds
    return response
