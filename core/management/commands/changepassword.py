from typing import Any

from core.actions.passwords import check_strength, set_password
from core.actions.users import user_named
from core.commands import PasswordCommand


class Command(PasswordCommand):
    """Replaces Django's own command, which leaves no audit entry."""

    help = "Gives an account a new password, prints it, and lifts any lockout."

    def handle(self, *args: Any, name: str, **options: Any) -> None:
        user = user_named(name)
        password = self.password(options)
        check_strength(password, user)
        set_password(self.actor(options), user, password)
        self.stdout.write(f"Changed the password of {user}.")
        self.show_password(password, options)
