"""The ways in which providers differ: where claims are, how the secret is sent, and where keys are found."""

import pytest
from django.test import Client

from config.oidc import parse_discovery_query, parse_issuer
from core.actions.tokens import create_token, tokens_of
from core.models import AuditEntry, User
from tests.core.accounts.conftest import powers, who

BASIC, POST = "client_secret_basic", "client_secret_post"
KEYCLOAK = {"azp": "widthdesk", "realm_access": {"roles": ["offline_access", "leads"]}}
OVERAGE = {"_claim_names": {"groups": "src1"}, "_claim_sources": {"src1": {"endpoint": "urn:graph"}}}
FAILURES = [
    [503, "Down"],
    [401, {"error": "invalid_token"}],
    [200, "<html>"],
    [200, []],
    [200, {"sub": "bob"}],
]


def signs_in(provider):
    client = Client()
    provider.sign_in(client, "ann")
    return who(client) == "ann"


@pytest.mark.parametrize(
    ("claims", "answers", "cause"),
    [
        (OVERAGE, {}, "too many groups"),
        (OVERAGE, {"/me": [401, "No"]}, "too many groups"),
        ({"hasgroups": True}, {}, "too many groups"),
        ({"hasgroups": True, "groups": []}, {}, "too many groups"),
        ({}, {}, "sent no “groups” claim"),
        ({}, {"/me": [503, "Down"]}, "answering"),
    ],
)
def test_a_claim_that_is_absent_refuses_the_sign_in_and_changes_nothing(
    client, provider, settings, claims, answers, cause
):
    settings.WIDTHDESK_OIDC_ROLE_CLAIM = "groups"
    provider.knows("ann", groups=["leads", "it"])
    provider.sign_in(client, "ann")
    create_token(ann := User.objects.get(), ann, "Hers")
    before = list(User.objects.values()), AuditEntry.objects.count()
    provider.knows("ann", email="new@company.example", **claims)
    provider.set_up(answers=answers)
    assert cause in provider.sign_in(other := Client(), "ann").text
    assert (who(other), who(client), tokens_of(ann).count()) == (None, "ann", 1)
    assert (list(User.objects.values()), AuditEntry.objects.count()) == before


def test_too_many_groups_do_not_matter_where_roles_decide(provider):
    provider.knows("ann", hasgroups=True, **OVERAGE)
    assert signs_in(provider)


def test_claims_may_be_only_in_the_user_info(provider):
    provider.knows("ann")
    provider.set_up(claims_only_in_user_info=True)
    assert signs_in(provider)
    assert User.objects.values_list("role", "email").get() == ("clerk", "ann@company.example")


@pytest.mark.parametrize("answers", [{"/me": [200, {"sub": "ann"}]}, {"/me": [503, "Down"]}])
def test_the_manuals_example_finds_keycloaks_roles_in_the_access_token(provider, settings, answers):
    settings.WIDTHDESK_OIDC_ROLE_CLAIM = "realm_access.roles"
    provider.knows("ann", None)
    provider.set_up(access_token=KEYCLOAK, answers=answers)
    assert signs_in(provider) and powers("ann") == ("approver", False)


def test_the_id_token_and_the_user_info_count_before_the_access_token(provider):
    provider.knows("ann", ["desk"])
    provider.set_up(access_token={"roles": ["leads"]})
    assert signs_in(provider) and powers("ann") == ("clerk", False)
    provider.knows("ann", None)
    provider.set_up(answers={"/me": [200, {"sub": "ann", "roles": ["desk", "it"]}]})
    assert signs_in(provider) and powers("ann") == ("clerk", True)


