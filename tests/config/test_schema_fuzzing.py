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
# Its command, with fewer garbage collections.
SCHEMATHESIS = (
    "import gc; gc.set_threshold(100_000); from schemathesis.cli import schemathesis; schemathesis()"
)


@pytest.fixture
def fuzz(site, tmp_path):
    """Runs schemathesis with these further options, and asserts that it finds nothing."""

    def run(*options):
        schema = f"http://127.0.0.1:{site.web().port}/api/v1/schema/?format=json"
        command = [sys.executable, "-c", SCHEMATHESIS, "run", schema, "--checks", CHECKS, "--seed", "1"]
        command += ["--no-color", "--suppress-health-check", "all", *options]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=900)
        assert done.returncode == 0, done.stdout + done.stderr

    return run


@pytest.fixture
def pending(site, clerk, approver):
    return actions.submit(clerk, asked())


@pytest.fixture
def as_approver(pending, approver, tmp_path):
    """The options that sign in. Made-up ids would only ever meet a 404, so it also names real ones."""
    known = f'[parameters]\n"path.id" = {pending.pk}\n"path.kind" = "relief"\n"path.number" = "RG13-018"\n'
    (tmp_path / "schemathesis.toml").write_text(known)
    return ["--header", f"Authorization: Bearer {AuthToken.objects.create(approver)[1]}"]


def test_no_lookup_or_request_for_relief_gives_a_500_or_an_answer_outside_the_schema(fuzz, as_approver):
    routes = ["--include-path-regex", "^/api/v1/(width|relief)/$"]
    fuzz(*as_approver, *routes, "--phases", "examples,fuzzing", "--max-examples", "5")


@pytest.mark.long
def test_no_request_of_an_approver_gives_a_500_or_an_answer_outside_the_schema(fuzz, as_approver):
    fuzz(*as_approver, "--phases", "examples,coverage,fuzzing", "--max-examples", "25")


@pytest.mark.long
def test_no_request_of_a_guest_gives_a_500_or_an_answer_outside_the_schema(fuzz, pending):
    fuzz("--phases", "examples,fuzzing", "--max-examples", "3")
