from django.conf import settings

from core.changes import Change
from core.mail import queue_mail
from core.models import User


def tell_owner(change: Change, user: User, deed: str, old_address: str = "") -> None:
    """So that no one takes an account over unseen by its owner."""
    if change.actor != user:
        body = (
            f"{change.actor} {deed} your widthdesk account, {user}. "
            "If you didn't expect this, tell the desk.\n\n"
            f"Its history: {settings.WIDTHDESK_URL}/account/"
        )
        queue_mail([old_address, user.email], f"Someone {deed} your widthdesk account", body)
