"""Django's sign-in and password forms, saving through our audited actions."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms

from core.accounts.passwords import claim_reset_mail, set_password
from core.models import User

PASSWORD_HINT = "At least 12 characters. Not a common password, only digits, or like your name."


class SignInForm(auth_forms.AuthenticationForm):
    error_messages = {
        **auth_forms.AuthenticationForm.error_messages,
        "invalid_login": "The name or the password is wrong. Letter case matters in both.",
    }


class SetPasswordForm(auth_forms.SetPasswordForm):
    by_link = True

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = PASSWORD_HINT
        self.fields["new_password2"].label = "New password again"
        self.fields["new_password2"].help_text = ""

    def save(self, commit: bool = True) -> User:
        set_password(self.user, self.user, self.cleaned_data["new_password1"], by_link=self.by_link)
        return self.user


class ChangePasswordForm(SetPasswordForm, auth_forms.PasswordChangeForm):
    by_link = False


class ForgotPasswordForm(auth_forms.PasswordResetForm):
    def get_users(self, email: str) -> Iterator[User]:
        """Also those who have no password yet, which Django would leave out."""
        return filter(claim_reset_mail, User.objects.filter(email__iexact=email, is_active=True))


class TokenForm(forms.Form):
    name = forms.CharField(label="What is it for?", max_length=100)
