"""The kinds of event, their data and the webhook, for the OpenAPI schema."""

from typing import Any

from core.webhooks.messages import TEST_KIND
from relief.api.serializers.requests import SHOWN_TERMS

Schema = dict[str, Any]

TEXT = {"type": "string"}
WHOLE = {"type": "integer"}
FLAG = {"type": "boolean"}
MOMENT = {"type": "string", "format": "date-time"}
DAY = {"type": "string", "format": "date"}
TEXTS = {"type": "array", "items": TEXT}


def _or_null(schema: Schema) -> Schema:
    return schema | {"nullable": True}


_CLASSES: dict[str, Schema] = {"classes": TEXTS, "all_classes": FLAG}
_GRANT = _CLASSES | {
    "except_classes": TEXTS,
    "exchanges": TEXTS,
    "terms": SHOWN_TERMS,
    "starts": MOMENT,
    **dict.fromkeys(["through", "circular", "circular_exchange"], _or_null(TEXT)),
}
_BREAKER = {"id": WHOLE, "triggered_at": MOMENT, "ends_at": MOMENT}

# Each kind's subject, and the fields of its data.
KINDS: dict[str, tuple[str, dict[str, Schema]]] = {
    "relief.approved": (
        "The grant's id.",
        _GRANT | dict.fromkeys(["amends", "renews", "part_of"], _or_null(WHOLE)),
    ),
    "relief.withdrawn": ("The grant's id.", _CLASSES | {"at": MOMENT, "replaced_by": _or_null(WHOLE)}),
    "relief.expired": ("The grant's id.", _GRANT | {"at": MOMENT}),
    "circular.published": (
        "The number of the circular, notice or correction.",
        {
            "version": WHOLE,
            "chain": TEXT,
            "effective": DAY,
            "replaces": _or_null(TEXT),
            "list": _or_null(TEXT),
            "retracted": FLAG,
        },
    ),
    "exchange.added": ("Its code.", dict.fromkeys(["code", "name", "time_zone"], TEXT)),
    "breaker.triggered": ("The class.", _BREAKER),
    "breaker.rescinded": ("The class.", _BREAKER),
    "class.changed": ("The class.", dict.fromkeys(["name", "dpm", "is"], TEXT)),
    "root.changed": ("The root.", {"is": TEXT}),
    "closure.added": ("The day.", {"closed": FLAG, "reason": TEXT}),
    "closure.removed": ("The day.", {"closed": FLAG}),
    "reference.changed": (
        "Not one record: load everything again.",
        dict.fromkeys(["classes", "roots", "closures"], WHOLE),
    ),
    "database.restored": ("Not one record: load everything again.", {"made_at": MOMENT}),
}


def component_of(kind: str) -> str:
    """The name of an event's schema: `ReliefApprovedEvent` for `relief.approved`."""
    return "".join(map(str.title, kind.split("."))) + "Event"


def _ref(name: str) -> str:
    return f"#/components/schemas/{name}"


def add_events_and_webhook(result: Schema, **_: Any) -> Schema:
    """Adds each kind of event and the webhook to the schema, as a postprocessing hook of drf-spectacular.

    `Event` stays open, since more kinds may be added.
    """
    components = result["components"]["schemas"]
    for kind, (subject, fields) in KINDS.items():
        data = {"type": "object", "description": "An old event may lack some of these.", "properties": fields}
        components[component_of(kind)] = {
            "description": f"`{kind}`. Its subject: {subject[0].lower()}{subject[1:]}",
            "allOf": [{"$ref": _ref("Event")}, {"type": "object", "properties": {"data": data}}],
        }
    event = components["Event"]
    event["properties"]["kind"] |= {"description": "More may be added.", "x-extensible-enum": list(KINDS)}
    event["discriminator"] = {
        "propertyName": "kind",
        "mapping": {kind: _ref(component_of(kind)) for kind in KINDS},
    }
    components["WebhookMessage"] = {
        "type": "object",
        "properties": {
            "type": TEXT | {"description": f"The event's kind, or `{TEST_KIND}`, whose data is empty."},
            "timestamp": MOMENT,
            "data": {"anyOf": [{"$ref": _ref("Event")}, {"type": "object", "maxProperties": 0}]},
        },
        "required": ["type", "timestamp", "data"],
    }
    # OpenAPI 3.0 has no `webhooks`. This is the extension that tools know it by.
    return result | {"x-webhooks": {"event": {"post": _WEBHOOK}}}


_WEBHOOK = {
    "operationId": "webhook",
    "summary": "What each webhook is sent for an event",
    "description": "Signed by the Standard Webhooks convention.",
    "parameters": [
        {"in": "header", "name": f"webhook-{name}", "required": True, "schema": TEXT, "description": text}
        for name, text in {
            "id": "The same at every retry.",
            "timestamp": "Of this attempt, in seconds since 1970.",
            "signature": "`v1,` and the HMAC-SHA256 of `ID.TIMESTAMP.BODY`. There may be two.",
        }.items()
    ],
    "requestBody": {
        "required": True,
        "content": {"application/json": {"schema": {"$ref": _ref("WebhookMessage")}}},
    },
    "responses": {
        "2XX": {"description": "Delivered."},
        "410": {"description": "Pauses the webhook."},
        "default": {"description": "It is sent again later, and not before any `Retry-After`."},
    },
}
