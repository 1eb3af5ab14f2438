"""API tokens. Only a hash is stored, so a token is shown once."""

from datetime import timedelta

from django.db.models import OuterRef, QuerySet
from knox.models import AuthToken

from core.actors import Actor, require_administrator
from core.changes import changing
from core.exceptions import Conflict, NotAllowed
from core.models import TokenName, User
from widthdesk.exceptions import BadInput
from widthdesk.values.text import parse_whole_number

MOST_TOKENS = 50
MOST_DAYS = 3650
SHOWN_CHARACTERS = 8


def parse_days(value: object) -> int:
    """Reads the number of days that a token lasts."""
    return parse_whole_number(value, 1, MOST_DAYS)


def tokens_of(user: User) -> QuerySet[AuthToken]:
    """A user's tokens, oldest first, each with its `name` and `cannot_decide`."""
    details = TokenName.objects.filter(token_key=OuterRef("token_key"))
    tokens = AuthToken.objects.filter(user=user).order_by("created")
    return tokens.annotate(name=details.values("name"), cannot_decide=details.values("cannot_decide"))


def create_token(
    actor: Actor, user: User, name: str, *, days: int | None = None, cannot_decide: bool = False
) -> str:
    """Makes a token, and gives its secret. With no `days`, it lasts until it is revoked."""
    if isinstance(actor, User) and actor != user:
        raise NotAllowed(f"A token acts as its owner, so {actor} can't make one for {user}. Let them do it.")
    with changing(actor) as change:
        if tokens_of(user).count() >= MOST_TOKENS:
            raise BadInput({"name": [f"{user} has {MOST_TOKENS} tokens, the limit. Revoke one first."]})
        token, secret = AuthToken.objects.create(user, None if days is None else timedelta(days))
        TokenName.objects.create(token_key=token.token_key, name=name, cannot_decide=cannot_decide)
        after = _described(token.token_key, name)
        if token.expiry:
            after["expires"] = token.expiry.isoformat()
        if cannot_decide:
            after["cannot_decide"] = True
        change.audit("account.token_created", user.username, after=after)
    return secret


def revoke_token(actor: Actor, user: User, key: str) -> None:
    if actor != user:
        require_administrator(actor)
    with changing(actor) as change:
        token = tokens_of(user).filter(token_key=key).first()
        if token is None:
            raise Conflict("That token is already revoked.")
        change.audit("account.token_revoked", user.username, before=_described(key, token.name))
        TokenName.objects.filter(token_key=key).delete()
        token.delete()


def revoke_all_tokens(actor: Actor, user: User) -> int:
    with changing(actor):
        keys = [token.token_key for token in tokens_of(user)]
        for key in keys:
            revoke_token(actor, user, key)
    return len(keys)


def _described(key: str, name: str) -> dict[str, object]:
    return {"name": name, "starts_with": key[:SHOWN_CHARACTERS]}
