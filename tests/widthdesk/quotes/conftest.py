import pytest

from widthdesk.bundle import bundled_facts
from widthdesk.engine.rulebook import Rulebook


@pytest.fixture(scope="session")
def book():
    """The bundled rules. The file check needs no database, and a rulebook never changes."""
    return Rulebook().extended(bundled_facts())
