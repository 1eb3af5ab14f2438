import socket
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import IntegrityError
from django.test import Client

from core.actions.tokens import create_token, tokens_of
from core.actions.users import edit_user
from core.actors import Machine
from core.exceptions import NotAllowed
from core.models import AuditEntry, User
from core.oidc import provider as talking
from core.oidc.claims import read_person
from tests.core.accounts.conftest import powers, who
from tests.processes import free_port
from widthdesk.exceptions import BadInput


def test_one_identity_is_one_account_whatever_its_name_and_address_become(client, provider):
    provider.knows("ann")
    assert provider.sign_in(client, "ann").redirect_chain == [("/desk/", 302)]
    provider.knows("ann", preferred_username="ann.married", email="new@company.example")
    provider.sign_in(again := Client(), "ann")
    assert who(client) == who(again) == "ann"
    user = User.objects.get()
    assert (user.role, user.email, user.has_usable_password()) == ("clerk", "new@company.example", False)
    with pytest.raises(IntegrityError):
        User.objects.create(username="twin", oidc_issuer=provider.url, oidc_subject="ann")


@pytest.mark.parametrize(
    ("wanted", "given"),
    [("Clerk", "clerk-2"), ("system", "system-2"), ("Ann Lee@corp.example", "ann.lee"), ("<>\0", "user")],
)
def test_a_name_that_is_taken_or_unusable_gets_another(client, provider, clerk, wanted, given):
    provider.knows("ann", preferred_username=wanted)
    provider.sign_in(client, "ann")
    assert who(client) == given


def test_a_staff_accounts_address_leads_neither_into_it_nor_to_a_second_account(client, provider, approver):
    provider.knows("ann", email="APPROVER@example.com", email_verified=True)
    assert "link it on your account page" in provider.sign_in(client, "ann").text
    assert who(client) is None and User.objects.get().oidc_subject == ""


def test_a_second_identity_with_the_same_address_gets_no_account(client, provider):
    provider.knows("ann"), provider.knows("ann-again", email="ann@company.example")
    provider.sign_in(Client(), "ann")
    assert "no one may have two" in provider.sign_in(client, "ann-again").text
    assert who(client) is None


def test_a_firms_address_neither_opens_its_account_nor_keeps_staff_out(client, provider, requester):
    provider.knows("ann", email=requester.email)
    provider.sign_in(client, "ann")
    assert (who(client), powers("requester")) == ("ann", ("requester", False))


def test_the_same_subject_at_another_issuer_is_someone_else(client, provider):
    old = User.objects.create(username="old", role="approver", oidc_issuer="https://old", oidc_subject="ann")
    client.force_login(old)
    assert who(client) is None
    provider.knows("ann")
    provider.sign_in(client, "ann")
    assert who(client) == "ann"


def test_roles_follow_the_claim_at_each_sign_in_even_for_the_last_administrator(client, provider):
    provider.knows("ann", ["desk", "leads", "it", "other"])
    provider.sign_in(client, "ann")
    assert powers("ann") == ("approver", True)
    provider.knows("ann", "desk")
    provider.sign_in(client, "ann"), provider.sign_in(client, "ann")
    assert powers("ann") == ("clerk", False)
    entries = AuditEntry.objects.filter(record_id="ann").order_by("id")
    assert [entry.action for entry in entries] == ["account.created", "account.linked", "account.edited"]
    assert (entries[2].actor, entries[2].before["role"]) == ("system", "approver")


@pytest.mark.parametrize("roles", [[], ["it"], ["approver"], "desk-not", "", None])
def test_no_role_gives_no_account(client, provider, roles):
    provider.knows("ann", roles)
    assert "has no role in widthdesk" in provider.sign_in(client, "ann").text
    assert not User.objects.exists()


@pytest.mark.parametrize("left", [["it"], []])
def test_losing_the_role_ends_powers_sessions_and_tokens_until_it_is_back(client, provider, left):
    provider.knows("ann", ["leads", "it"])
    provider.sign_in(client, "ann")
    create_token(ann := User.objects.get(), ann, "Hers")
    provider.knows("ann", left)
    assert "has no role" in provider.sign_in(other := Client(), "ann").text
    assert (who(client), who(other), powers("ann")) == (None, None, ("requester", False))
    assert not tokens_of(ann).exists()
    provider.knows("ann")
    provider.sign_in(client, "ann")
    assert who(client) == "ann"


def test_a_deactivated_account_stays_out(client, provider):
    provider.knows("ann")
    provider.sign_in(client, "ann")
    edit_user(Machine.OPERATOR, "ann", is_active=False)
    assert who(client) is None
    assert "is deactivated" in provider.sign_in(client, "ann").text
    assert who(client) is None and not User.objects.get().is_active


