"""Keeps the old paths of modules importing, with a warning, for programs written against a release.

Our own code uses none of them.
"""

import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_VALUES = ["series", "terms", "tiers", "trading_days"]
_DOCUMENTS = ["parts", "read", "read_tables", "write"]
_ENGINE = [
    "bands",
    "busy_days",
    "change_points",
    "columns",
    "leaps",
    "periods",
    "resolve",
    "rulebook",
    "warnings",
    "width",
    "steps.bands",
    "steps.common",
    "steps.relief",
    "steps.width",
]

# Each old module gets the public names of these new ones.
MOVED: dict[str, list[str]] = {
    "circulars.actions.originals": ["circulars.originals"],
    "circulars.actions.publishing": ["circulars.publishing"],
    "circulars.clock": ["widthdesk.values.dates", "widthdesk.values.clock"],
    **{f"circulars.{name}": [f"widthdesk.values.{name}"] for name in _VALUES},
    **{f"circulars.document.{name}": [f"widthdesk.documents.{name}"] for name in _DOCUMENTS},
    "circulars.document.export": ["widthdesk.documents.yaml_format"],
    "circulars.document.yaml_text": ["widthdesk.documents.yaml_format"],
    "core.dates": ["widthdesk.values.dates"],
    "core.values": ["widthdesk.exceptions", "widthdesk.values.text", "widthdesk.values.money"],
    "lookup.batch": ["lookup.answers"],
    **{f"lookup.engine.{name}": [f"widthdesk.engine.{name}"] for name in _ENGINE},
    "lookup.engine.edition": ["widthdesk.exceptions", "widthdesk.engine.columns", "widthdesk.engine.edition"],
    "lookup.engine.facts": ["widthdesk.values.listings", "widthdesk.engine.facts"],
    "lookup.engine.sheet": ["widthdesk.engine.facts", "widthdesk.engine.sheet"],
    "lookup.engine.temporary": ["widthdesk.engine.active_relief"],
    "lookup.engine.trial": ["widthdesk.engine.proposals", "widthdesk.replay.released"],
    "lookup.quotes.check": ["widthdesk.quotes.check"],
    "lookup.quotes.options": ["widthdesk.values.dates", "widthdesk.quotes.options"],
    "lookup.rulebooks": ["core.rulebooks"],
}
PACKAGES = {"circulars.document", "lookup.engine", "lookup.engine.steps", "lookup.quotes"}

# An old module that gets the name on the right also has it under the name on the left.
RENAMED = {
    "Found": "ClassMatch",
    "Standard": "BaseLimit",
    "standard_for": "base_limit_for",
    "Table": "CircularTable",
}


def _clock_names(module: ModuleType) -> dict[str, Any]:
    """The functions from when every exchange kept Chicago's time."""
    methods = [
        "day_of",
        "moment_on",
        "start_of",
        "end_of",
        "parse_day_or_moment",
        "as_moment",
        "iso",
        "long_moment",
    ]
    functions = {name: getattr(module.CENTRAL, name) for name in methods}
    return {"EXCHANGE_ZONE": module.CHICAGO, **functions}


def _without(key: str, table: dict[str, Any]) -> dict[str, Any]:
    return {each: value for each, value in table.items() if each != key}


def _terms_names(module: ModuleType) -> dict[str, Any]:
    """The tables of phases from before there was a reopening."""
    return {
        "PHASE_NAMES": _without("reopening", module.PHASE_NAMES),
        "PHASE_WORDS": _without("reopening", module.PHASE_WORDS),
    }


def _parts_names(module: ModuleType) -> dict[str, Any]:
    """The tables of chains and rows from before there were notices, and rows of a circular's own choosing."""
    rows = module.DEFAULT_ROWS
    return {
        "CHAIN_NAMES": _without("notices", module.CHAIN_NAMES),
        "CHAIN_TABLES": _without("notices", module.CHAIN_TABLES),
        "TABLE_ROWS": {"width": tuple(rows), "apr": ("all",), "oepw": ("all",)},
        "ROW_NAMES": {row: module.row_name(phases) for row, phases in rows.items()},
        "ROW_OF_PHASE": {phase: row for row, phases in rows.items() for phase in phases},
    }


def _steps_names(module: ModuleType) -> dict[str, Any]:
    """The wording of an end, from before that was a clock's."""
    from widthdesk.values.clock import CENTRAL

    return {"until": lambda ends_at, clock=CENTRAL: clock.until(ends_at)}


# The names of an old module that no new one has, or that now mean more than they did.
_OWN_NAMES = {
    "circulars.clock": _clock_names,
    "circulars.terms": _terms_names,
    "circulars.document.parts": _parts_names,
    "lookup.engine.steps.common": _steps_names,
}


class _OldPaths(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Sequence[str] | None, target: Any = None) -> ModuleSpec | None:
        if name not in MOVED and name not in PACKAGES:
            return None
        return ModuleSpec(name, self, is_package=name in PACKAGES)

    def exec_module(self, module: ModuleType) -> None:
        old_path = module.__name__
        if old_path in PACKAGES:
            return
        # The level passes over the import machinery, and so names the line that imports.
        message = f"{old_path} is deprecated. Use {' and '.join(MOVED[old_path])}."
        warnings.warn(message, DeprecationWarning, stacklevel=2)
        names = vars(module)
        for new_path in MOVED[old_path]:
            for name, value in vars(import_module(new_path)).items():
                if not name.startswith("_"):
                    names[name] = value
        for old_name, new_name in RENAMED.items():
            if new_name in names:
                names[old_name] = names[new_name]
        if old_path in _OWN_NAMES:
            names.update(_OWN_NAMES[old_path](module))


sys.meta_path.insert(0, _OldPaths())
