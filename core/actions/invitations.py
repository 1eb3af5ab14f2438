"""Inviting a firm's user."""

from typing import NamedTuple

from django.conf import settings
from django.template.loader import render_to_string

from core.actions.passwords import reset_path
from core.actions.users import add_user, free_name
from core.actors import Actor, require_administrator
from core.changes import changing
from core.exceptions import NotAllowed
from core.mail import queue_mail
from core.models import Role, User
from widthdesk.exceptions import BadInput


class Invitation(NamedTuple):
    user: User
    # The link to hand over. Empty if it was mailed, so that only its owner sees it.
    link: str


def require_can_invite(actor: Actor) -> None:
    require_administrator(actor)
    if settings.WIDTHDESK_PASSWORDS == "off":
        raise NotAllowed(
            "Passwords are turned off, so a firm's user couldn't sign in. "
            "The operator can allow them with WIDTHDESK_PASSWORDS=firms."
        )


def invite(actor: Actor, name: str, email: str, firm: str) -> Invitation:
    """Makes a requester's account, and mails its owner a link for setting the password."""
    require_can_invite(actor)
    with changing(actor) as change:
        holder = User.objects.filter(email__iexact=email, is_active=True).first()
        if holder:
            remedy = "If they can't sign in, they can use “Forgot your password?”."
            raise BadInput({"email": [f"The account {holder} already has this address. {remedy}"]})
        username = free_name(name.partition("@")[0])
        user = add_user(actor, username, password=None, role=Role.REQUESTER, email=email, firm=firm)
        link = settings.WIDTHDESK_URL + reset_path(user)
        if not settings.WIDTHDESK_SENDS_MAIL:
            change.audit("account.reset_link_issued", user.username)
            return Invitation(user, link)
        change.audit("account.reset_link_mailed", user.username, after={"to": email})
        context = {"user": user, "link": link, "site_url": settings.WIDTHDESK_URL}
        body = render_to_string("core/accounts/invitation_mail.txt", context)
        queue_mail([email], "Your widthdesk account", body)
    return Invitation(user, "")
