"""Signing in, passwords, tokens, and an administrator's forms for accounts."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import forms as auth_forms

from core.actions.passwords import claim_reset_mail, set_password
from core.actions.tokens import parse_days
from core.actions.users import add_user, edit_user
from core.forms.base import Form, PageWords, ParsedField, TextField
from core.models import Role, User

PASSWORD_HINT = "At least 12 characters. Not a common password, only digits, or like your name."


class SignInForm(PageWords, auth_forms.AuthenticationForm):
    error_messages = {
        **auth_forms.AuthenticationForm.error_messages,
        "invalid_login": "The name or the password is wrong. Letter case matters in both.",
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].label = "Username or mail address"

    def clean_username(self) -> str:
        """The account's own name, so that tries by name and by address count towards one lockout."""
        typed = self.cleaned_data["username"]
        if "@" not in typed or User.objects.filter(username=typed).exists():
            return typed
        holders = User.objects.filter(email__iexact=typed, is_active=True)
        names = [user.username for user in holders if user.may_use_password]
        return names[0] if len(names) == 1 else typed.lower()

    def get_invalid_login_error(self) -> forms.ValidationError:
        # Each sentence is said to everyone, so that it tells no one which accounts exist.
        sentences = super().get_invalid_login_error().messages
        if "@" in self.data["username"]:
            sentences.append("If several accounts have this address, give your username instead.")
        if settings.WIDTHDESK_OIDC_ISSUER:
            who = "Linked staff" if settings.WIDTHDESK_PASSWORDS == "everyone" else "Staff"
            sentences.append(f"{who} must sign in with their company account.")
        return forms.ValidationError(" ".join(sentences))


class SetPasswordForm(PageWords, auth_forms.SetPasswordForm):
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


class ForgotPasswordForm(PageWords, auth_forms.PasswordResetForm):
    def get_users(self, email: str) -> Iterator[User]:
        """The users with this address, also those with no password yet, whom Django would leave out."""
        users = User.objects.filter(email__iexact=email, is_active=True)
        return (user for user in users if user.may_use_password and claim_reset_mail(user))


class TokenForm(Form):
    name = forms.CharField(label="What is it for?", max_length=100)
    days = ParsedField(
        parse_days,
        label="Expires in (days)",
        required=False,
        widget=forms.TextInput({"inputmode": "numeric", "placeholder": "Never"}),
    )
    cannot_decide = forms.BooleanField(
        label="Can't decide", required=False, help_text="It can't approve, reject or withdraw anything."
    )


class LinkForm(Form):
    """Confirms a link by password, so that whoever finds a screen unlocked can't make the account theirs."""

    password = forms.CharField(
        label="Your widthdesk password",
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )


class InvitationForm(Form):
    name = TextField(100, help_text="Their user name is made from it.")
    email = forms.EmailField(max_length=254, help_text="The link for setting a password goes here.")
    firm = TextField()


class AccountForm(Form):
    role = forms.ChoiceField(choices=Role.choices)
    email = forms.EmailField(required=False, max_length=254, help_text="For notices and password resets.")
    firm = TextField(required=False, help_text="A requester's firm.")
    is_superuser = forms.BooleanField(label="Administrator: manages users and webhooks", required=False)


class NewUserForm(AccountForm):
    username = TextField(150, help_text="It can't be changed later, because the audit log uses it.")
    field_order = ["username"]

    def act(self, user: User) -> str:
        made = add_user(user, password=None, **self.cleaned_data)
        if not made.may_use_password:
            return f"Made {made}. It can't sign in, because passwords are turned off for it."
        return f"Made {made}, with no password yet. Select it below to issue a link for setting one."


class EditUserForm(AccountForm):
    is_active = forms.BooleanField(label="Active. Clearing this also revokes the tokens", required=False)

    def act(self, user: User) -> str:
        return f"Saved {edit_user(user, self.initial['username'], **self.cleaned_data)}."
