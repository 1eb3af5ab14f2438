import pytest

from tests.exchanges import flat_circular


@pytest.fixture
def desk(exchange_desk):
    """MIAX and EMERALD with $5 tables, and ISE with its tiers. All three are in New York."""
    for code in ("MIAX", "EMERALD"):
        exchange_desk.add(code)
        exchange_desk.publish(flat_circular(code))
    exchange_desk.ise()
    return exchange_desk
