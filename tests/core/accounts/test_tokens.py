from datetime import timedelta

import pytest
import time_machine
from django.core.management import CommandError
from django.utils import timezone
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.test import APIClient

from core.actions import tokens
from core.actions.users import edit_user
from core.api.authentication import BearerToken
from core.exceptions import NotAllowed
from core.middleware.rate_limit import _is_valid
from core.models import AuditEntry
from tests.access.conftest import records  # noqa: F401
from tests.access.routes import API, APPROVERS, BODIES
from tests.asking import run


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


def bearer(secret):
    return APIClient(headers={"Authorization": f"Bearer {secret}"})


def test_a_token_expires_and_keeps_saying_so(client, clerk):
    client.force_login(clerk)
    brief = client.post("/account/", {"name": "Brief", "days": "2"}).context["secret"]
    lasting = tokens.create_token(clerk, clerk, "Lasting")
    with time_machine.travel(timezone.now() + timedelta(hours=47)):
        assert owner(brief) == clerk
    with time_machine.travel(timezone.now() + timedelta(hours=49)):
        assert owner(lasting) == clerk
        for _ in range(2):
            answer = bearer(brief).get("/api/v1/decisions/")
            assert answer.status_code == 401 and "has expired" in answer.json()["detail"]
        assert "is wrong" in bearer(brief[:15] + "0" * 49).get("/api/v1/decisions/").json()["detail"]
        assert [_is_valid(f"Bearer {each}", 0) for each in (brief, lasting)] == [False, True]
        client.force_login(clerk)
        assert "Expired" in client.get("/account/").text


@pytest.mark.parametrize("days", ["0", "-1", "1.5", "soon", "3651"])
def test_a_bad_expiry_makes_no_token(client, clerk, days):
    client.force_login(clerk)
    assert "from 1 to 3,650" in client.post("/account/", {"name": "Brief", "days": days}).text
    assert not tokens.tokens_of(clerk).exists()


def test_a_token_that_cannot_decide_is_refused_wherever_an_approver_is_needed(client, approver, records):  # noqa: F811
    client.force_login(approver)
    secret = client.post("/account/", {"name": "Robot", "cannot_decide": "on"}).context["secret"]
    deciding = [url for url, methods in API.items() if methods.get("POST") == APPROVERS]
    assert len(deciding) >= 11
    for url in deciding:
        answer = bearer(secret).post(f"/api/v1/{url.format(**records)}", BODIES.get(url.split("/")[-2], {}))
        assert answer.status_code == 403 and "barred from deciding" in answer.json()["detail"], url
    assert bearer(secret).post("/api/v1/breakers/", BODIES["breakers"]).status_code == 201
    owner(secret).save()
    other = bearer(tokens.create_token(approver, approver, "Mine"))
    assert other.post(f"/api/v1/relief/{records['pending']}/approve/", {"version": 1}).status_code == 200


def test_adduser_limits_its_token(db):
    with pytest.raises(CommandError, match="Add --token"):
        run("adduser", "robot", "--role", "approver", "--cannot-decide")
    secret = run(
        "adduser", "robot", "--role", "approver", "--token", "--cannot-decide", "--expires-in", "30"
    )[-1]
    robot = owner(secret)
    assert robot.is_clerk and not robot.is_approver
    token = tokens.tokens_of(robot).get()
    assert round((token.expiry - token.created) / timedelta(days=1)) == 30
    assert AuditEntry.objects.get(action="account.token_created").after.keys() >= {"expires", "cannot_decide"}
