import re
from datetime import timedelta

import pytest
import time_machine
from django.test import Client
from django.utils import timezone

from core.actions.users import edit_user
from core.actors import Machine
from core.models import AuditEntry
from tests.support import PASSWORD

NEW = "quite another passphrase"


def sign_in(client, name="clerk", password=PASSWORD, **extra):
    return client.post("/sign-in/", {"username": name, "password": password}, **extra)


def fail(client, times, **extra):
    return [sign_in(client, password="wrong", **extra).status_code for _ in range(times)]


def mailed_link(client, mailoutbox):
    client.post("/forgot-password/", {"email": "CLERK@example.com"})
    return re.search(r"http://127.0.0.1:8000(\S+)", mailoutbox[-1].body)[1]


def set_by_link(client, link, password=NEW):
    return client.post(client.get(link).url, {"new_password1": password, "new_password2": password})


def test_signing_in_leads_to_the_desk_and_signing_out_ends_it(client, clerk):
    assert sign_in(client).url == "/desk/"
    assert client.get("/account/").status_code == 200
    client.post("/sign-out/")
    assert client.get("/account/").url == "/sign-in/?next=/account/"


@pytest.mark.parametrize(("asked", "reached"), [("/account/", "/account/"), ("//other.invalid/", "/desk/")])
def test_signing_in_returns_only_to_our_own_pages(client, clerk, asked, reached):
    assert client.post("/sign-in/", {"username": "clerk", "password": PASSWORD, "next": asked}).url == reached


def test_five_failures_lock_out_even_the_right_password_for_a_while(client, clerk):
    assert fail(client, 5) == [200, 200, 200, 200, 429]
    locked = sign_in(client)
    assert (locked.status_code, locked["Retry-After"]) == (429, "900")
    with time_machine.travel(timezone.now() + timedelta(minutes=16)):
        assert sign_in(client).status_code == 302


def test_a_lockout_spares_other_names_and_other_addresses(client, clerk, approver):
    fail(client, 5)
    assert sign_in(client, "approver").status_code == 302
    assert sign_in(client, REMOTE_ADDR="127.0.0.2").status_code == 302


def test_a_forwarded_header_does_not_lift_a_lockout(client, clerk):
    fail(client, 5)
    assert sign_in(client, HTTP_X_FORWARDED_FOR="127.0.0.9").status_code == 429


@pytest.mark.parametrize("name", ["a\0b", "x" * 5000, "' OR 1=1", ""])
def test_odd_names_get_the_form_again(client, db, name):
    assert sign_in(client, name).status_code == 200


def test_a_deactivated_user_is_signed_out_and_stays_out(client, clerk):
    sign_in(client)
    edit_user(Machine.OPERATOR, "clerk", is_active=False)
    assert client.get("/account/").status_code == 302
    assert sign_in(client).status_code == 200


def test_changing_the_password_needs_the_old_one_and_ends_other_sessions(client, clerk):
    other = type(client)()
    sign_in(client), sign_in(other)
    form = {"new_password1": NEW, "new_password2": NEW}
    assert client.post("/account/password/", {**form, "old_password": "wrong"}).status_code == 200
    assert client.post("/account/password/", {**form, "old_password": PASSWORD}).status_code == 302
    assert (client.get("/account/").status_code, other.get("/account/").status_code) == (200, 302)
    entry = AuditEntry.objects.get(action="account.password_changed")
    assert (entry.actor, entry.before, entry.after) == ("clerk", None, None)


def test_a_mailed_link_sets_the_password_once_and_lifts_a_lockout(client, clerk, mailoutbox):
    fail(client, 5)
    link = mailed_link(client, mailoutbox)
    assert "too short" in set_by_link(client, link, "short").text
    assert set_by_link(client, link).url == "/sign-in/"
    assert "no longer works" in client.get(link).text
    assert sign_in(client, password=NEW).status_code == 302
    actions = AuditEntry.objects.filter(record_id="clerk").order_by("id").values_list("action", flat=True)
    assert list(actions) == ["account.reset_link_mailed", "account.password_reset"]


def test_a_link_expires_after_a_day(client, clerk, mailoutbox):
    link = mailed_link(client, mailoutbox)
    with time_machine.travel(timezone.now() + timedelta(hours=26)):
        assert "no longer works" in client.get(link).text


def test_asking_for_a_link_tells_nothing_and_floods_no_one(client, clerk, mailoutbox):
    addresses = ["clerk@example.com", "clerk@example.com", "nobody@example.com"]
    assert {client.post("/forgot-password/", {"email": email}).url for email in addresses} == {"/sign-in/"}
    assert len(mailoutbox) == 1


@pytest.mark.parametrize("address", ["clerk@example.com", " Clerk@Example.COM "])
def test_a_mail_address_signs_in_too(client, clerk, address):
    assert sign_in(client, address, "wrong").status_code == 200
    assert sign_in(client, address).url == "/desk/"
    assert client.get("/account/").context["user"] == clerk


def test_tries_by_name_and_by_address_count_towards_one_lockout(client, clerk):
    names = ["clerk", "clerk@example.com", "CLERK@example.com", "clerk", "Clerk@example.com"]
    assert [sign_in(client, name, "wrong").status_code for name in names] == [200, 200, 200, 200, 429]
    assert sign_in(client).status_code == sign_in(client, "clerk@example.com").status_code == 429


def test_an_address_that_two_accounts_share_signs_in_neither(client, clerk, approver):
    edit_user(Machine.OPERATOR, "approver", email=clerk.email)
    assert "give your username instead" in sign_in(client, clerk.email).text
    edit_user(Machine.OPERATOR, "approver", is_active=False)
    sign_in(client, clerk.email)
    assert client.get("/account/").context["user"] == clerk


def test_a_username_comes_before_another_accounts_address(client, clerk, django_user_model):
    named = django_user_model.objects.create_user(clerk.email, password=PASSWORD)
    sign_in(client, clerk.email)
    assert client.get("/account/").context["user"] == named


def test_a_second_click_that_comes_with_the_first_ones_cookies_leads_on(clerk):
    client = Client(enforce_csrf_checks=True)
    token = client.get("/sign-in/").context["csrf_token"]
    form = {"username": "clerk", "password": PASSWORD, "csrfmiddlewaretoken": str(token), "next": "/account/"}
    assert [client.post("/sign-in/", form).url for _ in range(2)] == ["/account/", "/account/"]
