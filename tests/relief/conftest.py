import pytest
import time_machine

from tests.support import moment


@pytest.fixture
def clock(db):
    """Starts on Monday, March 5, 2040: March's cycle ends on the 16th, April's on the 20th.

    It lies ahead because a change is never stamped before the last one. `clock(text)` moves it.
    """
    with time_machine.travel(moment("2040-03-05 08:25").timestamp()) as traveller:
        yield lambda text: traveller.move_to(moment(text).timestamp())
