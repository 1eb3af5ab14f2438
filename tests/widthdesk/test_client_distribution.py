"""The client distribution's metadata and extras. `.ci/check-installs` installs it and uses it."""

import ast
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

from tests.support import ROOT
from widthdesk.extras import EXTRAS, require_extra
from widthdesk.importing.files import read_file

APP = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
CLIENT = tomllib.loads((ROOT / "client/pyproject.toml").read_text())["project"]


def test_the_client_has_the_apps_version_and_bounds():
    assert CLIENT["version"] == APP["version"]
    assert CLIENT["requires-python"] == APP["requires-python"]
    for requirements in (CLIENT["dependencies"], *CLIENT["optional-dependencies"].values()):
        assert set(requirements) <= set(APP["dependencies"])


def test_every_dependency_has_a_lower_bound():
    assert [requirement for requirement in APP["dependencies"] if ">=" not in requirement] == []


def test_each_extra_is_checked_for_all_that_it_installs():
    # What only some Pythons need is checked where it is imported.
    installs = {
        name: {each.name.replace("-", "_") for each in map(Requirement, requirements) if not each.marker}
        for name, requirements in CLIENT["optional-dependencies"].items()
    }
    assert installs == {name: set(extra.modules) for name, extra in EXTRAS.items()}


def test_the_library_imports_only_what_the_client_installs():
    imported = set()
    for path in (ROOT / "widthdesk").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                imported.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module)
    packages = {name.partition(".")[0] for name in imported} - sys.stdlib_module_names
    for extra in EXTRAS.values():
        packages -= set(extra.modules)
    # pdfminer comes with pdfplumber, and pandas is imported only for a caller who gave a pandas frame.
    packages -= {"backports", "compression"}  # The one or the other has zstd.
    assert packages == {"widthdesk", "holidays", "orjson", "yaml", "pdfminer", "pandas"}


@pytest.mark.parametrize(
    ("content", "module", "extra"),
    [(b"%PDF-1.4", "pdfplumber", "pdf"), (b"PK\x03\x04", "fastexcel", "files")],
)
def test_a_missing_extra_is_named_and_the_file_is_not_blamed(monkeypatch, content, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    require_extra.cache_clear()
    with pytest.raises(ModuleNotFoundError) as raised:
        read_file(content)
    assert f'pip install "./client[{extra}]"' in str(raised.value)
    assert raised.value.name == module
