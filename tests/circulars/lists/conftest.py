import pytest

from tests.exchanges import flat_circular, put_on_file


@pytest.fixture
def miax(clock, exchange_desk):
    """MIAX and EMERALD, each with a table of $5 and no list."""
    put_on_file(flat_circular("MIAX"), flat_circular("EMERALD"))
    return exchange_desk


@pytest.fixture
def desk(client, clerk, clock):
    client.force_login(clerk)
    return client
