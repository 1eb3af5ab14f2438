"""The admin. Only what we register is on it, and its forms call the same actions as the desk's pages."""

from datetime import datetime
from typing import Any

from django.contrib import admin
from django.contrib.auth.views import redirect_to_login
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path, reverse

from core.actions import passwords, tokens
from core.actions.mail import give_up, send_again
from core.actions.users import EDITABLE
from core.exceptions import NotAllowed
from core.forms.accounts import EditUserForm, NewUserForm
from core.forms.base import Form, posted
from core.models import Mail, Role, User
from core.permissions import signed_in_user
from widthdesk.values.text import whole_number_or_none


class Site(admin.AdminSite):
    site_header = site_title = "widthdesk admin"
    index_title = "Users, reference data and mail"
    site_url = "/desk/"
    enable_nav_sidebar = False

    def has_permission(self, request: HttpRequest) -> bool:
        return isinstance(request.user, User) and request.user.is_administrator

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if self.has_permission(request):
            return redirect("admin:index")
        if request.user.is_authenticated:
            raise NotAllowed("The admin is for administrators. Ask one.")
        return redirect_to_login(request.GET.get("next") or reverse("admin:index"))

    def password_change(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return redirect("change-password")

    def get_urls(self) -> list[Any]:
        unused = {"autocomplete", "password_change_done", "view_on_site"}
        return [url for url in super().get_urls() if getattr(url, "name", None) not in unused]


site = Site()


class ActionAdmin(admin.ModelAdmin):
    """An admin page that uses Django's lists and search, and saves only through our actions."""

    adding_form: type[Form]
    changing_form: type[Form]
    # The record's type in the audit log.
    record_type: str
    # Tells the user what saving does.
    guidance = ""
    needed_role = Role.CLERK
    actions: Any = None

    def initial_for(self, record: Any) -> dict[str, Any]:
        raise NotImplementedError

    def get_urls(self) -> list[URLPattern]:
        name = f"{self.opts.app_label}_{self.opts.model_name}"
        guarded = self.admin_site.admin_view
        return [
            path("", guarded(self.changelist_view), name=f"{name}_changelist"),
            path("add/", guarded(self.add_view), name=f"{name}_add"),
            path("<slug:object_id>/change/", guarded(self.change_view), name=f"{name}_change"),
        ]

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest | None = None) -> bool:
        """Allows only the listed filters. Django would filter by any field, a password's hash too."""
        return lookup.partition("__")[0] in (*self.list_filter, self.date_hierarchy) and value.isprintable()

    def has_add_permission(self, request: HttpRequest) -> bool:
        return isinstance(request.user, User) and request.user.has_role(self.needed_role)

    def has_change_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return self.has_add_permission(request)

    has_view_permission = has_change_permission

    def has_delete_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False

    def changeform_view(
        self,
        request: HttpRequest,
        object_id: str | None = None,
        form_url: str = "",
        extra_context: Any = None,
    ) -> Any:
        if not self.has_change_permission(request):
            raise NotAllowed(f"This needs the {self.needed_role} role. Ask someone who has it.")
        record = self._record(object_id) if object_id else None
        form_class = self.changing_form if record else self.adding_form
        form = form_class(posted(request), initial=self.initial_for(record) if record else {})
        if form.submit(request):
            return redirect(form.next_url or f"admin:{self.opts.app_label}_{self.opts.model_name}_changelist")
        context = {
            **self.admin_site.each_context(request),
            "title": f"{'Change' if record else 'Add'} {self.opts.verbose_name} {record or ''}",
            "opts": self.opts,
            "form": form,
            "record": record,
            "record_type": self.record_type,
            "guidance": self.guidance,
        }
        return render(request, "admin/action_form.html", context)

    def _record(self, object_id: str) -> Model:
        """The row with this id. Any row of the record will do: the form starts from its current values."""
        return get_object_or_404(self.model, pk=whole_number_or_none(object_id))


