import os

import pytest


def seeds(short, usual):
    """Parametrizes a test with `usual` seeds, or as many as HISTORIES says. Only `short` is not long."""
    every = range(int(os.environ.get("HISTORIES", usual)))
    marked = [seed if seed == short else pytest.param(seed, marks=pytest.mark.long) for seed in every]
    return pytest.mark.parametrize("seed", marked)
