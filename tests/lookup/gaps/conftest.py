from functools import partial

import pytest

from tests.circulars import samples
from tests.exchanges import flat_circular, put_on_file


@pytest.fixture
def publish(clock, clerk, approver):
    """Publishes a notice. MIAX and EMERALD have tables of $5, and it is March 5, 2040."""
    put_on_file(flat_circular("MIAX"), flat_circular("EMERALD"))
    return partial(samples.publish, clerk, approver)
