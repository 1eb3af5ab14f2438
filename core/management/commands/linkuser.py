from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser

from core.actions.identities import set_identity
from core.actions.users import user_named
from core.actors import Machine
from core.commands import WidthdeskCommand
from widthdesk.exceptions import BadValue
from widthdesk.values.text import quoted


class Command(WidthdeskCommand):
    help = "Links an account to a company account, or unlinks it. For an owner who can't do it themselves."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        parser.add_argument("subject", nargs="?", default="", help="its ID at the provider: the `sub` claim")
        parser.add_argument("--unlink", action="store_true", help="so that it can have a password again")

    def handle(self, *args: Any, name: str, subject: str, unlink: bool, **options: Any) -> None:
        user = user_named(name)
        if bool(subject) == unlink:
            raise BadValue("Give either the company account's ID or --unlink.")
        if unlink and not user.is_linked:
            raise BadValue(f"{user} is not linked to a company account.")
        if subject and not settings.WIDTHDESK_OIDC_ISSUER:
            raise BadValue(
                "Single sign-on is not set up. Give this command the server's WIDTHDESK_OIDC_ settings."
            )
        if len(subject) > 255 or not subject.isprintable():
            raise BadValue(
                f"{quoted(subject)} can't be an ID. Copy it from the message that refused the sign-in."
            )
        set_identity(Machine.OPERATOR, user, subject)
        self.stdout.write(
            f"Unlinked {user}. Give it a password with changepassword." if unlink else f"Linked {user}."
        )
