import json

import pytest
from django.core.management.base import CommandError

from circulars.models import Draft
from tests.asking import run
from tests.circulars.samples import WIDTH_TEXT

pytestmark = pytest.mark.django_db


def test_an_export_imports_as_a_correction_that_changes_nothing(tmp_path, api, clerk):
    run("export_circular", "rg12-102", "--out", tmp_path / "circular")
    printed = json.loads("\n".join(run("import_circular", tmp_path / "circular", "--json")))
    assert (printed["status"], printed["corrects"], printed["changes"]) == ("draft", 1, [])
    assert printed == api(clerk).get("/api/v1/circulars/RG12-102/?status=draft").json()
    assert run("export_circular", "RG12-102", "--draft") == run("export_circular", "RG12-102")


def test_an_import_is_audited_as_its_user_and_tells_what_it_did_not_understand(tmp_path, approver):
    (tmp_path / "new.txt").write_text(WIDTH_TEXT + "\nGOOG is exempt.")
    lines = run("import_circular", tmp_path / "new.txt", "--as", "approver")
    assert lines[0].startswith("Draft of RG14-020, version 1.")
    assert any("line 21" in line and "GOOG is exempt." in line for line in lines)
    assert Draft.objects.get().written_by(approver)


def test_importing_again_gives_the_same_draft_a_new_version(tmp_path):
    for text in (WIDTH_TEXT + "\nGOOG is exempt.", WIDTH_TEXT):
        (tmp_path / "new.txt").write_text(text)
        run("import_circular", tmp_path / "new.txt")
    assert list(Draft.objects.values_list("version", "unread")) == [(2, [])]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["import_circular", "no-such-file"], "can't be read"),
        (["export_circular", "RG11-007"], "no circular"),
    ],
)
def test_a_refusal_has_a_message_and_status_2(words, message):
    with pytest.raises(CommandError, match=message) as refused:
        run(*words)
    assert refused.value.returncode == 2
