import pytest

from tests.exchanges import flat_circular, put_on_file, tiered_circular


@pytest.fixture
def desk(exchange_desk):
    """MIAX and EMERALD with $5 tables, and ISE with its tiers. All three are in New York."""
    put_on_file(flat_circular("MIAX"), flat_circular("EMERALD"), tiered_circular("ISE"))
    return exchange_desk
