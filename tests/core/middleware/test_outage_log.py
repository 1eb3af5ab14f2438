import pytest
from django.db import OperationalError

from core.changes import StillChanging


@pytest.mark.parametrize(
    ("error", "logged"),
    [(OperationalError("gone"), ["The database can't be reached: gone"]), (StillChanging(), [])],
)
def test_django_adds_no_line_of_its_own_for_our_503(db, client, monkeypatch, caplog, error, logged):
    def fail():
        raise error

    monkeypatch.setattr("core.api.views.operation.last_beat", fail)
    assert client.get("/api/v1/health/").status_code == 503
    assert caplog.messages == logged
