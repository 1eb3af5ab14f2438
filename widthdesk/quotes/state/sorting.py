"""Sorting more rows than fit in memory: sorted runs are parked on disk, and merged a range at a time."""

import tempfile
from bisect import bisect_left
from collections.abc import Generator, Iterator
from math import ceil
from pathlib import Path
from typing import Any

import polars as pl

from widthdesk.tablefiles import TableError

RUN_ROWS = 1_000_000
_SAMPLES_IN_RUN = 200


def sorted_batches(batches: Iterator[pl.DataFrame], keys: list[str]) -> Generator[pl.DataFrame]:
    """The batches' rows in the order of `keys`, which must hold no null.

    A column that some batches lack is null in their rows.
    """
    runs = _sorted_runs(batches, keys)
    run = next(runs, None)
    if run is None:
        return
    if run.height < RUN_ROWS:  # Then it is the only one.
        yield run
        return
    with tempfile.TemporaryDirectory() as folder:
        parked: list[_ParkedRun] = []
        while run is not None:
            parked.append(_ParkedRun(run, keys, Path(folder, str(len(parked)))))
            del run
            run = next(runs, None)
        samples = sorted(sample for each in parked for sample in each.samples)
        # About as many rows lie between two cuts as in a run.
        for cut in [*samples[_SAMPLES_IN_RUN::_SAMPLES_IN_RUN], None]:
            parts = [each.take_before(cut) for each in parked]
            parts = [part for part in parts if part.height]
            if parts:
                yield _sorted(parts, keys)


def _sorted_runs(batches: Iterator[pl.DataFrame], keys: list[str]) -> Iterator[pl.DataFrame]:
    held: list[pl.DataFrame] = []
    for batch in batches:
        held.append(batch)
        if sum(map(len, held)) >= RUN_ROWS:
            yield _sorted(held, keys)
            held = []
    if sum(map(len, held)):
        yield _sorted(held, keys)


def _sorted(parts: list[pl.DataFrame], keys: list[str]) -> pl.DataFrame:
    """The parts' rows in order. To sort by the first key is nine times as quick, and is mostly enough."""
    rows = pl.concat(parts, how="diagonal", rechunk=True).sort(keys[0], maintain_order=True)
    in_order = pl.lit(True)
    for key in reversed(keys):
        before = pl.col(key).shift()
        in_order = (pl.col(key) > before) | ((pl.col(key) == before) & in_order)
    return rows if rows.select(in_order.all()).item() else rows.sort(keys)


class _ParkedRun:
    """Sorted rows in a file, which are taken from the top."""

    def __init__(self, rows: pl.DataFrame, keys: list[str], path: Path) -> None:
        try:
            rows.write_ipc(path)
        except OSError as error:
            raise TableError(
                f"The quotes can't be sorted in the temporary folder: {error.strerror or error}. "
                "Make room there, or set TMPDIR to another folder."
            ) from error
        self._step = ceil(RUN_ROWS / _SAMPLES_IN_RUN)
        self.samples = rows.select(keys).gather_every(self._step).rows()
        self._keys = keys
        self._file = pl.scan_ipc(path, glob=False)
        self._taken = 0

    def take_before(self, cut: tuple[Any, ...] | None) -> pl.DataFrame:
        """The rows that are left and sort before `cut`. With None, all that are left."""
        if cut is None:
            return self._file.slice(self._taken).collect()
        end = bisect_left(self.samples, cut) * self._step
        rows = self._file.slice(self._taken, max(end - self._taken, 0)).collect()
        rows = rows.head(bisect_left(range(rows.height), cut, key=rows.select(self._keys).row))
        self._taken += rows.height
        return rows
