from typing import Any

from django.core.management.base import CommandParser

from core.actions.tokens import create_token, parse_days
from core.actions.users import add_user
from core.actors import Machine
from core.changes import changing
from core.commands import PasswordCommand
from core.models import Role, User
from widthdesk.exceptions import BadValue


class Command(PasswordCommand):
    help = "Makes an account, and prints its password."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument("--token", action="store_true", help="also print an API token, as the last line")
        parser.add_argument("--expires-in", metavar="DAYS", help="with --token: how many days it lasts")
        parser.add_argument("--cannot-decide", action="store_true", help="with --token: bar it from deciding")
        parser.add_argument("--email", default="", help="for notices and password resets")
        parser.add_argument("--firm", default="", help="a requester's firm")
        parser.add_argument("--admin", action="store_true", help="let it manage users and webhooks")

    def handle(self, *args: Any, **options: Any) -> None:
        days = None if options["expires_in"] is None else parse_days(options["expires_in"])
        if (days or options["cannot_decide"]) and not options["token"]:
            raise BadValue("--expires-in and --cannot-decide are limits of a token. Add --token.")
        fields = {name: options[name] for name in ("role", "email", "firm")}
        fields["is_superuser"] = options["admin"]
        wants_password = options["password_stdin"] or User(**fields).may_use_password
        actor = self.actor(options)
        password = self.password(options) if wants_password else None
        token = None
        with changing(actor):
            user = add_user(actor, options["name"], password, **fields)
            if options["token"]:
                # The operator may make anyone's token. The entry in the log still names the user of --as.
                token = create_token(
                    Machine.OPERATOR, user, "From adduser", days=days, cannot_decide=options["cannot_decide"]
                )
        self.stdout.write(f"Made the {user.role} {user}.")
        if password is None:
            self.stdout.write("It has no password, because WIDTHDESK_PASSWORDS allows it none.")
        else:
            self.show_password(password, options)
        if token:
            self.stdout.write(f"API token, shown only now:\n{token}")
