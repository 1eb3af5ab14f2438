"""Input that is nested deeply gets a message, wherever it is read."""

import orjson
import pytest

import widthdesk
from widthdesk.documents.yaml_format import load_yaml

NESTS = ["[" * depth + "]" * depth for depth in (40, 1000, 5000)] + ['{"a":' * 1000 + "1" + "}" * 1000]
each_nest = pytest.mark.parametrize("nest", NESTS, ids=["40", "1000", "5000", "objects"])


@each_nest
def test_in_a_request(api, clerk, nest):
    for route, body in [
        ("width", f"[{nest}]"),
        ("width", f'[{{"symbol": {nest}}}]'),
        ("relief", f'{{"terms": {nest}}}'),
        ("circulars", f'{{"tables": {nest}}}'),
    ]:
        response = api(clerk).generic("POST", f"/api/v1/{route}/", body, "application/json")
        assert (response.status_code, list(response.json())) == (400, ["body"])


@each_nest
def test_in_a_saved_rulebook(tmp_path, nest):
    path = tmp_path / "rules.json"
    widthdesk.bundled().save(path)
    saved = orjson.loads(path.read_bytes())
    for change in [
        {"version": "NEST"},
        {"revision": "NEST"},
        {"facts": saved["facts"] | {"grants": ["NEST"]}},
    ]:
        path.write_bytes(orjson.dumps(saved | change).replace(b'"NEST"', nest.encode()))
        with pytest.raises(widthdesk.BadInput, match="Give a file as"):
            widthdesk.load(path)


@each_nest
def test_in_yaml(nest):
    with pytest.raises(widthdesk.BadInput, match="nested too deeply"):
        load_yaml(nest)
