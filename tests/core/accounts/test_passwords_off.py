import io

import pytest
from django.core.management import CommandError
from django.test import Client

from core.actions.passwords import issue_reset_link
from core.actions.users import create_first_users, edit_user
from core.actors import Machine
from core.models import User
from tests.asking import run
from tests.core.accounts.conftest import who
from tests.core.accounts.test_sign_in import sign_in
from tests.support import PASSWORD
from widthdesk.exceptions import BadInput


@pytest.mark.parametrize(
    ("passwords", "name", "allowed"),
    [
        ("everyone", "clerk", True),
        ("firms", "requester", True),
        ("firms", "clerk", False),
        ("firms", "administering", False),
        ("off", "requester", False),
        ("off", "clerk", False),
    ],
)
def test_every_use_of_a_password_follows_the_setting(
    client, provider, settings, clerk, requester, mailoutbox, passwords, name, allowed
):
    User.objects.create_superuser("administering", "administering@example.com", PASSWORD)
    sign_in(earlier := Client(), name)
    link = issue_reset_link(Machine.OPERATOR, User.objects.get(username=name))
    settings.WIDTHDESK_PASSWORDS = passwords
    client.post("/forgot-password/", {"email": f"{name}@example.com"})
    works = {
        "session": who(earlier) == name,
        "forgot": bool(mailoutbox),
        "link": "no longer works" not in client.get(link, follow=True).text,
        "form": sign_in(client, name).status_code == 302,
    }
    assert works == dict.fromkeys(works, allowed)


def test_with_passwords_off_every_page_points_to_the_company_account(client, provider, settings, clerk):
    settings.WIDTHDESK_PASSWORDS = "off"
    admins = client.post("/admin/login/", {"username": "clerk", "password": PASSWORD}, follow=True)
    for page in (admins, sign_in(client), client.get("/forgot-password/")):
        assert "Sign in with your company account" in page.text and "<input" not in page.text
    assert who(client) is None


def test_staff_are_made_without_a_password_and_no_first_users_at_all(provider, settings, monkeypatch):
    settings.WIDTHDESK_PASSWORDS = "firms"
    assert create_first_users() == []
    assert "It has no password" in run("adduser", "robot", "--role", "clerk", "--token")[1]
    assert not User.objects.get().has_usable_password()
    monkeypatch.setattr("sys.stdin", io.StringIO(PASSWORD))
    with pytest.raises(CommandError, match="turned off"):
        run("adduser", "person", "--role", "clerk", "--password-stdin")


@pytest.mark.parametrize("fields", [{"role": "approver"}, {"is_superuser": True}])
def test_an_administrator_cannot_turn_a_firms_user_into_staff(
    provider, settings, administrator, requester, fields
):
    settings.WIDTHDESK_PASSWORDS = "firms"
    with pytest.raises(BadInput, match="company's provider"):
        edit_user(administrator, "requester", **fields)
