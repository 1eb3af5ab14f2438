import pytest
import yaml
from django.core.management import call_command

from tests.support import ROOT

pytestmark = pytest.mark.django_db


def test_the_committed_schema_is_valid_and_is_the_one_served(client, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    committed = yaml.safe_load((ROOT / "docs" / "openapi.yaml").read_text())
    served = client.get("/api/v1/schema/?format=json").json()
    assert served == committed, "Run `make schema`, and check that the difference breaks no client."
