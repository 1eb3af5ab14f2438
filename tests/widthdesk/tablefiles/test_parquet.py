"""Times that Polars can't write. pyarrow wrote the files, each with a quote of 15:00:00.25 UTC and a gap."""

import pytest

from tests.widthdesk.quotes.checking import check
from tests.widthdesk.tablefiles.support import VENDORS


@pytest.mark.parametrize("name", ["odd-offsets", "int96"])
def test_a_time_is_its_moment_and_a_midnight_its_day(book, name):
    summary, rows = check(book, (VENDORS / f"{name}.parquet").read_bytes())
    assert (rows[0]["at"], rows[0]["expiration"]) == ("2025-03-04T09:00:00.250000-06:00", "2025-03-21")
    assert [row["verdict"] for row in rows] == ["ok", "unreadable"]
    assert any("“timestamp” are read as UTC" in note for note in summary["notes"]) == (name == "int96")
