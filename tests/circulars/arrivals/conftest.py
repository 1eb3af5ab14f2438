import pytest

from tests.circulars.arrivals.desk import follow_exchanges


@pytest.fixture
def exchanges(db):
    follow_exchanges()
