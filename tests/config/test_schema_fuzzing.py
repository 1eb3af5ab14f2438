"""A seeded schemathesis run against a server of the test's own."""

import subprocess
import sys

import pytest
from knox.models import AuthToken

from relief import actions
from tests.relief.support import asked

pytestmark = pytest.mark.processes
# Left out: the checks that expect every well-formed request to be accepted and every other refused.
# A string can be well formed and no symbol, and input is read more leniently than the schema says.
CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_headers_conformance,response_schema_conformance"
)


@pytest.mark.parametrize("signed_in", [True, False])
def test_no_request_gives_a_500_or_an_answer_outside_the_schema(site, clerk, approver, tmp_path, signed_in):
    pending = actions.submit(clerk, asked())
    if signed_in:
        # Made-up ids would only ever meet a 404.
        known = (
            f'[parameters]\n"path.id" = {pending.pk}\n"path.kind" = "relief"\n"path.number" = "RG13-018"\n'
        )
        (tmp_path / "schemathesis.toml").write_text(known)
    server = site.web()
    script = "import gc; gc.set_threshold(100_000); from schemathesis.cli import schemathesis; schemathesis()"
    command = [sys.executable, "-c", script, "run"]
    command += [f"http://127.0.0.1:{server.port}/api/v1/schema/?format=json"]
    command += ["--checks", CHECKS, "--seed", "1", "--no-color"]
    command += ["--phases", "examples,coverage,fuzzing" if signed_in else "examples,fuzzing"]
    command += ["--max-examples", "25" if signed_in else "3", "--suppress-health-check", "all"]
    if signed_in:
        command += ["--header", f"Authorization: Bearer {AuthToken.objects.create(approver)[1]}"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=900)
    assert run.returncode == 0, run.stdout + run.stderr
