from typing import Any

from django.contrib.auth.management.commands import createsuperuser
from django.core.management.base import CommandError


class Command(createsuperuser.Command):
    """Turns off Django's own command, which would make an account with no audit entry."""

    help = "Use adduser --admin instead."

    def handle(self, *args: Any, **options: Any) -> None:
        raise CommandError("Make an administrator with: adduser NAME --role approver --admin", returncode=2)
