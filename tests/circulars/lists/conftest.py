import pytest

from tests.circulars.lists.support import FIRST_QUARTER, entry, list_notice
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


@pytest.fixture
def listed(miax):
    """Both exchanges' list for the first quarter of 2040: BA and CAT at $10, IBM at $20 and KO at $40."""
    entries = [entry("10", "BA", "CAT"), entry("20", "IBM"), entry("40", "KO")]
    miax.publish(list_notice("Q1", "replace", *entries, exchanges=["MIAX", "EMERALD"], **FIRST_QUARTER))
    return miax
