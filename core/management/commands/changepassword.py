from typing import Any

from core.actions.passwords import check_strength, set_password
from core.commands import PasswordCommand
from core.models import User
from widthdesk.exceptions import BadValue
from widthdesk.values.text import quoted


class Command(PasswordCommand):
    """In place of Django's own, which leaves no audit entry."""

    help = "Gives an account a new password, prints it, and lifts any lockout."

    def handle(self, *args: Any, name: str, **options: Any) -> None:
        user = User.objects.filter(username=name).first() if name.isprintable() else None
        if user is None:
            raise BadValue(f"There is no user {quoted(name)}. Make one with adduser.")
        password = self.password(options)
        check_strength(password, user)
        set_password(self.actor(options), user, password)
        self.stdout.write(f"Changed the password of {user}.")
        self.show_password(password, options)
