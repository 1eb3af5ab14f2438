"""`client/pyproject.toml` against the app's. `.ci/check-installs` installs both and uses them."""

import tomllib

from packaging.requirements import Requirement

from tests.support import ROOT
from widthdesk.extras import EXTRAS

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
    installs = {
        name: {Requirement(requirement).name.replace("-", "_") for requirement in requirements}
        for name, requirements in CLIENT["optional-dependencies"].items()
    }
    assert installs == {name: set(extra.modules) for name, extra in EXTRAS.items()}
