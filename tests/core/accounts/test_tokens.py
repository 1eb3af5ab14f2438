import pytest
from rest_framework.exceptions import AuthenticationFailed

from core.actions import tokens
from core.actions.users import edit_user
from core.api.authentication import BearerToken
from core.exceptions import NotAllowed
from core.models import AuditEntry


def owner(secret):
    try:
        return BearerToken().authenticate_credentials(secret.encode("latin-1"))[0]
    except AuthenticationFailed:
        return None


def test_a_token_is_shown_once_and_works_until_revoked(client, requester):
    client.force_login(requester)
    secret = client.post("/account/", {"name": "Quoting <system>"}).context["secret"]
    assert owner(secret) == requester
    later = client.get("/account/").text
    assert "Quoting &lt;system&gt;" in later and secret not in later
    client.post(f"/account/tokens/{secret[:15]}/revoke/")
    assert owner(secret) is None
    assert AuditEntry.objects.get(action="account.token_revoked").before["name"] == "Quoting <system>"


def test_no_one_revokes_anothers_token_from_their_own_page(client, clerk, approver):
    secret = tokens.create_token(approver, approver, "Mine")
    client.force_login(clerk)
    client.post(f"/account/tokens/{secret[:15]}/revoke/")
    assert owner(secret) == approver


def test_an_administrator_cannot_make_anothers_token(administrator, approver):
    with pytest.raises(NotAllowed):
        tokens.create_token(administrator, approver, "Borrowed")


def test_tokens_do_not_come_back_with_a_reactivated_account(administrator, clerk):
    secret = tokens.create_token(clerk, clerk, "Old")
    edit_user(administrator, "clerk", is_active=False)
    edit_user(administrator, "clerk", is_active=True)
    assert owner(secret) is None


def test_the_number_of_tokens_is_limited(client, clerk, monkeypatch):
    monkeypatch.setattr(tokens, "MOST_TOKENS", 1)
    client.force_login(clerk)
    client.post("/account/", {"name": "First"})
    assert "Revoke one first" in client.post("/account/", {"name": "Second"}).text


@pytest.mark.parametrize("secret", ["\xff\xfe", "a\0b", "f" * 64])
def test_a_malformed_token_is_only_wrong(db, secret):
    assert owner(secret) is None
