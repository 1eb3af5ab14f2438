"""What our management commands share."""

from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from core.actors import Actor, Machine
from core.models import User
from core.refusals import Conflict, NotAllowed
from core.values import BadInput, BadValue, quoted


class Command(BaseCommand):
    """Refusals come out as a message and exit status 2."""

    # The system checks import every page, which would slow each command down.
    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except (BadInput, BadValue, Conflict, NotAllowed) as refusal:
            raise CommandError(str(refusal), returncode=2) from None


class WritingCommand(Command):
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
