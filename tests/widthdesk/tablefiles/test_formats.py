import bz2
import gzip
import io
import lzma
from datetime import datetime

import polars as pl
import pytest
import xlsxwriter

from tests.widthdesk.tablefiles.support import cells, read, workbook, zipped
from widthdesk.tablefiles import SeveralParts, TableError, TooLarge

CSV = b"name,price\na,1.5\nb,2\n"
ROWS = [["name", "price"], ["a", 1.5], ["b", 2]]


def parquet(frame):
    data = io.BytesIO()
    frame.write_parquet(data)
    return data.getvalue()


PARQUET = parquet(pl.DataFrame({"name": ["a", "b"], "price": ["1.5", "2"]}))


@pytest.mark.parametrize("data", [CSV, workbook({"Prices": ROWS}), PARQUET], ids=["csv", "xlsx", "parquet"])
@pytest.mark.parametrize(
    "pack",
    [
        bytes,
        gzip.compress,
        bz2.compress,
        lzma.compress,
        lambda data: zipped({"__MACOSX/._p": "x", "README.txt": "x", "folder/p": data}),
        lambda data: zipped({"p.gz": gzip.compress(data)}),
    ],
)
def test_every_format_reads_the_same_however_it_is_packed(data, pack):
    assert read(pack(data)) == [(2, "", "a", "1.5"), (3, "", "b", "2")]


@pytest.mark.parametrize("level", range(1, 10))
def test_bzip2_is_read_at_any_level(level):
    assert read(bz2.compress(CSV, level)) == read(CSV)


def test_a_heading_that_starts_like_bzip2_is_text():
    assert cells(b"BZh1,name,price\nx,a,1\n") == [("x", "a", "1")]


@pytest.mark.parametrize(
    "data",
    [zipped({"x": CSV, "y": CSV + b"c,3"}), workbook({"x": ROWS, "y": [*ROWS, ["c", 3]]})],
    ids=["zip", "xlsx"],
)
def test_one_of_several_tables_has_to_be_chosen(data):
    with pytest.raises(SeveralParts, match="x, y"):
        read(data)
    assert cells(data, part="y")[-1] == ("c", "3")


def test_a_sheet_keeps_its_row_numbers_dates_and_errors():
    rows = [["Title"], [], ["name", "price"], [datetime(2013, 2, 4, 10, 15), 0.1 + 0.2], [], ["b", "#N/A"]]
    data = workbook({"Cover": [["Read me"]], "Empty": [], "Prices": rows}, top=2, left=1)
    assert read(data) == [(6, "", "2013-02-04 10:15:00", "0.3"), (8, "", "b", "#ERROR")]


def test_a_sheet_with_a_stray_far_cell_is_refused_before_it_is_loaded():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ROWS[0])
        sheet.write(1_000_000, 16_000, "x")
    with pytest.raises(TableError, match="spans more than"):
        read(data.getvalue())


@pytest.mark.parametrize(
    "data",
    [
        gzip.compress(CSV + b"c,3\n" * 9000),
        zipped({"p": CSV + b"c,3\n" * 9000}),
        workbook({"p": ROWS * 300}),
        parquet(pl.DataFrame({"name": ["a"] * 20_000, "price": 1})),
    ],
    ids=["gzip", "zip", "xlsx", "parquet"],
)
def test_the_cap_is_on_the_unpacked_size(data):
    assert len(data) < 20_480
    with pytest.raises(TooLarge, match="20 KB"):
        read(data, max_bytes=20_480)


@pytest.mark.parametrize(
    "data",
    [gzip.compress(CSV), zipped({"p": CSV}), workbook({"p": ROWS}), PARQUET],
    ids=["gzip", "zip", "xlsx", "parquet"],
)
def test_a_download_that_was_cut_short_is_refused(data):
    with pytest.raises(TableError, match="again"):
        read(data[: len(data) * 2 // 3])
