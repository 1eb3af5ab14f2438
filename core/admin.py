from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from core.access import signed_in_user
from core.accounts import passwords, tokens
from core.accounts.admin_forms import EditUserForm, NewUserForm
from core.accounts.users import EDITABLE
from core.admin_site import ActionAdmin, site
from core.models import Role, User


@admin.register(User, site=site)
class UserAdmin(ActionAdmin):
    adding_form, changing_form, record_type = NewUserForm, EditUserForm, "account"
    guidance = "Every change is in the audit log, and is mailed to the account's owner."
    needed_role = Role.REQUESTER
    list_display = ["username", "role", "firm", "email", "administrator", "is_active", "last_login"]
    list_filter = ["role", "is_active"]
    search_fields = ["username", "firm", "email"]
    ordering = ["username"]
    actions = ["issue_links", "unlock", "revoke_tokens"]

    def initial_for(self, record: User) -> dict[str, Any]:
        return {name: getattr(record, name) for name in ("username", *EDITABLE)}

    @admin.display(boolean=True, ordering="is_superuser")
    def administrator(self, user: User) -> bool:
        return user.is_superuser

    @admin.action(description="Issue a link for setting the password")
    def issue_links(self, request: HttpRequest, users: QuerySet[User]) -> HttpResponse:
        links = [
            (user, request.build_absolute_uri(passwords.issue_reset_link(signed_in_user(request), user)))
            for user in users.filter(is_active=True)
        ]
        context = {**site.each_context(request), "title": "Links for setting a password", "opts": self.opts}
        return render(request, "admin/links.html", {**context, "links": links})

    @admin.action(description="Unlock after failed sign-ins")
    def unlock(self, request: HttpRequest, users: QuerySet[User]) -> None:
        unlocked = [user.username for user in users if passwords.unlock(signed_in_user(request), user)]
        self.message_user(request, f"Unlocked {', '.join(unlocked)}." if unlocked else "No one was locked.")

    @admin.action(description="Revoke all API tokens")
    def revoke_tokens(self, request: HttpRequest, users: QuerySet[User]) -> None:
        count = sum(tokens.revoke_all_tokens(signed_in_user(request), user) for user in users)
        self.message_user(request, f"Tokens revoked: {count}.")