@admin.register(User, site=site)
class UserAdmin(ActionAdmin):
    adding_form = NewUserForm
    changing_form = EditUserForm
    record_type = "account"
    guidance = "Every change is in the audit log, and is mailed to the account's owner."
    needed_role = Role.REQUESTER
    list_display = [
        "username",
        "role",
        "firm",
        "email",
        "administrator",
        "sign_in",
        "is_active",
        "last_login",
    ]
    list_filter = ["role", "is_active"]
    search_fields = ["username", "firm", "email"]
    ordering = ["username"]
    actions = ["issue_links", "unlock", "revoke_tokens"]

    def initial_for(self, record: User) -> dict[str, Any]:
        return {name: getattr(record, name) for name in ("username", *EDITABLE)}

    @admin.display(boolean=True, ordering="is_superuser")
    def administrator(self, user: User) -> bool:
        return user.is_superuser

    @admin.display(description="Sign-in", ordering="oidc_subject")
    def sign_in(self, user: User) -> str:
        if user.is_linked:
            return "Company"
        return "Password" if user.may_use_password else "None"

    @admin.action(description="Issue a link for setting the password")
    def issue_links(self, request: HttpRequest, users: QuerySet[User]) -> HttpResponse:
        links = [
            (user, request.build_absolute_uri(passwords.issue_reset_link(signed_in_user(request), user)))
            for user in users.filter(is_active=True)
            if user.may_use_password
        ]
        passed_over = [user for user in users if not user.may_use_password]
        context = {**site.each_context(request), "title": "Links for setting a password", "opts": self.opts}
        return render(request, "admin/links.html", {**context, "links": links, "passed_over": passed_over})

    @admin.action(description="Unlock after failed sign-ins")
    def unlock(self, request: HttpRequest, users: QuerySet[User]) -> None:
        unlocked = [user.username for user in users if passwords.unlock(signed_in_user(request), user)]
        self.message_user(request, f"Unlocked {', '.join(unlocked)}." if unlocked else "No one was locked.")

    @admin.action(description="Revoke all API tokens")
    def revoke_tokens(self, request: HttpRequest, users: QuerySet[User]) -> None:
        count = sum(tokens.revoke_all_tokens(signed_in_user(request), user) for user in users)
        self.message_user(request, f"Tokens revoked: {count}.")


@admin.register(Mail, site=site)
class MailAdmin(ActionAdmin):
    """Lists undelivered mail. A body can hold a link that sets a password, so none is shown or searched."""

    list_display = ["to", "subject", "cause", "next_try", "created_at"]
    list_display_links = None
    search_fields = ["to", "subject"]
    ordering = ["-pk"]
    actions = ["send_again", "give_up"]

    def get_urls(self) -> list[URLPattern]:
        return [url for url in super().get_urls() if url.name == "core_mail_changelist"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_view_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return self.admin_site.has_permission(request)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Mail]:
        return super().get_queryset(request).filter(sent_at=None)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return super().changelist_view(request, {"title": "Undelivered mail"})

    @admin.display(ordering="error")
    def cause(self, mail: Mail) -> str:
        return mail.error or "It waits its turn."

    @admin.display(ordering="due_at", empty_value="Given up")
    def next_try(self, mail: Mail) -> datetime | None:
        return mail.due_at

    @admin.action(description="Send again now")
    def send_again(self, request: HttpRequest, mails: QuerySet[Mail]) -> None:
        count = send_again(signed_in_user(request), mails.values_list("pk", flat=True))
        self.message_user(request, f"Messages queued again: {count}. Each leaves this list once it is sent.")

    @admin.action(description="Give up")
    def give_up(self, request: HttpRequest, mails: QuerySet[Mail]) -> None:
        count = give_up(signed_in_user(request), mails.values_list("pk", flat=True))
        self.message_user(request, f"Messages given up: {count}. They can still be sent again.")
