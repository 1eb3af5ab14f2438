"""A submission counts once. test_every_form.py tries every form."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.utils import timezone

from core.actions import tokens
from core.middleware import submissions
from core.models import User
from lookup import actions as check_actions
from lookup.models import QuoteCheck

TOKEN = {"name": "Risk", "key": "k1"}


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


def test_a_second_copy_shows_the_same_token_which_is_stored_nowhere(clerk):
    client = signed_in(clerk)
    first, second = client.post("/account/", TOKEN), client.post("/account/", TOKEN)
    assert len(tokens.tokens_of(clerk)) == 1
    assert second.content == first.content
    assert "no-store" in second["Cache-Control"]
    stored = Session.objects.get(pk__startswith=submissions.PREFIX)
    assert first.context["secret"] not in stored.session_data
    assert stored.session_data.startswith("gAAAA")


@pytest.mark.parametrize(
    ("first", "second"),
    [(TOKEN, TOKEN | {"name": "Other"}), (TOKEN, TOKEN | {"key": "k2"}), ({"name": "Risk"},) * 2],
    ids=["changed", "a new form", "no key"],
)
def test_another_submission_counts_too(clerk, first, second):
    client = signed_in(clerk)
    client.post("/account/", first)
    client.post("/account/", second)
    assert len(tokens.tokens_of(clerk)) == 2


def test_each_showing_of_a_form_has_a_key_of_its_own(clerk):
    client = signed_in(clerk)
    keys = re.findall(
        r'name="key" value="(\w+)"', client.get("/account/").text + client.get("/account/").text
    )
    assert len(keys) == len(set(keys)) == 4


def test_no_one_else_is_given_the_answer(clerk, approver):
    secret = signed_in(clerk).post("/account/", TOKEN).context["secret"]
    assert secret not in signed_in(approver).post("/account/", TOKEN).text
    assert Client().post("/account/", TOKEN)["Location"].startswith("/sign-in/")


def test_a_refused_form_is_judged_anew(administrator, clerk):
    User.objects.filter(pk=clerk.pk).update(email="pat@example.com")
    client = signed_in(administrator)
    form = {"name": "Pat", "email": "pat@example.com", "firm": "Acme", "key": "k1"}
    assert "already has this address" in client.post("/account/invite/", form).text
    User.objects.filter(pk=clerk.pk).update(email="")
    assert client.post("/account/invite/", form).context["invitation"]


@pytest.mark.parametrize("first_was_seen", [True, False])
def test_the_message_is_shown_once_for_the_second_copy(clerk, first_was_seen):
    tokens.create_token(clerk, clerk, "Risk")
    client = signed_in(clerk)
    url = f"/account/tokens/{tokens.tokens_of(clerk)[0].token_key}/revoke/"
    client.post(url, {"key": "k1"}, follow=first_was_seen)
    page = client.post(url, {"key": "k1"}, follow=True)
    assert [str(message) for message in page.context["messages"]] == ["The token is revoked."]


def test_a_copy_whose_first_has_died_is_told_to_wait_and_later_runs(clerk, monkeypatch):
    client = signed_in(clerk)
    with monkeypatch.context() as patch:
        patch.setattr(submissions.CountOnce, "process_response", lambda self, request, response: response)
        client.post("/account/", TOKEN | {"days": "never ever"})
    monkeypatch.setattr(submissions, "LONGEST_WAIT_SECONDS", 0)
    assert client.post("/account/", TOKEN | {"days": "never ever"}).status_code == 409
    Session.objects.filter(pk__startswith=submissions.PREFIX).update(
        expire_date=timezone.now() - timedelta(1)
    )
    assert client.post("/account/", TOKEN | {"days": "never ever"}).status_code == 200


@pytest.fixture
def race(transactional_db, monkeypatch):
    """Has two clients post at once, and holds the first one's action until the second is waiting."""
    second_is_waiting = threading.Event()
    look = submissions.Submission.answer

    def look_and_tell(self):
        second_is_waiting.set()
        return look(self)

    def run(clients, post, module, action_name):
        action = getattr(module, action_name)

        def act_slowly(*args, **kwargs):
            assert second_is_waiting.wait(60)
            return action(*args, **kwargs)

        def send(client):
            try:
                return post(client)
            finally:
                connection.close()

        monkeypatch.setattr(module, action_name, act_slowly)
        monkeypatch.setattr(submissions.Submission, "answer", look_and_tell)
        with ThreadPoolExecutor(2) as pool:
            return list(pool.map(send, clients))

    return run


@pytest.mark.django_db(transaction=True)
def test_copies_that_race_have_one_effect_and_one_answer(race, clerk):
    clients = [signed_in(clerk), signed_in(clerk)]
    first, second = race(clients, lambda client: client.post("/account/", TOKEN), tokens, "create_token")
    assert first.content == second.content
    assert len(tokens.tokens_of(clerk)) == 1


@pytest.mark.django_db(transaction=True)
def test_a_guests_racing_uploads_make_one_check_that_either_can_open(race, settings, tmp_path):
    settings.WIDTHDESK_UPLOAD_DIR = tmp_path

    def upload(client, rows=b"IBM,1,2\n"):
        file = SimpleUploadedFile("quotes.csv", b"symbol,bid,ask\n" + rows)
        return client.post("/check/", {"file": file, "key": "k1"})

    guests = [Client(), Client()]
    first, second = race(guests, upload, check_actions, "submit")
    assert first.url == second.url and QuoteCheck.objects.count() == 1
    assert [guest.get(first.url).status_code for guest in guests] == [200, 200]
    assert upload(guests[0], b"IBM,1,3\n").url != first.url
