"""Damaged FIX and JSON gives a result or a TableError, and nothing else."""

import json
import random
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.widthdesk.quotes.checking import check, short_and_long
from tests.widthdesk.tablefiles.chains import CHAINS, PLAIN
from tests.widthdesk.tablefiles.fix_logs import HEARTBEAT, MASS_QUOTE, QUOTE, log
from widthdesk.quotes.kinds import kind_of
from widthdesk.tablefiles import TableError, open_table

FIX = log(HEARTBEAT, MASS_QUOTE, QUOTE, QUOTE)
SAMPLES = {
    "fix": [FIX, FIX.replace(b"\x01", b"|"), FIX.replace(b"MM1", b"masked")],
    "json": [json.dumps(chain).encode() for chain in CHAINS.values()],
    "json lines": ["".join(json.dumps(row) + "\n" for row in [*PLAIN, CHAINS["polygon"]] * 2).encode()],
}
SCRAPS = [
    *(bytes([byte]) for byte in b'\x00\x01\n\r|={}[]",:\\-.09e\xff'),
    *(b"8=FIX.4.4\x019=", b"\x01299=", b"\x01302=", b"\x01200=201302w5", b"\x0110=000\x01", b"9" * 5000),
    *(b"null", b"\\ud800", b'"bid":[', b'"calls":{', b"[" * 2000, "²".encode()),
]


def damaged(data, chance):
    for _ in range(chance.randint(1, 4)):
        start, other = (chance.randrange(len(data) + 1) for _ in range(2))
        new = chance.choice([b"", chance.choice(SCRAPS), data[other : other + chance.randrange(60)]])
        data = data[:start] + new + data[start + chance.choice([0, 1, 1, 30]) :]
    return data


def rows_of(data):
    with suppress(TableError), open_table(data, kind_of) as table:
        rows = list(table.rows())
        assert rows == list(table.rows())
        return rows
    return []


@short_and_long(60, 300)
@pytest.mark.parametrize("kind", SAMPLES)
def test_damaged_bytes(book, kind, count):
    chance = random.Random(13)
    readable = []
    for _ in range(count):
        data = damaged(chance.choice(SAMPLES[kind]), chance)
        rows = rows_of(data)
        if rows:
            readable.append((data, rows))
    assert len(readable) > count // 10
    for data, rows in readable[: count // 20]:
        with suppress(TableError):
            assert check(book, data, at="2025-03-03")[0]["quotes"] == len(rows)


def test_a_fix_log_cut_anywhere_loses_no_quote_silently():
    for end in range(len(b"8=FIX"), len(MASS_QUOTE) - 1):
        assert [bool(row.problem) for row in rows_of(log(QUOTE, MASS_QUOTE[:end]))] == [False, True]


KEYS = "bid ask symbol strike type calls underlying quote 0 250.0 2025-03-21 IBM IBM250321C00250000 raw fmt"
VALUES = st.recursive(
    st.sampled_from([None, True, 1.5, "", "IBM", "IBM250321C00250000", "stock"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["", *KEYS.split()]), inner),
    max_leaves=15,
)


@short_and_long(40, 200)
def test_json_of_any_shape_spoils_no_other_line(count):
    @given(VALUES)
    @settings(max_examples=count, deadline=2000)
    def run(value):
        rows = rows_of("\n".join(map(json.dumps, [PLAIN[0], value, PLAIN[1]])).encode())
        assert (rows[0].line, rows[-1].line) == (1, 3)

    run()
