"""Backups made by released versions. Each holds 2x opening relief for IBM and AAPL from March 4, 2013,
its withdrawal for AAPL on March 6 at 10:15, and a breaker on IBM on March 7."""

import json
from pathlib import Path

import pytest

from tests.config.test_first_use import start

pytestmark = pytest.mark.processes


@pytest.mark.parametrize(
    "backup", sorted(Path(__file__).parent.glob("released/*.gz")), ids=lambda path: path.name
)
def test_what_a_release_stored_still_gives_its_answers(tmp_path, backup):
    def run(*arguments):
        process = start(tmp_path, *arguments)
        output, errors = process.communicate()
        assert process.returncode == 0, errors
        return output

    def width(symbol, at):
        return json.loads(run("width", symbol, "1.50", "--phase", "opening", "--at", at, "--json"))[
            "max_width"
        ]

    run("restore", backup)
    assert [width("AAPL", "2013-03-06"), width("AAPL", "2013-03-07"), width("IBM", "2013-03-08")] == [
        "1.00",
        "0.50",
        "3.00",
    ]
