import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.widthdesk.quotes.checking import short_and_long
from tests.widthdesk.tablefiles.support import NAMES, cells, read
from widthdesk.tablefiles import TableError, decoding, open_table

CLEAN = "name,price,note\nCafé,1.50,a\nTea,2,b\n"


@pytest.mark.parametrize(
    "data",
    [
        *(
            CLEAN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",\n", "\n\n", "\n , ,\n")),
        *(CLEAN.replace(",", separator) for separator in (";", "\t", "|", " , ", "   ")),
        CLEAN.rstrip(),
        CLEAN + "\x1a",
        CLEAN.replace("Tea", "Tea\x00"),
        CLEAN.replace(",a", ",a,").replace(",b", ",b,"),
        "sep=:\n" + CLEAN.replace(",", ":"),
        "Price list, spring\nMade by:,the desk\n\n" + CLEAN,
        '[NAME], [PRICE], [NOTE]\n"Café", "1.50", "a"\n"Tea" ,"2","b"\n',
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(data):
    assert cells(data) == [("Café", "1.50", "a"), ("Tea", "2", "b")]


@pytest.mark.parametrize(
    ("text", "encoding"), [("Первая брокерская компания", "cp1251"), ("東京のマーケットメーカー", "cp932")]
)
def test_a_legacy_code_page_is_recognised_and_noted(text, encoding):
    with open_table(f"name,price\n{text},1\n".encode(encoding), NAMES.kind_of) as table:
        assert [row.cells for row in table.rows()] == [[text, "1"]]
        assert encoding in table.notes[0]


def test_the_encoding_can_be_given():
    assert cells("name,price\nŁódź,1\n".encode("cp1250"), encoding="cp1250") == [("Łódź", "1")]
    with pytest.raises(TableError, match="'zip' is not an encoding"):
        read(CLEAN, encoding="zip")


def test_lines_count_titles_blank_lines_and_breaks_inside_cells():
    rows = read('Title\n\nname,price,note\na,1,"two\nlines"\n\nb,2,"x,y"\nc,3,\n')
    assert rows == [(4, "", "a", "1", "two\nlines"), (7, "", "b", "2", "x,y"), (8, "", "c", "3", "")]


def test_a_long_row_and_a_short_one_are_both_marked():
    rows = read("name,price,note\na,1,250.00,x\nb,2\nc,3,y\n")
    assert "4 cells where the header has 3" in rows[0][1]
    assert "2 cells where the header has 3" in rows[1][1]
    assert rows[2] == (4, "", "c", "3", "y")


def test_short_rows_are_sound_where_the_file_is_written_that_way():
    assert {row[1] for row in read("name,price,note\na,1\nb,2\nc,3\nd,4,x\n")} == {""}


def test_stray_quotation_marks_spoil_only_their_own_rows():
    rows = read('name,price,note\na,1,"open\nb,2,x\nc,3,5"\nd,4,y\n')
    assert [row[:3] for row in rows] == [
        (2, "a quotation mark is never closed", "a"),
        (3, "", "b"),
        (4, "", "c"),
        (5, "", "d"),
    ]


PIECES = ["a,1,x\n", 'b,2,"p\nq"\r\n', '"c,d",3,\n', "\n", ",", '"', "é", " ", "\r"]


@short_and_long(20, 80)
def test_rows_are_the_same_wherever_blocks_are_cut(tmp_path, count):
    path = tmp_path / "blocks.csv"

    @settings(max_examples=count)
    @given(st.lists(st.sampled_from(PIECES), max_size=40), st.integers(20, 90))
    def run(pieces, block_bytes):
        text = "name,price,note\n" + "a,1,x\n" + "".join(pieces)
        whole = read(text)
        path.write_bytes(text.encode())
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(decoding, "BLOCK_BYTES", block_bytes)
            # Whether short rows are the file's habit is judged on the first block, so leave that out.
            for source in (text, path):
                assert [(row[0], row[2]) for row in read(source)] == [(row[0], row[2]) for row in whole]

    run()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"\n \n", "empty"),
        (b"%PDF-1.4\n", "PDF"),
        (bytes(range(256)) * 4, "not text"),
        (b"<!DOCTYPE html><p>Not found", "web page"),
        (b"a,1.5,2.5\nb,2,3\n", "no header"),
    ],
)
def test_what_is_no_table_is_refused_with_the_cause(data, message):
    with pytest.raises(TableError, match=message):
        read(data)
