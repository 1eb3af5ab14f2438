"""Real events of every kind are as the schema describes them."""

import json
from datetime import date

import pytest
import yaml
from jsonschema_rs import Draft4Validator

from circulars.actions.directory_import import import_directory
from circulars.actions.reference import describe_class, propose_root, set_closure
from circulars.workflow import REFERENCE
from core.models import Delivery, Event
from core.rulebooks import current_rulebook
from core.webhooks.messages import body_of
from lookup.api.event_schema import KINDS
from relief import actions
from relief.actions.breakers import record_breaker, rescind_breaker
from tests.asking import run
from tests.relief.support import grant
from tests.support import ROOT, moment
from widthdesk.importing.directory import read_directory
from widthdesk.values.listings import RootAssignment


def as_json_schema(node):
    """OpenAPI 3.0's `nullable`, as JSON Schema writes it."""
    if node.get("nullable") and "type" in node:
        node["type"] = [node["type"], "null"]
    return node


@pytest.mark.django_db(transaction=True)
def test_every_kind_of_event_is_described_with_all_its_data(api, clerk, approver, exchange_desk, tmp_path):
    exchange_desk.add("MIAX")
    actions.withdraw(approver, grant(clerk, approver).pk, "Calm again")
    actions.record_endings()
    rescind_breaker(
        clerk, record_breaker(clerk, "IBM", moment("2013-03-04 09:00"))[0].pk, "No", moment("2013-03-05")
    )
    describe_class(clerk, "IBM", "Example Machines", "")
    REFERENCE.approve(approver, propose_root(clerk, "SPXX", RootAssignment("SPX"), "New").pk, 1)
    for closed in (True, False):
        set_closure(clerk, date(2040, 3, 6), "A storm", closed)
    import_directory(clerk, read_directory(b"Symbol,Name\nZZZA,One\nZZZB,Two\n", {}))
    run("backup", tmp_path / "backup.gz")
    run("restore", tmp_path / "backup.gz", "--replace")

    described = yaml.safe_load((ROOT / "docs" / "openapi.yaml").read_text())["components"]
    components = json.loads(json.dumps(described), object_hook=as_json_schema)
    events = api().get("/api/v1/events/?exchange=all").json()["results"]
    assert {event["kind"] for event in events} == set(KINDS)
    for event in events:
        own = components["schemas"]["Event"]["discriminator"]["mapping"][event["kind"]]
        Draft4Validator({"$ref": own, "components": components}).validate(event)
        assert event["data"].keys() <= KINDS[event["kind"]][1].keys()
    message = Draft4Validator({"$ref": "#/components/schemas/WebhookMessage", "components": components})
    for event in (Event.objects.last(), None):
        message.validate(
            json.loads(body_of(Delivery(event=event, queued_at=moment("2040-03-05")), current_rulebook()))
        )
