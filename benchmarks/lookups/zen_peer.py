"""The peer in process: zen-engine on the bare table of columns 1 and 2, with no dates, relief or breakers."""

from collections.abc import Callable
from typing import Any

import orjson
import zen

from widthdesk.documents.parts import WIDTH, Document
from widthdesk.engine.width import WidthQuestion
from widthdesk.values.tiers import Tier


def batched_run(document: Document, questions: list[WidthQuestion]) -> Callable[[], list[Any]]:
    """A function that has zen-engine answer the questions.

    It uses the engine's fastest mode: the static loader, and one batch whose contexts are JSON already.
    """
    engine = zen.ZenEngine({"loader": {"type": "static", "content": {"width": _decision(document)}}})
    row_for = document.tables[WIDTH].row_for
    contexts = ({"row": row_for(q.phase), "leaps": q.leaps, "bid": float(q.bid)} for q in questions)
    requests: list[Any] = [{"key": "width", "context": orjson.dumps(context)} for context in contexts]
    return lambda: engine.evaluate_batch(requests)


def _decision(document: Document) -> dict[str, Any]:
    """The circular's width table as one of zen-engine's decision graphs."""
    table = document.tables[WIDTH]
    rules = []
    for leaps, column in [("false", table.column(1)), ("true", table.column(2))]:
        for row in table.phases:
            for tier in table.tiers_of(column, row).tiers:
                rules.append(
                    {
                        "_id": f"{leaps}{row}{tier.first_bid}",
                        "row": f'"{row}"',
                        "leaps": leaps,
                        "bid": _bid_condition(tier),
                        "width": str(tier.width),
                    }
                )
    inputs = [_field("row"), _field("leaps"), _field("bid")]
    outputs = [_field("width")]
    content = {"hitPolicy": "first", "inputs": inputs, "outputs": outputs, "rules": rules}
    return {
        "nodes": [
            {"id": "in", "name": "in", "type": "inputNode"},
            {"id": "table", "name": "table", "type": "decisionTableNode", "content": content},
            {"id": "out", "name": "out", "type": "outputNode"},
        ],
        "edges": [
            {"id": "a", "sourceId": "in", "targetId": "table"},
            {"id": "b", "sourceId": "table", "targetId": "out"},
        ],
    }


def _field(name: str) -> dict[str, str]:
    return {"id": name, "name": name, "field": name}


def _bid_condition(tier: Tier) -> str:
    if tier.high is None:
        return ""
    comparison = "<=" if tier.high_included else "<"
    return f"{comparison} {tier.high}"
