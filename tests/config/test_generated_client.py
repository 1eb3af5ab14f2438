"""The main flows, through a client that openapi-python-client makes from our schema."""

import io
import subprocess
import sys
from importlib import import_module

import pytest
from knox.models import AuthToken

from tests.processes import wait_until
from tests.support import ROOT

pytestmark = pytest.mark.processes


@pytest.fixture
def generated(tmp_path, monkeypatch):
    (tmp_path / "config.yaml").write_text("post_hooks: []")
    command = [
        sys.executable,
        "-m",
        "openapi_python_client",
        "generate",
        "--meta",
        "none",
        "--fail-on-warning",
    ]
    command += [
        "--path",
        ROOT / "docs" / "openapi.yaml",
        "--output-path",
        "generated",
        "--config",
        "config.yaml",
    ]
    made = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert made.returncode == 0, made.stdout + made.stderr
    monkeypatch.syspath_prepend(tmp_path)
    return import_module("generated")


def test_lookups_relief_feeds_and_a_file_check(generated, site, clerk, approver):
    models, url = import_module("generated.models"), f"http://127.0.0.1:{site.serve().port}"
    clerks, approvers = (
        generated.AuthenticatedClient(url, AuthToken.objects.create(u)[1]) for u in (clerk, approver)
    )

    def call(operation, *arguments, client=clerks, **options):
        return import_module(f"generated.api.{operation}").sync(*arguments, client=client, **options)

    asked = {
        "classes": ["IBM"],
        "terms": [{"phases": ["electronic"], "multiple": "2"}],
        "explanation": "Earnings",
    }
    request = call("relief.relief_create", body=models.ReliefContentRequest.from_dict(asked))
    [decision] = call("decisions.decisions_list").results
    assert decision.id == request.id and decision.warnings[0].serious
    approval = {"body": models.ApprovalRequest(version=1), "client": approvers}
    assert call("decisions.decisions_approve_create", "relief", request.id, **approval).status == "approved"
    assert (
        call("decisions.decisions_approve_create", "relief", request.id, **approval).cause
        == "already_decided"
    )

    assert call("lookups.width", symbol="IBM", bid="1.50").max_width == "10.00"
    assert list(call("lookups.width", symbol="IBM", bid="-1").to_dict()) == ["bid"]
    questions = [
        models.WidthBatchBodyItem.from_dict({"symbol": "KO", "bid": bid}) for bid in ("1.50", "lots")
    ]
    answer, refusal = call("lookups.width_batch", body=questions)
    assert (answer.max_width, refusal.error.code) == ("5.00", "bad_input")
    assert call("feeds.sheet").symbols["IBM"].option_class == "IBM"
    assert "\nIBM," in call("feeds.sheet_csv")
    event = next(each for each in call("feeds.events").results if each.subject == str(request.id))
    assert models.ReliefApprovedEvent.from_dict(event.to_dict()).data.classes == ["IBM"]
    assert call("circulars.circulars_retrieve", "RG13-018").replaces == "RG12-102"
    assert call("reference_data.classes_retrieve", "SPXW").symbol == "SPX"

    for result_format, start in [("csv", b"line,"), ("xlsx", b"PK")]:
        quotes = io.BytesIO(b"symbol,date,bid,ask\nIBM,2013-02-01,1,7\n")
        upload = models.UploadRequest(import_module("generated.types").File(quotes, "day.csv"))
        upload.result_format = type(upload.result_format)(result_format)
        check = call("file_checks.checks_create", body=upload)
        summary = wait_until(lambda check=check: call("file_checks.checks_retrieve", check.id).summary)
        assert summary.verdicts.too_wide == 1
        assert (
            call("file_checks.checks_result_retrieve", check.id)
            .payload.read()
            .removeprefix(b"\xef\xbb\xbf")
            .startswith(start)
        )
