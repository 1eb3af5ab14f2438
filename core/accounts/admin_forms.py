"""An administrator's forms for accounts. None of them takes a password or gives a token."""

from django import forms

from core.accounts.users import add_user, edit_user
from core.action_forms import ActionForm, TextField
from core.models import Role, User


class AccountForm(ActionForm):
    role = forms.ChoiceField(choices=Role.choices)
    email = forms.EmailField(required=False, max_length=254, help_text="For notices and password resets.")
    firm = TextField(required=False, help_text="A requester's firm.")
    is_superuser = forms.BooleanField(label="Administrator: manages users and webhooks", required=False)


class NewUserForm(AccountForm):
    username = TextField(150, help_text="It can't be changed later, because the audit log uses it.")
    field_order = ["username"]

    def act(self, user: User) -> str:
        made = add_user(user, password=None, **self.cleaned_data)
        return f"Made {made}, with no password yet. Select it below to issue a link for setting one."


class EditUserForm(AccountForm):
    is_active = forms.BooleanField(label="Active. Clearing this also revokes the tokens", required=False)

    def act(self, user: User) -> str:
        return f"Saved {edit_user(user, self.initial['username'], **self.cleaned_data)}."
