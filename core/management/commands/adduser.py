from typing import Any

from django.core.management.base import CommandParser

from core.actions.tokens import create_token
from core.actions.users import add_user
from core.actors import Machine
from core.changes import changing
from core.commands import PasswordCommand
from core.models import Role


class Command(PasswordCommand):
    help = "Makes an account, and prints its password."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument("--token", action="store_true", help="also print an API token, as the last line")
        parser.add_argument("--email", default="", help="for notices and password resets")
        parser.add_argument("--firm", default="", help="a requester's firm")
        parser.add_argument("--admin", action="store_true", help="let it manage users and webhooks")

    def handle(self, *args: Any, **options: Any) -> None:
        actor, password = self.actor(options), self.password(options)
        fields = {name: options[name] for name in ("role", "email", "firm")}
        with changing(actor):
            user = add_user(actor, options["name"], password, is_superuser=options["admin"], **fields)
            # The operator may make anyone's token. The entry in the log still names the user of --as.
            token = create_token(Machine.OPERATOR, user, "From adduser") if options["token"] else None
        self.stdout.write(f"Made the {user.role} {user}.")
        self.show_password(password, options)
        if token:
            self.stdout.write(f"API token, shown only now:\n{token}")
