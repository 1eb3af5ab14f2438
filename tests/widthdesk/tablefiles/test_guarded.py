"""The limits on what a file holds leave honest files, and their rows, as they are."""

import gzip
import lzma

import polars as pl
import pytest

import widthdesk
from tests.widthdesk.quotes.checking import QUOTES, check, column
from tests.widthdesk.tablefiles import hostile
from widthdesk.exceptions import BadInput
from widthdesk.importing.directory import read_directory
from widthdesk.tablefiles import TableError, blocks, guarded
from widthdesk.tablefiles.capped import cap_for

MB = 2**20


def test_a_table_in_the_child_reads_like_one_in_process(book):
    text = "Quotes for the day\n" + QUOTES.replace("North", "Café")
    assert check(book, lzma.compress(text.encode("cp1252")), keep=["firm"]) == check(
        book, text.encode("cp1252"), keep=["firm"]
    )


def test_long_kept_texts_are_cut_into_batches_and_lose_no_row(book):
    notes = [f"{number}{'x' * 20_000}" for number in range(2000)]
    frame = pl.read_csv(QUOTES.encode()).head(1).join(pl.DataFrame({"note": notes}), how="cross")
    assert column(book, hostile.parquet(frame), "line", "note", keep=["note"]) == [
        (str(line), note) for line, note in enumerate(notes, 2)
    ]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"symbol": pl.lit("A" * 2 * MB)}, "Row 2 holds more than the limit of 1 MB"),
        ({"A" * 2 * MB: 1}, "limit of 1,000,000 characters"),
    ],
    ids=["cell", "heading"],
)
def test_one_huge_text_is_refused(book, columns, message):
    with pytest.raises(TableError, match=message):
        check(book, hostile.parquet(pl.read_csv(QUOTES.encode()).with_columns(**columns)))


def test_rows_are_the_same_wherever_irregular_lines_are_cut(book, monkeypatch):
    text = QUOTES + 'IBM,2013-02-01,opening,1,2,"North\nEast"\n\nIBM,1\n' * 100
    whole = check(book, text, keep=["firm"])
    monkeypatch.setattr(blocks, "_MAX_IRREGULAR_LINES", 70)
    assert check(book, text, keep=["firm"]) == whole
    assert whole[0]["quotes"] == 203


def test_a_file_may_unpack_in_step_with_its_size_and_a_frame_has_no_limit(book, monkeypatch):
    monkeypatch.setattr(guarded, "UNPACKED_BYTES", 1000)
    text = (QUOTES + "IBM,2013-02-01,opening,3.43,4.23,North\n" * 50_000).encode()
    assert check(book, gzip.compress(text))[0]["quotes"] == 50_003
    with pytest.raises(TableError, match="once unpacked"):
        check(book, lzma.compress(text))
    monkeypatch.setattr(guarded, "UNPACKED_TIMES", 1)
    assert widthdesk.bundled().summary(pl.read_csv(text))["quotes"] == 50_003


def test_only_a_large_file_gets_more_memory():
    sizes = (1000, 10 * MB, 50 * MB, 1024 * MB)
    assert [cap_for(size).memory_bytes // MB for size in sizes] == [640, 640, 3200, 8192]


def test_a_list_of_too_many_rows_is_refused_before_they_are_read():
    with pytest.raises(BadInput, match="limit of 20,000 rows"):
        read_directory(b"Symbol,Name\n" + b"A,B\n" * 2_000_000, {})


@pytest.mark.parametrize("row", ["{},2013-02-01,opening,1,2,North", "{}"])
def test_a_very_long_symbol_spoils_only_its_row(book, row):
    text = QUOTES + row.format(hostile.LONG) + "\n"
    assert column(book, text, "verdict") == ["ok", "too_wide", "ok", "unreadable"]
