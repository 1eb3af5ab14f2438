import re
from functools import cache
from pathlib import Path
from typing import Any

from circulars.models import Kind


@cache
def _hints() -> Any:
    from circulars.document.yaml_text import load_yaml

    return load_yaml(Path(__file__).with_name("name_hints.yaml").read_text(encoding="utf-8"))


def hinted(name: str, is_fund: bool) -> tuple[str, str] | None:
    """The kind and group that a name suggests, if any but an ordinary class's."""
    name = name.upper()
    for hint in _hints():
        ruled_out = (is_fund and hint["kind"] == Kind.INDEX) or re.search(hint.get("none", "(?!)"), name)
        if not ruled_out and all(re.search(pattern, name) for pattern in hint["all"]):
            return hint["kind"], hint.get("group", "")
    return None
