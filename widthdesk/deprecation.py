"""Keeps released names working after they have moved, and warns whoever uses them."""

import warnings
from collections.abc import Callable, Mapping
from pkgutil import resolve_name
from typing import Any


def warn_moved(old: str, new: str) -> None:
    """Warns at the line that used the old name. Call it from the function that has that name."""
    warnings.warn(f"{old} is deprecated. Use {new}.", DeprecationWarning, stacklevel=3)


def moved_names(module: str, new_paths: Mapping[str, str]) -> Callable[[str], Any]:
    """A `__getattr__` for a module, which finds each of its old names at a new dotted path."""

    def find(name: str) -> Any:
        if name not in new_paths:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        warn_moved(f"{module}.{name}", new_paths[name])
        return resolve_name(new_paths[name])

    return find


class RenamedAttribute:
    """A descriptor for an attribute's old name, which warns and reads the attribute by its new one."""

    def __init__(self, new_name: str) -> None:
        self.new_name = new_name

    def __set_name__(self, owner: type, name: str) -> None:
        self.old_name = f"{owner.__name__}.{name}"

    def __get__(self, instance: object, owner: type) -> Any:
        if instance is None:
            return self
        warn_moved(self.old_name, self.new_name)
        return getattr(instance, self.new_name)
