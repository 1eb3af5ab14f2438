"""What the account commands share."""

import sys
from typing import Any

from django.core.management.base import CommandParser

from core.accounts.passwords import random_password
from core.commands import WritingCommand


class PasswordCommand(WritingCommand):
    """A password is never an argument, which other users of the machine could see."""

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
