from datetime import timedelta

import pytest
import time_machine
from django.core.management import CommandError
from django.test import Client
from django.utils import timezone

from core.actions.passwords import issue_reset_link
from core.actions.tokens import create_token, tokens_of
from core.exceptions import NotAllowed
from core.models import AuditEntry, User
from tests.asking import run
from tests.core.accounts.conftest import who
from tests.core.accounts.test_sign_in import sign_in
from tests.support import PASSWORD


def confirm(client, password=PASSWORD):
    return client.post("/account/link/", {"password": password}, follow=True)


def test_its_owner_links_an_account_which_then_opens_only_that_way(client, provider, clerk):
    create_token(clerk, clerk, "Kept")
    sign_in(client), sign_in(elsewhere := Client())
    provider.knows("ann", ["leads"], email=clerk.email)
    assert "Role once linked</dt><dd>Approver" in provider.sign_in(client, "ann").text
    assert "not the password" in confirm(client, "wrong").text and not User.objects.get().is_linked
    assert "Your account is linked" in confirm(client).text
    assert (who(client), who(elsewhere), sign_in(elsewhere).status_code) == ("clerk", None, 200)
    provider.sign_in(elsewhere, "ann")
    assert (who(elsewhere), User.objects.get().role, tokens_of(clerk).count()) == ("clerk", "approver", 1)
    entry = AuditEntry.objects.get(action="account.linked")
    assert (entry.actor, entry.after) == ("clerk", {"issuer": provider.url, "subject": "ann"})
    assert AuditEntry.objects.get(action="account.edited").actor == "system"


def test_an_identity_is_linked_to_one_account_even_from_two_windows(provider, clerk, approver):
    sign_in(first := Client()), sign_in(second := Client(), "approver")
    provider.knows("ann")
    provider.sign_in(first, "ann"), provider.sign_in(second, "ann")
    confirm(first)
    assert "already opens clerk" in confirm(second).text
    assert "already opens clerk" in provider.sign_in(second, "ann").text
    assert who(second) == "approver" and not User.objects.get(username="approver").is_linked


@pytest.mark.parametrize(
    ("claims", "message"),
    [({"roles": []}, "has no role"), ({"email": "approver@example.com"}, "may have two")],
)
def test_a_refused_link_leaves_the_account_as_it_was(client, provider, clerk, approver, claims, message):
    sign_in(client)
    provider.knows("ann", **claims)
    assert message in provider.sign_in(client, "ann").text
    assert "Nothing was linked" in confirm(client).text
    assert sign_in(Client()).status_code == 302


def test_a_link_must_be_confirmed_soon(client, provider, clerk):
    sign_in(client)
    provider.knows("ann")
    provider.sign_in(client, "ann")
    with time_machine.travel(timezone.now() + timedelta(minutes=11)):
        assert "Nothing was linked" in confirm(client).text


def test_a_linked_account_gets_no_password_by_any_way(client, provider, clerk, administrator, mailoutbox):
    earlier_link = issue_reset_link(administrator, clerk)
    run("linkuser", "clerk", "ann")
    clerk.refresh_from_db()
    assert "no longer works" in client.get(earlier_link).text
    client.post("/forgot-password/", {"email": clerk.email})
    assert not mailoutbox
    with pytest.raises(NotAllowed):
        issue_reset_link(administrator, clerk)
    with pytest.raises(CommandError, match="has no password here"):
        run("changepassword", "clerk")
    client.force_login(administrator)
    page = client.post("/admin/core/user/", {"action": "issue_links", "_selected_action": clerk.pk}).text
    assert "No link for clerk" in page and "/set-password/" not in page
    client.force_login(clerk)
    assert client.get("/account/password/").status_code == 403
    clerk.set_password(PASSWORD), clerk.save()
    assert sign_in(Client()).status_code == 200


def test_the_operator_links_and_unlinks_for_an_owner_who_cannot(client, provider, clerk, settings):
    settings.WIDTHDESK_PASSWORDS = "firms"
    provider.knows("ann", email=clerk.email)
    assert "whose ID is ann." in provider.sign_in(client, "ann").text
    assert run("linkuser", "clerk", "ann") == ["Linked clerk."]
    provider.sign_in(client, "ann")
    assert who(client) == "clerk"
    settings.WIDTHDESK_PASSWORDS = "everyone"
    run("linkuser", "clerk", "--unlink")
    assert who(client) is None
    assert sign_in(client, password=run("changepassword", "clerk")[-1].split()[-1]).status_code == 302


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "either"),
        (["ann", "--unlink"], "either"),
        (["--unlink"], "not linked"),
        (["a\nb"], "can't be an ID"),
    ],
)
def test_linkuser_refuses_with_a_reason(provider, clerk, words, message):
    with pytest.raises(CommandError, match=message):
        run("linkuser", "clerk", *words)
