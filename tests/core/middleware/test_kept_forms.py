"""A form that is sent after its sign-in has ended comes back filled in to its author, and nothing is done."""

import re
from urllib.parse import parse_qs, urlsplit

import pytest
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from core.forms.author import AUTHOR_FIELD, author_mark
from core.middleware.kept_forms import MOST_KEPT
from core.models import AuditEntry
from tests.access.conftest import records  # noqa: F401
from tests.support import PASSWORD

TYPED = "Typed with care"
FORMS = {
    "/desk/relief/new/?exchange=CBOE": {
        "classes": "IBM",
        "opening_near": "2x",
        "end": "none",
        "explanation": TYPED,
    },
    "/desk/relief/{pending}/edit/": {"classes": "KO", "opening_near": "3x", "end": "none", "firm": TYPED},
    "/desk/relief/{grant}/amend/": {
        "classes": "KO",
        "opening_near": "3x",
        "end": "none",
        "explanation": TYPED,
    },
    "/desk/relief/{grant}/withdraw/": {"reason": TYPED},
    "/desk/relief/{pending}/reject/": {"reason": TYPED, "version": "1"},
    "/desk/breakers/{breaker}/": {"reason": TYPED},
    "/desk/circulars/new/": {"number": "RG99-001", "subject": TYPED, "button": "save"},
    "/desk/circulars/{draft}/edit/": {
        "number": "RG14-001",
        "subject": TYPED,
        "button": "save",
        "version": "1",
    },
    "/desk/circulars/import/": {"text": TYPED},
    "/desk/circulars/issue/": {"subject": TYPED},
    "/desk/classes/IBM/": {"do": "describe", "name": TYPED},
    "/desk/classes/closures/": {"day": "2040-03-06", "reason": TYPED},
    "/desk/exchanges/": {"code": "MIAX", "name": TYPED, "time_zone": "ET"},
    "/desk/webhooks/": {"name": TYPED, "url": "https://hooks.example.com/"},
    "/account/": {"name": TYPED},
    "/account/invite/": {"name": TYPED, "email": "someone@example.com", "firm": "Example Trading"},
    "/admin/core/user/add/": {"username": "night-clerk", "role": "clerk", "firm": TYPED},
}


def by(user, fields):
    """The fields, as a page that was shown to the user sends them."""
    return fields | {AUTHOR_FIELD: author_mark(user)}


def sign_in_after(client, response, user):
    address = urlsplit(response.url)
    assert address.path == "/sign-in/"
    fields = {"username": user.username, "password": PASSWORD, "next": parse_qs(address.query)["next"][0]}
    return client.post(address.path, fields, follow=True)


def test_every_form_comes_back_filled_in_and_unsent(records, administrator):  # noqa: F811
    entries = AuditEntry.objects.count()
    for url, fields in FORMS.items():
        client = Client()
        page = sign_in_after(
            client, client.post(url.format(**records), by(administrator, fields)), administrator
        )
        assert TYPED in page.text and "nothing was sent" in page.text, url
    assert AuditEntry.objects.count() == entries


def test_every_form_on_those_pages_says_to_whom_it_was_shown(client, records, administrator):  # noqa: F811
    client.force_login(administrator)
    for url in FORMS:
        page = client.get(url.format(**records), follow=True).text
        forms = re.findall(r'<form[^>]*method="post".*?</form>', page, re.DOTALL)
        assert forms and all(author_mark(administrator) in form for form in forms), url


def test_no_form_is_shown_to_whoever_signs_in_next(records, administrator, approver):  # noqa: F811
    for url, fields in FORMS.items():
        client = Client()
        sent = client.post(url.format(**records), by(approver, fields))
        page = sign_in_after(client, sent, administrator)
        assert TYPED not in page.text and "under another account" in page.text, url


def test_a_form_still_waits_for_its_author_after_someone_else_has_signed_in(client, clerk, approver):
    sent = client.post("/desk/exchanges/", by(clerk, {"name": TYPED}))
    assert TYPED not in sign_in_after(client, sent, approver).text
    page = sign_in_after(client, sent, clerk).text
    assert TYPED in page and "nothing was sent. Check" in page


def test_a_form_is_not_shown_to_someone_who_has_signed_in_in_another_tab(clerk, approver):
    client = Client(enforce_csrf_checks=True, headers={"Origin": "http://testserver"})
    client.force_login(approver)
    page = client.post("/desk/exchanges/", by(clerk, {"name": TYPED}), follow=True).text
    assert TYPED not in page and "under another account" in page


def test_a_form_of_no_known_author_is_not_kept(client, clerk):
    for mark in ("", clerk.pk, f"{clerk.pk}:unsigned"):
        assert "kept" not in client.post("/desk/exchanges/", {"name": TYPED, AUTHOR_FIELD: mark}).url
    assert not Session.objects.exists()


def test_a_button_with_no_page_of_its_own_leads_back_and_does_nothing(records, approver):  # noqa: F811
    entries = AuditEntry.objects.count()
    for url in [
        "relief/{pending}/approve",
        "circulars/{draft}/attach",
        "circulars/{draft}/add-classes",
        "inbox/approve",
    ]:
        client = Client()
        sent = client.post(
            f"/desk/{url}/".format(**records),
            by(approver, {"version": "1", "item": "relief-3-1", "remove": ""}),
        )
        assert sign_in_after(client, sent, approver).status_code == 200
    assert AuditEntry.objects.count() == entries


def test_a_file_must_be_chosen_again(client, clerk):
    sent = client.post(
        "/desk/breakers/import/", by(clerk, {"file": SimpleUploadedFile("list.txt", b"Symbol")})
    )
    assert "Choose the file again" in sign_in_after(client, sent, clerk).text


@pytest.mark.parametrize(
    ("origin", "kept"), [("http://testserver", True), ("https://other.example.com", False)]
)
def test_a_form_from_before_a_sign_in_in_another_tab_is_kept_if_it_is_ours(clerk, origin, kept):
    client = Client(enforce_csrf_checks=True)
    client.force_login(clerk)
    page = client.post(
        "/desk/exchanges/", by(clerk, {"name": TYPED}), headers={"Origin": origin}, follow=True
    )
    assert (page.status_code, TYPED in page.text) == (200 if kept else 403, kept)


def test_no_password_is_kept_and_no_one_can_fill_the_database(client, clerk):
    client.post("/account/password/", by(clerk, {"old_password": PASSWORD}))
    assert not Session.objects.exists()
    for _ in range(MOST_KEPT + 2):
        client.post("/desk/exchanges/", by(clerk, {"name": TYPED}))
    assert Session.objects.count() == MOST_KEPT


def test_a_live_update_is_never_answered_with_the_sign_in_page(client, db):
    live = {"HX-Request": "true"}
    assert client.get("/desk/inbox/pulse/", headers=live).status_code == 401
    preview = client.post(
        "/desk/relief/preview/", {"classes": "IBM"}, headers=live | {"HX-Target": "preview"}
    )
    assert "your sign-in has ended" in preview.text and not Session.objects.exists()
