"""YAML: reading it safely as plain data, and writing a Document as the bundled files are written."""

import re
from typing import Any

import yaml

from widthdesk.documents.parts import Document
from widthdesk.documents.write import document_to_data
from widthdesk.exceptions import BadInput
from widthdesk.values.amounts.kinds import KINDS
from widthdesk.values.text import quoted
from widthdesk.values.tiers import TIER_FIELDS

MAX_DEPTH = 20


class _TextLoader(yaml.BaseLoader):
    """Keeps every value as text, so 0.80 stays exact and the class ON stays a class. Builds no objects."""

    depth = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        mark = self.peek_event().start_mark
        if self.check_event(yaml.AliasEvent):
            raise yaml.MarkedYAMLError(problem="aliases are not read; write the value out", problem_mark=mark)
        if self.depth > MAX_DEPTH:
            raise yaml.MarkedYAMLError(problem="it is nested too deeply", problem_mark=mark)
        self.depth += 1
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node

    def construct_scalar(self, node: Any) -> Any:
        return None if node.style is None and node.value in ("null", "~") else node.value

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                problem = f"{quoted(key.value)} is given twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def load_yaml(text: str) -> Any:
    """Reads YAML as plain data, with every value as text. Raises BadInput."""
    try:
        return yaml.load(text, _TextLoader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f" at line {mark.line + 1}" if mark else ""
        problem = getattr(error, "problem", None) or getattr(error, "reason", "")
        raise BadInput(
            {"file": [f"The YAML can't be read{place}: {problem}. Correct it and try again."]}
        ) from None


_FIGURE = re.compile(r"(?:0|[1-9]\d*)(?:\.\d+)?|\d{4}-\d\d-\d\d")
_AMOUNT_FIGURES = [figure.name for kind in KINDS for figure in kind.figures]
_FIGURE_FIELDS = {*TIER_FIELDS, *_AMOUNT_FIGURES, "starts", "issued", "effective", "days"}
_BLANK_LINE_BEFORE = re.compile(
    r"^(?:tables:|relief:|notes:|  oepw:|(?<!columns:\n) {6}- number:)", re.MULTILINE
)


class _Figure(str):
    """A figure that is written without quotes. It is read back as text, so it stays exact."""


class _Dumper(yaml.SafeDumper):
    """Writes indented lists, and short mappings and lists on one line."""

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def figure(self, text: _Figure) -> yaml.Node:
        return self.represent_scalar(self.resolve(yaml.ScalarNode, text, (True, False)), str(text))

    def text(self, text: str) -> yaml.Node:
        return self.represent_scalar("tag:yaml.org,2002:str", text, None if text.isprintable() else '"')

    def mapping(self, fields: dict[str, Any]) -> yaml.Node:
        one_line = not any(
            isinstance(value, dict) or (isinstance(value, list) and name != "phases")
            for name, value in fields.items()
        )
        return self.represent_mapping("tag:yaml.org,2002:map", fields.items(), one_line)

    def sequence(self, items: list[Any]) -> yaml.Node:
        words = [item for item in items if isinstance(item, str)]
        one_line = bool(words) and not any(" " in word for word in words)
        return self.represent_sequence("tag:yaml.org,2002:seq", items, one_line)


_Dumper.add_representer(_Figure, _Dumper.figure)
_Dumper.add_representer(str, _Dumper.text)
_Dumper.add_representer(dict, _Dumper.mapping)
_Dumper.add_representer(list, _Dumper.sequence)


def document_to_yaml(document: Document) -> str:
    data = _with_figures(document_to_data(document))
    text = yaml.dump(data, Dumper=_Dumper, allow_unicode=True, width=10**6)
    return _BLANK_LINE_BEFORE.sub(r"\n\g<0>", text)


def _with_figures(value: Any, field: str = "") -> Any:
    """The data, with each number and date marked to be written without quotes."""
    if isinstance(value, dict):
        return {name: _with_figures(item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_with_figures(item, field) for item in value]
    if field in _FIGURE_FIELDS and _FIGURE.fullmatch(value):
        return _Figure(value if field == "width" else value.removesuffix(".00"))
    return value
