"""Puts the `widthdesk` package into the client's wheel and sdist, with no copy and no symbolic link."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class IncludeLibrary(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            # Hatchling would install a copy, which would silently miss every edit.
            raise ValueError("widthdesk-client can't be installed as editable. Install it without -e.")
        project = Path(self.root)
        is_unpacked_sdist = (project / "PKG-INFO").is_file()
        package = project / "widthdesk" if is_unpacked_sdist else project.parent / "widthdesk"
        build_data["force_include"][str(package)] = "widthdesk"
