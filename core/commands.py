"""The base classes of our management commands."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from core.actions.passwords import random_password
from core.actors import Actor, Machine
from core.exceptions import Conflict, NotAllowed
from core.models import User
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.values.text import quoted


class WidthdeskCommand(BaseCommand):
    """A command whose errors come out as a message and exit status 2."""

    # The system checks import every page, which would slow each command down.
    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except (BadInput, BadValue, Conflict, NotAllowed) as refusal:
            raise CommandError(str(refusal), returncode=2) from None


class WritingCommand(WidthdeskCommand):
    """A command that makes a change, as the operator or as the user of `--as`."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--as", dest="as_user", metavar="NAME", help="audit the change as this user's")

    def actor(self, options: dict[str, Any]) -> Actor:
        name = options["as_user"]
        if name is None:
            return Machine.OPERATOR
        user = User.objects.filter(username=name, is_active=True).first()
        if user is None:
            raise BadValue(f"There is no active user {quoted(name)}. Make one with adduser.")
        return user


class ImportCommand(WritingCommand):
    """A command that imports a list from a file."""

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", type=Path, help="CSV or Excel, compressed or not")
        parser.add_argument(
            "--dry-run", action="store_true", help="say what would change, and change nothing"
        )

    def run_import(self, actor: Actor, file: Path, dry_run: bool) -> Iterable[str]:
        """Does the import, and gives the lines to print."""
        raise NotImplementedError

    def handle(self, *args: Any, file: Path, dry_run: bool, **options: Any) -> None:
        try:
            for line in self.run_import(self.actor(options), file, dry_run):
                self.stdout.write(line)
        except BadInput as refusal:
            reasons = "\n".join(refusal.messages)
            raise CommandError(f"{file}: {reasons}", returncode=2) from None
        if dry_run:
            self.stdout.write("This was a dry run: nothing has changed.")


class PasswordCommand(WritingCommand):
    """A command that sets a password, though never from an argument, which other users could see."""

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("name")
        parser.add_argument(
            "--password-stdin", action="store_true", help="read the password, instead of making one up"
        )

    def password(self, options: dict[str, Any]) -> str:
        return sys.stdin.readline().rstrip("\r\n") if options["password_stdin"] else random_password()

    def show_password(self, password: str, options: dict[str, Any]) -> None:
        if not options["password_stdin"]:
            self.stdout.write(f"Password, shown only now: {password}")