def test_an_administrator_cannot_give_a_linked_account_a_role(client, provider, administrator):
    provider.knows("ann")
    provider.sign_in(client, "ann")
    with pytest.raises(BadInput, match="Change them there"):
        edit_user(administrator, "ann", role="approver")
    assert not edit_user(administrator, "ann", role="clerk", is_active=False).is_active


@pytest.mark.parametrize(
    ("claim", "claims"),
    [
        ("realm_access.roles", {"realm_access": {"roles": ["leads"]}}),
        ("https://example.com/roles", {"https://example.com/roles": ["leads"]}),
        ("resource_access.a.b.roles", {"resource_access": {"a": 1, "a.b": {"roles": "leads"}}}),
    ],
)
def test_the_role_claim_may_be_nested_or_have_dots(provider, settings, claim, claims):
    settings.WIDTHDESK_OIDC_ROLE_CLAIM = claim
    assert read_person({"sub": "ann", "roles": ["desk"], **claims}).role == "approver"


def assert_not_accepted(client, provider):
    provider.knows("ann")
    assert "be accepted" in provider.sign_in(client, "ann").text
    assert not User.objects.exists()


@pytest.mark.parametrize(
    "claims",
    [
        {"iss": "https://other.example"},
        {"aud": "another-client"},
        {"aud": ["widthdesk", "another-client"], "azp": "another-client"},
        {"nonce": "another"},
        {"exp": 1},
        {"sub": ""},
        {"sub": "someone-else", "roles": None},
        *({name: None} for name in ("iss", "aud", "nonce", "exp", "sub")),
    ],
    ids=str,
)
def test_an_id_token_that_is_not_for_this_sign_in_is_refused(client, provider, claims):
    provider.set_up(altered={"id_token": claims})
    assert_not_accepted(client, provider)


@pytest.mark.parametrize("signed", ["not at all", "with the secret", "by another key"])
def test_only_the_providers_key_signs(client, provider, signed):
    provider.set_up(altered={"id_token": {"signed": signed}})
    assert_not_accepted(client, provider)


@pytest.mark.parametrize("answer", [{}, []])
def test_an_odd_answer_is_a_message(client, provider, answer):
    provider.set_up(answers={"/token": [200, answer]})
    assert_not_accepted(client, provider)


def test_a_provider_whose_clock_is_a_little_ahead_is_accepted(client, provider):
    provider.knows("ann")
    provider.set_up(altered={"id_token": {"iat": int(time.time()) + 30}})
    provider.sign_in(client, "ann")
    assert who(client) == "ann"


def test_a_code_works_once_in_the_browser_that_asked(client, provider):
    provider.knows("ann")
    callback = provider.callback(client, sub="ann")
    assert "another browser" in Client().get(callback, follow=True).text
    assert client.get(callback).url == "/desk/"
    assert "out of date" in client.get(callback, follow=True).text


def test_each_tab_returns_to_its_own_page_and_only_to_ours(client, provider):
    provider.knows("ann")
    asked = ["/desk/audit/?q=a&type=account", "/account/", "//other.invalid/", "https://other.invalid/"]
    callbacks = [provider.callback(client, {"next": url}, sub="ann") for url in asked]
    assert [client.get(url).url for url in callbacks] == [*asked[:2], "/desk/", "/desk/"]


def test_the_session_and_next_outlast_a_refusal_and_the_sign_in(client, provider):
    session = client.session
    session["kept"] = "a form"
    session.save()
    page = client.get(provider.callback(client, {"next": "/account/"}, action="deny"), follow=True)
    assert "access_denied" in page.text and "/sign-in/company/?next=%2Faccount%2F" in page.text
    provider.knows("ann")
    provider.sign_in(client, "ann")
    assert (who(client), client.session["kept"]) == ("ann", "a form")


def test_a_provider_that_is_down_is_a_message(client, provider, settings):
    settings.WIDTHDESK_OIDC_ISSUER = f"http://127.0.0.1:{free_port()}"
    page = client.get("/sign-in/company/?next=/account/", follow=True)
    assert page.redirect_chain == [("/sign-in/?next=/account/", 302)] and "answering" in page.text


def test_a_provider_that_hangs_holds_only_two_threads(provider, settings, rf):
    with socket.create_server(("127.0.0.1", 0)) as silent, ThreadPoolExecutor() as pool:
        settings.WIDTHDESK_OIDC_ISSUER = f"http://127.0.0.1:{silent.getsockname()[1]}"
        for _ in range(2):
            pool.submit(talking.redirect_to_provider, rf.get("/"))
        with silent.accept()[0], silent.accept()[0]:
            with pytest.raises(NotAllowed, match="isn't answering"):
                talking.redirect_to_provider(rf.get("/"))
            silent.setblocking(False)
            with pytest.raises(BlockingIOError):
                silent.accept()
