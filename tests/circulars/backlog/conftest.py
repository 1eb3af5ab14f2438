import pytest

from tests.exchanges import flat_circular, put_on_file


@pytest.fixture
def desk(clock, client, approver):
    """The approver's client, in March 2040. ACME's table gives $5."""
    put_on_file(flat_circular("ACME", issued="2025-01-02"))
    client.force_login(approver)
    return client
