"""Setting passwords. The audit log says who did it and how, and never holds a password or a link."""

from datetime import timedelta

from axes.utils import reset as forget_failures
from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.crypto import get_random_string
from django.utils.http import urlsafe_base64_encode

from core.actors import Actor, Machine, require_administrator
from core.changes import Change, changing
from core.exceptions import NotAllowed
from core.mail import queue_mail
from core.models import AuditEntry, User
from widthdesk.exceptions import BadInput

PAUSE_BETWEEN_RESET_MAILS = timedelta(minutes=5)


def random_password() -> str:
    """A password of about 99 bits, with no characters that look alike."""
    return get_random_string(20, "abcdefghjkmnpqrstuvwxyz23456789")


def require_password_allowed(user: User) -> None:
    if user.is_linked:
        raise NotAllowed(f"{user} signs in with a company account, and so has no password here.")
    if not user.may_use_password:
        raise NotAllowed(
            f"Passwords are turned off for accounts like {user}. Staff use their company account."
        )


def check_strength(password: str, user: User) -> None:
    if not password.isprintable():
        raise BadInput({"password": ["It has a character that can't be typed. Remove it."]})
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise BadInput({"password": error.messages}) from None


def set_password(actor: Actor, user: User, password: str, *, by_link: bool = False) -> None:
    """Sets a password, which ends the user's sessions and any lockout."""
    if actor != user:
        require_administrator(actor)
    # Hashing is slow by design, so it stays outside the lock.
    user.password = make_password(password)
    with changing(actor) as change:
        require_password_allowed(User.objects.get(pk=user.pk))
        user.save(update_fields=["password"])
        forget_failures(username=user.username)
        change.audit("account.password_reset" if by_link else "account.password_changed", user.username)
        tell_owner(change, user, "set the password of")


def issue_reset_link(actor: Actor, user: User) -> str:
    """Issues the path at which the password can be set, once, for an administrator to hand over."""
    require_administrator(actor)
    require_password_allowed(user)
    with changing(actor) as change:
        change.audit("account.reset_link_issued", user.username)
        tell_owner(change, user, "issued a link for setting the password of")
    return reset_path(user)


def reset_path(user: User) -> str:
    user_code = urlsafe_base64_encode(str(user.pk).encode())
    return reverse("set-password", args=[user_code, default_token_generator.make_token(user)])


def claim_reset_mail(user: User) -> bool:
    """Records that a reset mail goes out, and gives True. Gives False if one has just gone.

    Anyone can ask for such a mail, so they are spaced out.
    """
    with changing(Machine.SYSTEM) as change:
        mailed_lately = AuditEntry.objects.filter(
            record_type="account",
            record_id=user.username,
            action="account.reset_link_mailed",
            at__gt=change.now - PAUSE_BETWEEN_RESET_MAILS,
        ).exists()
        if not mailed_lately:
            change.audit("account.reset_link_mailed", user.username, after={"to": user.email})
    return not mailed_lately


def unlock(actor: Actor, user: User) -> bool:
    """Forgets the user's failed sign-ins. Gives whether there were any."""
    require_administrator(actor)
    with changing(actor) as change:
        forgotten = forget_failures(username=user.username)
        if forgotten:
            change.audit("account.unlocked", user.username)
    return bool(forgotten)


def tell_owner(change: Change, user: User, deed: str, old_address: str = "") -> None:
    """Mails the account's owner about a change, so that no one takes it over unseen.

    `deed` says what was done to the account, such as "set the password of".
    """
    if change.actor != user:
        body = (
            f"{change.actor} {deed} your widthdesk account, {user}. "
            "If you didn't expect this, tell the desk.\n\n"
            f"Its history: {settings.WIDTHDESK_URL}/account/"
        )
        queue_mail([old_address, user.email], f"Someone {deed} your widthdesk account", body)
