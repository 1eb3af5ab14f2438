"""The command, the API and the Import page take one path."""

import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.core.management.base import CommandError

from circulars.models import Arrival
from core.models import Mail
from tests.asking import run
from tests.circulars.arrivals.desk import (
    LISTING,
    SUBJECT,
    arrive,
    arrive_all,
    forwarded,
    mail,
    pending,
    relief,
)
from tests.widthdesk.mail.samples import attach, message

pytestmark = pytest.mark.usefixtures("exchanges")
API = "/api/v1/received/"
IMPORT = "/desk/circulars/import/"


def encoded():
    """A mail of which nothing can be read until it is decoded."""
    content = message()
    content.set_content(relief(), cte="base64")
    return bytes(content)


def upload(content, name="mail.eml"):
    return {"file": SimpleUploadedFile(name, bytes(content))}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "march").mkdir()
    (tmp_path / "a.eml").write_bytes(bytes(mail()))
    (tmp_path / "b.pdf").write_bytes(b"%PDF-1.4 and nothing more")
    (tmp_path / ".DS_Store").write_bytes(b"\0\1")
    (tmp_path / "march" / "c.eml").write_bytes(bytes(forwarded()))
    (tmp_path / "march" / "d").write_bytes(bytes(mail(**LISTING)))
    return tmp_path


def test_the_command_takes_a_folder_and_mails_approvers_once(folder, approver):
    results = json.loads("\n".join(run("receive", folder, "--json")))
    assert [(each["file"], each["outcome"]) for each in results] == [
        (f"{folder}/a.eml", "ready"),
        (f"{folder}/b.pdf", "needs_clerk"),
        (f"{folder}/march/c.eml", "duplicate"),
        (f"{folder}/march/d", "unrelated"),
    ]
    number = "UNNUMBERED-20260303-1"
    assert [results[index]["number"] for index in (0, 2, 3)] == [number, number, None]
    assert (results[0]["subject"], pending()[0].created_by) == (SUBJECT, None)
    assert Mail.objects.filter(to=approver.email).count() == 1
    assert run("receive", folder)[-1] == "needs_clerk: 0, ready: 0, duplicate: 3, unrelated: 1."


def test_a_missing_path_holds_up_no_other(folder):
    errors = io.StringIO()
    with pytest.raises(CommandError, match="could not be read: 1"):
        call_command("receive", "nowhere.eml", str(folder / "a.eml"), stdout=io.StringIO(), stderr=errors)
    assert ("nowhere.eml can't be read" in errors.getvalue(), len(pending())) == (True, 1)


def test_the_command_takes_standard_input_as_a_user(monkeypatch, clerk):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(bytes(mail()))))
    assert run("receive", "-", "--as=clerk")[0].startswith("ready")
    assert pending()[0].created_by == clerk


def test_the_api_takes_an_upload_and_lists_the_log(api, clerk):
    client = api(clerk)
    two = attach(mail(), "other.txt", relief("$20", symbol="QRTX").encode())
    response = client.post(API, upload(two), format="multipart")
    answer = response.json()
    assert (response.status_code, answer["file"], answer["outcome"]) == (201, "mail.eml", "ready")
    assert [answer["number"], answer["others"][0]["number"]] == [each.number for each in pending()]
    assert {each.created_by for each in pending()} == {clerk}
    assert client.post(API, upload(mail(**LISTING)), format="multipart").json()["outcome"] == "unrelated"

    def outcomes(**query):
        return [each["outcome"] for each in client.get(API, query).json()["results"]]

    assert outcomes() == ["unrelated", "ready", "ready"]
    assert outcomes(outcome="unrelated") == outcomes(q="kyak MINING") == ["unrelated"]
    assert client.get(API, {"outcome": "lost"}).status_code == 400
    assert client.post(API, {}, format="multipart").status_code == 400


def test_the_api_is_for_staff(api, requester):
    for client, status in [(api(), 401), (api(requester), 403)]:
        assert client.get(API).status_code == status
        assert client.post(API, upload(mail()), format="multipart").status_code == status
    assert not Arrival.objects.exists()


@pytest.mark.parametrize("way", ["page", "command"])
def test_an_imported_mail_is_decoded_and_logged(client, clerk, tmp_path, way):
    if way == "page":
        client.force_login(clerk)
        assert client.post(IMPORT, upload(encoded())).url == pending()[0].get_absolute_url()
    else:
        (tmp_path / "mail.eml").write_bytes(encoded())
        run("import_circular", tmp_path / "mail.eml", "--as=clerk")
    arrival = Arrival.objects.get()
    assert (arrival.outcome, arrival.via, arrival.draft.created_by) == ("ready", way, clerk)
    assert (arrival.draft.exchange, arrival.draft.source) == ("BOX", f"{SUBJECT}\n{relief()}\n")


@pytest.mark.parametrize("is_mail", [True, False])
def test_what_a_clerk_imports_is_drafted_though_it_seems_unrelated(client, clerk, is_mail):
    client.force_login(clerk)
    text = relief(exchange="MIAX Pearl Options")
    sent = upload(mail(text)) if is_mail else {"text": text, "issued": "2026-03-03"}
    client.post(IMPORT, sent | {"exchanges": ["MIAX"]})
    assert [(each.exchange, each.number) for each in pending()] == [("MIAX", "UNNUMBERED-20260303-1")]


def test_a_clerk_is_told_if_a_mail_has_nothing_to_import(client, clerk):
    client.force_login(clerk)
    refused = client.post(IMPORT, upload(mail(**LISTING)))
    assert (refused.status_code, "seems to be about listings" in refused.text, pending()) == (400, True, [])


def test_a_second_click_on_import_makes_no_second_draft(client, clerk):
    client.force_login(clerk)
    draft = arrive(mail(relief(number="2026-014"))).draft
    again = client.post(IMPORT, upload(forwarded(relief(number="2026-014"))), follow=True)
    assert (again.redirect_chain[0][0], pending()) == (draft.get_absolute_url(), [draft])
    assert "No new draft was made" in again.text


def test_import_circular_names_every_draft_of_a_mail(tmp_path):
    two = attach(mail(), "other.txt", relief("$20", symbol="QRTX").encode())
    (tmp_path / "mail.eml").write_bytes(bytes(two))
    printed = "\n".join(run("import_circular", tmp_path / "mail.eml"))
    assert [each.number in printed for each in pending()] == [True, True]


def as_mbox(*mails):
    escaped = (bytes(each).replace(b"\nFrom ", b"\n>From ") for each in mails)
    return b"".join(b"From alerts@exchange.example Tue Mar  3 11:51:00 2026\n" + each for each in escaped)


def test_the_command_takes_an_mbox_file_of_any_size_mail_by_mail(tmp_path):
    notice = mail(relief().replace("Effective", "From"))
    content = as_mbox(*[mail(**LISTING)] * 120, notice)
    (tmp_path / "Inbox").write_bytes(content)
    assert run("receive", tmp_path / "Inbox")[-1].startswith(
        "needs_clerk: 0, ready: 1, duplicate: 0, unrelated: 120"
    )
    assert pending()[0].data["relief"][0]["starts"] == "2026-03-04"
    assert "more than 100 parts" in arrive(content).reason


def test_an_uploaded_mbox_file_gives_each_of_its_notices():
    arrivals = arrive_all(
        as_mbox(mail(), mail(**LISTING), mail(relief(symbol="QRTX"), subject="Quote widths"))
    )
    assert [each.outcome for each in arrivals] == ["ready", "ready"]
