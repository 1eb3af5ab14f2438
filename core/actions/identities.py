"""Accounts that are linked to an identity at the company's provider.

An account is found by the issuer and the subject alone. An address or a name never leads into one.
"""

from django.conf import settings
from django.db.models import QuerySet

from core.actions.passwords import tell_owner
from core.actions.tokens import revoke_all_tokens
from core.actions.users import add_user, edit_user, free_name
from core.actors import Actor, Machine
from core.changes import changing
from core.exceptions import NotAllowed
from core.models import Role, User
from core.oidc.claims import Person
from widthdesk.exceptions import BadInput
from widthdesk.values.text import quoted


def admit(person: Person) -> User:
    """Finds the person's account, or makes it at their first sign-in, and gives it the claim's role."""
    with changing(Machine.SYSTEM):
        user = _linked_to(person.subject).first()
        if user is None:
            _require_a_role(person)
            _require_no_other_account(person)
            username = free_name(person.name.partition("@")[0])
            user = add_user(Machine.SYSTEM, username, password=None, **_fields(person))
            set_identity(Machine.SYSTEM, user, person.subject, tell=False)
        if not user.is_active:
            raise NotAllowed(f"Your account, {user}, is deactivated. An administrator can bring it back.")
        user = edit_user(Machine.SYSTEM, user.username, **_fields(person, user.email))
        if not person.role:
            revoke_all_tokens(Machine.SYSTEM, user)
            _end_sessions(user)
    # Outside the change, which a refusal would undo.
    _require_a_role(person)
    return user


def link_own_account(user: User, password: str, person: Person) -> User:
    """Links an account for its owner, who has proved the identity, and proves the account by its password."""
    if not user.check_password(password):
        raise BadInput({"password": [f"That is not the password of {user}."]})
    with changing(user):
        # The password has changed since it was checked if another window has just linked the account.
        if not User.objects.filter(pk=user.pk, password=user.password).exists():
            raise NotAllowed(f"{user} has just been changed. Sign in again.")
        require_linkable(user, person)
        set_identity(user, user, person.subject)
    # A change of its own, so that the log doesn't show the owner giving themselves a role.
    return admit(person)


def set_identity(actor: Actor, user: User, subject: str, *, tell: bool = True) -> None:
    """Links the account to the subject or, with none, unlinks it. Either ends its password and sessions."""
    if isinstance(actor, User) and actor != user:
        raise NotAllowed(f"Only its owner or the operator can link {user}.")
    with changing(actor) as change:
        _require_unclaimed(subject, user)
        before = _described(user)
        user.oidc_issuer = settings.WIDTHDESK_OIDC_ISSUER if subject else ""
        user.oidc_subject = subject
        user.save(update_fields=["oidc_issuer", "oidc_subject"])
        _end_sessions(user)
        action = "account.linked" if subject else "account.unlinked"
        change.audit(action, user.username, before, _described(user))
        if tell:
            tell_owner(change, user, "changed the company account that opens")


def require_linkable(user: User, person: Person) -> None:
    """Raises NotAllowed unless the account may be linked to this person."""
    _require_a_role(person)
    _require_unclaimed(person.subject, user)
    _require_no_other_account(person, user)


def _require_a_role(person: Person) -> None:
    if not person.role:
        raise NotAllowed(
            f"Your company account, {quoted(person.name)}, has no role in widthdesk. "
            "Ask whoever manages company accounts to give you one."
        )


def _require_unclaimed(subject: str, user: User) -> None:
    if not subject:
        return
    holder = _linked_to(subject).exclude(pk=user.pk).first()
    if holder:
        raise NotAllowed(
            f"That company account already opens {holder}, so it can't be linked to {user}. "
            f"To use {holder}, sign out first."
        )


def _require_no_other_account(person: Person, own: User | None = None) -> None:
    """Refuses a person who has another staff account: with two, they could approve their own work."""
    with_address = User.objects.filter(is_active=True).exclude(email="")
    staff = [user for user in with_address if user.works_at_the_desk and user != own]
    if staff and person.user_info_failed and not person.email:
        raise NotAllowed(
            "Your company's sign-in service didn't give your address, which a first sign-in needs. "
            "Try again in a moment, and then tell an administrator: the reason is in the server's log."
        )
    other = next((user for user in staff if user.email.lower() == person.email.lower()), None)
    if other is None:
        return
    if other.may_use_password:
        remedy = "Sign in to it with its password, and link it on your account page."
    else:
        remedy = f"Ask the operator to link it to your company account, whose ID is {person.subject}."
    raise NotAllowed(
        f"The account {other} already has your address, and no one may have two. {remedy} "
        "If it isn't yours, an administrator can deactivate it."
    )


def _linked_to(subject: str) -> QuerySet[User]:
    return User.objects.filter(oidc_issuer=settings.WIDTHDESK_OIDC_ISSUER, oidc_subject=subject)


def _fields(person: Person, known_email: str = "") -> dict[str, object]:
    """The fields of an account that the provider decides."""
    fields: dict[str, object] = {"role": person.role or Role.REQUESTER, "is_superuser": person.administrator}
    # Without the user info, the address is only a guess from their name.
    if person.email and not (known_email and person.user_info_failed):
        fields["email"] = person.email
    return fields


def _end_sessions(user: User) -> None:
    # A session holds a digest of the password's hash, and each unusable password has a new one.
    user.set_unusable_password()
    user.save(update_fields=["password"])


def _described(user: User) -> dict[str, str] | None:
    return {"issuer": user.oidc_issuer, "subject": user.oidc_subject} if user.is_linked else None
