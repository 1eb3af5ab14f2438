import sys

import pytest

from tests.widthdesk.quotes.checking import QUOTES, check
from tests.widthdesk.tablefiles.support import MISREAD, read, workbook, zipped
from widthdesk.tablefiles import TableError, TooLarge, guarded
from widthdesk.tablefiles.zstd_stream import zstd

CSV = b"name,price\na,1.5\nb,2\n"
PACKED = zstd.compress(CSV)
SKIPPABLE = b"\x5a\x2a\x4d\x18\x03\0\0\0abc"


def with_window(log, data):
    """A frame of unknown length, as from a pipe, that asks for a window of 2**log bytes."""
    last_raw_block = (len(data) << 3 | 1).to_bytes(3, "little")
    return b"\x28\xb5\x2f\xfd\0" + bytes([log - 10 << 3]) + last_raw_block + data


def test_the_file_that_was_called_no_text(book):
    summary, _ = check(book, (MISREAD / "zstd.csv.zst").read_bytes())
    assert (summary["quotes"], summary["verdicts"]["unreadable"]) == (80, 0)


@pytest.mark.parametrize(
    "data",
    [
        PACKED,
        zstd.compress(CSV[:14]) + zstd.compress(b"") + zstd.compress(CSV[14:]),
        SKIPPABLE + zstd.compress(CSV[:14]) + SKIPPABLE + zstd.compress(CSV[14:]) + SKIPPABLE,
        with_window(27, CSV),
        zipped({"p.zst": PACKED}),
        zstd.compress(workbook({"p": [["name", "price"], ["a", 1.5], ["b", 2]]})),
    ],
    ids=["one frame", "several", "skippable", "long", "in a zip", "a workbook"],
)
def test_zstd_reads_like_the_file_inside(data):
    assert read(data) == [(2, "", "a", "1.5"), (3, "", "b", "2")]


@pytest.mark.parametrize(
    "data", [PACKED[:-3], PACKED + PACKED[:-3], PACKED + b"c,3\n" * 9, SKIPPABLE[:-1]], ids=range(4)
)
def test_a_file_that_is_cut_or_damaged_is_refused(book, data):
    with pytest.raises(TableError, match="damaged or cut short"):
        check(book, data)


@pytest.mark.parametrize("before", [b"", PACKED], ids=["first", "later"])
def test_a_huge_window_is_refused(before):
    with pytest.raises(TableError, match="window over the limit of 128 MB"):
        read(before + with_window(31, CSV))


def test_the_cap_is_on_the_unpacked_size():
    with pytest.raises(TooLarge, match="20 KB"):
        read(zstd.compress(CSV + b"c,3\n" * 9000), max_bytes=20_480)


def test_text_is_streamed_with_no_child(book, monkeypatch):
    monkeypatch.delattr(guarded, "CappedProcess")
    assert check(book, zstd.compress(QUOTES.encode()))[0]["quotes"] == 3


def test_without_its_library_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "widthdesk.tablefiles.zstd_stream", None)
    with pytest.raises(ModuleNotFoundError, match=r"client\[files\]"):
        read(PACKED)
