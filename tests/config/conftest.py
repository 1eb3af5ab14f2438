import shutil

import pytest

from tests.config.commands import manage


@pytest.fixture(scope="session")
def home_after_first_use(tmp_path_factory):
    home = tmp_path_factory.mktemp("first-use")
    done = manage(home, "width", "IBM", "1", DATABASE_URL="")
    assert done.returncode == 0, done.stderr
    return home


@pytest.fixture
def home(home_after_first_use, tmp_path):
    """A WIDTHDESK_HOME of the test's own, whose embedded database is migrated already."""
    return shutil.copytree(home_after_first_use, tmp_path / "used-home")
