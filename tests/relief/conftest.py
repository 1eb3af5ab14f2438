import pytest

from tests.exchanges import flat_circular, put_on_file, tiered_circular
from tests.relief.orders import Orders


@pytest.fixture
def desk(exchange_desk):
    """MIAX and EMERALD with $5 tables, and ISE with its tiers. All three are in New York."""
    put_on_file(flat_circular("MIAX"), flat_circular("EMERALD"), tiered_circular("ISE"))
    return exchange_desk


@pytest.fixture
def orders(clock, clerk, approver, second_approver):
    put_on_file(flat_circular("MIAX"), flat_circular("EMERALD"))
    return Orders(clerk, approver, second_approver)
