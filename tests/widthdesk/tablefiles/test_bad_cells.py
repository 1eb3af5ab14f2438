import io
import zipfile
from datetime import date

import pytest

from tests.widthdesk.quotes.checking import check, column
from tests.widthdesk.tablefiles.support import VENDORS, read, workbook, zipped
from widthdesk.tablefiles import TableError

SHEET = "xl/worksheets/sheet1.xml"


def with_members(data, changes):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()} | changes
    return zipped({name: content for name, content in members.items() if content is not None})


def text(value, place=""):
    return f'<c {place and f"r={place!r}"} t="inlineStr"><is><t>{value}</t></is></c>'


def sheet(rows, prologue=""):
    header = f"<row>{text('name')}{text('price')}</row>"
    return f"{prologue}<worksheet><sheetData>{header}{rows}</sheetData></worksheet>"


def saved(xml):
    return with_members(workbook({"R&D": [[date(2013, 2, 1)]]}), {SHEET: xml})


def test_the_vendors_workbooks(book):
    rows = check(book, (VENDORS / "formula-without-value.xlsx").read_bytes(), phase="opening")[1]
    assert [row["verdict"] for row in rows] == ["unreadable", "ok"]
    assert "#UNCALCULATED" in rows[0]["basis"]
    errors = (VENDORS / "error-cells.xlsx").read_bytes()
    assert column(book, errors, "verdict", phase="opening") == ["ok", "unreadable", "unreadable"]


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ('<c t="e" r="B2"><v>#N/A</v></c>', "#ERROR"),
        ("<c\n t = 'e'><f>1/0</f><v>#DIV/0!</v></c>", "#ERROR"),
        ('<x:c xmlns:x="x" r="b2" t="e"><x:v>#REF!</x:v></x:c>', "#ERROR"),
        ('<c t="e"/>', "#ERROR"),
        ('<c t="inlineStr"><v>1.5</v></c>', "#ERROR"),
        ('<c s="1"><v>1741014000000</v></c>', "#ERROR"),  # In the format of a date.
        ("<c><f>1+1</f></c>", "#UNCALCULATED"),
        ("<c><f>1+1</f><v/></c>", "#UNCALCULATED"),
        ('<c t="str"><f t="shared" si="0"/></c>', "#UNCALCULATED"),
        ("<c><f>1+1</f><v>0</v></c>", "#UNCALCULATED"),
        ("<c><f>1+1</f><v>2</v></c>", "2"),
        ('<c t="str"><f>""</f><v></v></c>', ""),
        ('<c s="0"/><!-- <c r="B2" t="e"> -->', ""),
        *((text(word), word) for word in ("#N/A", "N/A", "NULL", "NaN")),
    ],
)
def test_a_cell_that_cant_be_read_is_not_empty_however_it_is_written(cell, shown):
    assert read(saved(sheet(f"<row>{text('a')}{cell}</row>"))) == [(2, "", "a", shown)]


def test_a_calculated_zero_is_a_zero():
    data = saved(sheet(f"<row>{text('a')}<c><f>1-1</f><v>0</v></c></row>"))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        calculated = archive.read("xl/workbook.xml").replace(b'fullCalcOnLoad="1"', b"")
    assert read(with_members(data, {"xl/workbook.xml": calculated})) == [(2, "", "a", "0")]


def test_formulas_beside_and_below_all_values_keep_their_places():
    formula = '<c r="{}"><f>1+1</f></c>'.format
    rows = f'<row r="2">{formula("A2")}{text("name", "C2")}{text("price")}</row>'
    rows += f'<row r="4">{text("a", "C4")}{formula("D4")}</row><row>{formula("C5")}</row>'
    assert read(saved(f"<worksheet><sheetData>{rows}</sheetData></worksheet>")) == [
        (4, "", "a", "#UNCALCULATED"),
        (5, "", "#UNCALCULATED", ""),
    ]


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        (sheet("<row>&b;</row>", '<!DOCTYPE x [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>'), "DOCTYPE"),
        (sheet("<a>" * 200), "too deeply"),
        ('<worksheet a="' + "x" * 2**25, "never ends"),
        (sheet("<row>"), "mismatched tag"),
        (sheet('<row><c r="B0"><v>1</v></c></row>'), "in no row"),
        (sheet('<row r="9000000"><c t="n" r="Z9000000"><v>1</v></c></row>'), "spans more than"),
        (None, "no item"),
    ],
    ids=range(7),
)
def test_xml_that_is_damaged_or_would_swell_is_refused(xml, cause):
    with pytest.raises(TableError, match=cause):
        read(saved(xml))


def open_document(cell):
    def row(*cells):
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    word = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'.format
    table = (
        f'<table:table table:name="p">{row(word("name"), word("price"))}{row(word("a"), cell)}</table:table>'
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content>{table}</office:document-content>",
        }
    )


def test_an_ods_file_is_read_unless_it_has_an_error():
    number = '<table:table-cell office:value-type="float" office:value="2"/>'
    assert read(open_document(number)) == [(2, "", "a", "2")]
    error = '<table:table-cell office:value-type="string" office:string-value="" calcext:value-type="error"/>'
    with pytest.raises(TableError, match="Save it as xlsx"):
        read(open_document(error))
