import io

import pytest
from django.core.management import CommandError
from knox.models import AuthToken

from core.actions.users import create_first_users
from core.api.authentication import BearerToken
from core.models import AuditEntry, User
from tests.asking import run

pytestmark = pytest.mark.django_db


def test_adduser_prints_a_working_password_and_last_a_working_token():
    lines = run("adduser", "night-clerk", "--role", "clerk", "--token")
    password, token = lines[1].split()[-1], lines[-1]
    user, _ = BearerToken().authenticate_credentials(token.encode())
    assert (user.username, user.role, user.is_superuser) == ("night-clerk", "clerk", False)
    assert user.check_password(password)
    stored = str([*AuditEntry.objects.values(), *AuthToken.objects.values(), *User.objects.values()])
    assert password not in stored and token not in stored
    entries = AuditEntry.objects.filter(record_id="night-clerk").order_by("id")
    assert [(e.actor, e.action) for e in entries] == [
        ("operator", "account.created"),
        ("operator", "account.token_created"),
    ]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["Clerk"], "already a user"),
        (["Operator"], "audit log uses"),
        (["two words"], "“two words” can't be used"),
        (["x" * 200], "at most 150"),
        (["bad\udcff"], "can't be used"),
        (["new", "--email", "nowhere"], "“nowhere” can't be used"),
        (["new", "--firm", "a\udcff"], "control character"),
        (["new", "--as", "clerk"], "needs an administrator"),
    ],
)
def test_adduser_refuses_with_a_reason(clerk, words, message):
    with pytest.raises(CommandError, match=message):
        run("adduser", *words, "--role", "approver")
    assert User.objects.count() == 1


def test_an_account_made_as_an_administrator_is_audited_as_theirs(administrator):
    run("adduser", "new", "--role", "approver", "--token", "--as", "administrator")
    assert {entry.actor for entry in AuditEntry.objects.filter(record_id="new")} == {"administrator"}


def test_changepassword_reads_a_strong_password_and_is_audited(clerk, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("short\na much longer one\n"))
    with pytest.raises(CommandError, match="too short"):
        run("changepassword", "clerk", "--password-stdin")
    assert run("changepassword", "clerk", "--password-stdin") == ["Changed the password of clerk."]
    assert User.objects.get().check_password("a much longer one")
    assert AuditEntry.objects.get(action="account.password_changed").actor == "operator"


def test_createsuperuser_points_to_the_audited_command():
    with pytest.raises(CommandError, match="adduser"):
        run("createsuperuser", "--noinput", "--username", "quiet", "--email", "")


def test_the_first_users_are_made_once():
    made = [(User.objects.get(username=first.username), first.password) for first in create_first_users()]
    assert [(user.role, user.is_staff, user.check_password(password)) for user, password in made] == [
        ("clerk", False, True),
        ("approver", True, True),
    ]
    assert create_first_users() == []


def test_no_first_users_are_made_beside_an_existing_account(requester):
    assert create_first_users() == []
