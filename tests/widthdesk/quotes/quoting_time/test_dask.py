"""The manual's recipe for Dask, on a cluster of real processes."""

import csv
import io
import runpy
import sys
from decimal import Decimal
from pathlib import Path

import dask
import polars as pl
import pytest
from dask.distributed import LocalCluster

import widthdesk
from tests.support import moment
from widthdesk.engine.facts import Breaker, Facts
from widthdesk.quotes.kinds import kind_of
from widthdesk.tablefiles import guarded
from widthdesk.values.clock import ALWAYS

pytestmark = pytest.mark.processes

RECIPE = Path(__file__).parents[4] / "docs/examples/quoting_time_dask.py"
# RG13-018 allows $5, and $15 under this breaker, which lasts through July 3, a half day.
BREAKER = Breaker(1, "IBM", moment("2013-07-02 11:00"), ALWAYS)
# Times are Chicago's. Beside each quote are its seconds within the limit.
FILES = {
    "07-02-IBM.csv": [
        "NORTH,IBM130720C00200000,2013-07-02 08:00,1.00,9.00",  # 14,400, from the breaker on.
        "SOUTH,IBM130720C00200000,2013-07-02 14:00,1.00,2.00",  # 3,600.
    ],
    "07-02-AAPL.xlsx": [
        "NORTH,AAPL130720P00400000,2013-07-02 08:30,1.00,6.00",  # 23,400.
        "NORTH,AAPL130720P00405000,2013-07-02 08:30,1.00,6.01",  # Too wide.
    ],
    "07-03.parquet": [
        "NORTH,IBM130720C00200000,2013-07-03 08:30,1.00,9.00",  # 12,600.
        "NORTH,AAPL130720P00400000,2013-07-03 11:00,1.00,2.00",  # 3,600.
    ],
    "07-04.csv": ["NORTH,IBM130720C00200000,2013-07-04 09:00,1.00,2.00"],  # The market is closed.
    "before-any-circular.csv": ["SOUTH,IBM080719C00100000,2008-07-01 09:00,1.00,2.00"],
}


def write_files(folder):
    for name, lines in FILES.items():
        text = "\n".join(["member,symbol,time,bid,ask", *lines, ""])
        path, frame = folder / name, pl.read_csv(text.encode())
        writers = {".csv": frame.write_csv, ".xlsx": frame.write_excel, ".parquet": frame.write_parquet}
        writers[path.suffix](path)
    return [folder / name for name in FILES]


def run_recipe(monkeypatch, *arguments):
    """Runs it as a script, and returns its variables."""
    monkeypatch.setattr(sys, "argv", [str(RECIPE), *map(str, arguments)])
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1", dashboard_address=None
    )
    with cluster, dask.config.set(scheduler_address=cluster.scheduler_address):
        return runpy.run_path(str(RECIPE), run_name="__main__")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_files_by_day_and_class_add_up_to_one_run_over_them_all(tmp_path, monkeypatch, capsys):
    bundled = widthdesk.bundled()._snapshot
    book = widthdesk.Book(bundled._replace(facts=bundled.facts + Facts(breakers=[BREAKER])))
    book.save(tmp_path / "rules.json")
    paths = write_files(tmp_path)
    # A worker is a daemonic process, and must still be able to start the child that parses a workbook.
    with guarded.open_guarded_table(tmp_path / "07-02-AAPL.xlsx", kind_of) as table:
        assert isinstance(table, guarded._TableInChild)

    rows = run_recipe(monkeypatch, tmp_path / "rules.json", *paths)["rows"]

    assert rows.sort("day", "member", "option_class").equals(book.quoting_time(paths, by="member"))
    days = [
        (
            row["day"],
            row["member"],
            Decimal(row["open_seconds"]),
            Decimal(row["within_seconds"]),
            float(row["share"]) if row["share"] else None,
        )
        for row in csv.DictReader(io.StringIO(capsys.readouterr().out))
    ]
    assert days == [
        ("2008-07-01", "SOUTH", 23_400, 0, None),
        ("2013-07-02", "NORTH", 3 * 23_400, 14_400 + 23_400, pytest.approx(7 / 13)),
        ("2013-07-02", "SOUTH", 23_400, 3_600, pytest.approx(2 / 13)),
        ("2013-07-03", "NORTH", 2 * 12_600, 12_600 + 3_600, pytest.approx(9 / 14)),
    ]