@pytest.mark.parametrize(
    "change",
    [
        {"sub": "bob"},
        {"azp": "another-client"},
        {"iss": "https://other.example"},
        {"exp": 1},
        *({"signed": how} for how in ("by another key", "with the secret", "not at all")),
    ],
    ids=str,
)
def test_an_access_token_that_is_not_for_this_sign_in_gives_no_role(client, provider, settings, change):
    settings.WIDTHDESK_OIDC_ROLE_CLAIM = "realm_access.roles"
    provider.knows("ann", None)
    provider.set_up(
        access_token=KEYCLOAK, altered={"access_token": change}, answers={"/me": [200, {"sub": "ann"}]}
    )
    assert "sent no “realm_access.roles” claim" in provider.sign_in(client, "ann").text
    assert not User.objects.exists()


@pytest.mark.parametrize("answer", FAILURES, ids=str)
def test_a_failing_user_info_bars_no_one_whose_token_has_all_that_is_needed(provider, approver, answer):
    provider.knows("ann", email=None, preferred_username="ann@company.example")
    provider.set_up(answers={"/me": answer})
    assert signs_in(provider)
    assert User.objects.get(username="ann").email == "ann@company.example"


@pytest.mark.parametrize("name", ["ann", "ann@login.example"])
def test_a_failing_user_info_leaves_a_known_address_alone(provider, approver, name):
    provider.knows("ann", preferred_username=name)
    provider.set_up(altered={"id_token": {"email": None}})
    assert signs_in(provider)
    provider.set_up(answers={"/me": [503, "Down"]})
    assert signs_in(provider)
    assert User.objects.get(username="ann").email == "ann@company.example"


def test_a_failing_user_info_gives_no_one_a_second_account(client, provider, approver):
    provider.knows("ann", email=approver.email)
    provider.set_up(altered={"id_token": {"email": None}}, answers={"/me": [503, "Down"]})
    assert "which a first sign-in needs" in provider.sign_in(client, "ann").text
    assert User.objects.count() == 1


@pytest.mark.parametrize("secret", ["plain" * 8, "a+b/c=d~e:f g&h%41%" * 2])
@pytest.mark.parametrize(
    "setup",
    [
        {"listed": [BASIC]},
        {"listed": [POST]},
        {"only": "basic"},
        {"only": "post"},
        {"only": "basic", "decodes_basic": False},
        {"listed": [BASIC], "decodes_basic": False},
    ],
    ids=str,
)
def test_the_secret_is_sent_in_the_way_that_the_provider_takes(provider, settings, secret, setup):
    settings.WIDTHDESK_OIDC_CLIENT_SECRET = secret
    provider.knows("ann")
    provider.set_up(secret=secret, **setup)
    assert signs_in(provider)
    *_, way = provider.token_requests()
    assert signs_in(provider) and provider.token_requests() == [way]


def test_where_a_refusal_uses_up_the_code_the_second_sign_in_works(provider):
    provider.knows("ann")
    provider.set_up(only="basic", refusal_uses_up_code=True)
    assert [signs_in(provider) for _ in range(3)] == [False, True, True]


def test_a_code_that_is_refused_is_not_sent_again(client, provider):
    provider.knows("ann")
    callback = provider.callback(client, sub="ann").replace("code=", "code=x")
    assert "be accepted" in client.get(callback, follow=True).text
    assert provider.token_requests() == ["post"]


def test_a_wrong_secret_is_a_message_and_the_log_has_the_cause_but_not_the_secret(
    client, provider, settings, caplog
):
    settings.WIDTHDESK_OIDC_CLIENT_SECRET = "wrong+secret"
    provider.knows("ann")
    assert "be accepted" in provider.sign_in(client, "ann").text
    assert "invalid_client" in caplog.text and "wrong" not in caplog.text


def test_an_app_with_its_own_key_is_discovered_with_a_query(provider, settings):
    provider.knows("ann")
    provider.set_up(own_key=True)
    assert not signs_in(provider)
    address = f"{provider.url}/.well-known/openid-configuration?appid=widthdesk"
    settings.WIDTHDESK_OIDC_ISSUER = parse_issuer(address)
    settings.WIDTHDESK_OIDC_DISCOVERY_QUERY = parse_discovery_query(address)
    assert signs_in(provider) and User.objects.get().oidc_issuer == provider.url
