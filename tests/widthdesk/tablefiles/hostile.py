"""Small files with huge contents. Each is made without ever holding those contents."""

import bz2
import gzip
import io
import lzma
import struct
import zipfile
import zlib
from datetime import date
from itertools import chain, product, repeat
from string import ascii_uppercase

import polars as pl
import xlwt

MB = 2**20
LONG = "A" * 300_000
# A header that a file of quotes, a directory, a short sale list and a notice's list would all pass with.
HEADER = ["symbol", "date", "bid", "ask", "name", "trigger time", "width"]
ROW = ["IBM", "2013-02-01", "1.00", "1.10", "Example", "2013-02-01 10:15", "5"]
CSV_HEADER = ",".join(HEADER).encode() + b"\n"
CSV_ROW = ",".join(ROW).encode() + b"\n"
_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def times(unit, count):
    """`unit * count`, in pieces."""
    at_once = max(MB // len(unit), 1)
    whole, rest = divmod(count, at_once)
    return chain(repeat(unit * at_once, whole), [unit * rest])


def zipped(members, method=zipfile.ZIP_DEFLATED):
    """A zip file of members that are each given as text, or as pieces of it."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, pieces in members.items():
            with archive.open(name, "w") as member:
                for piece in [pieces] if isinstance(pieces, str | bytes) else pieces:
                    member.write(piece.encode() if isinstance(piece, str) else piece)
    return file.getvalue()


def streams(head, unit, megabytes, tail=b"", compress=gzip.compress):
    """A compressed file in which `unit` repeats. These formats let streams be joined end to end."""
    return compress(head) + compress(unit * (MB // len(unit))) * megabytes + compress(tail)


def zstd_packed(data):
    """One frame that holds `data`."""
    from widthdesk.tablefiles.zstd_stream import zstd

    return zstd.compress(data)


def parquet(frame, **options):
    file = io.BytesIO()
    frame.write_parquet(file, statistics=False, **options)
    return file.getvalue()


def _same_rows(count, **columns):
    usual = {name: pl.repeat(text, count) for name, text in zip(HEADER, ROW, strict=True)}
    return pl.select(**usual | columns)


def _row(cells):
    return "<row>" + "".join(f'<c t="inlineStr"><is><t>{cell}</t></is></c>' for cell in cells) + "</row>"


def xlsx(rows, strings=(), styles=(), dimension=""):
    """A workbook with the header, one good row, and then the XML of `rows`."""
    link = f'<Relationship Id="r1" Type="{_LINKS}/worksheet" Target="worksheets/sheet1.xml"/>'
    sheets = '<sheets><sheet name="Quotes" sheetId="1" r:id="r1"/></sheets>'
    top = f"<worksheet {_MAIN}>{dimension}<sheetData>{_row(HEADER)}{_row(ROW)}"
    return zipped(
        {
            "_rels/.rels": f'<Relationships><Relationship Id="r1" Type="{_LINKS}/officeDocument" '
            'Target="xl/workbook.xml"/></Relationships>',
            "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_LINKS}">{sheets}</workbook>',
            "xl/_rels/workbook.xml.rels": f"<Relationships>{link}</Relationships>",
            "xl/sharedStrings.xml": chain([f"<sst {_MAIN}>"], strings, ["</sst>"]),
            "xl/styles.xml": chain([f"<styleSheet {_MAIN}><cellXfs>"], styles, ["</cellXfs></styleSheet>"]),
            "xl/worksheets/sheet1.xml": chain([top], rows, ["</sheetData></worksheet>"]),
        }
    )


def shared_text(count):
    return xlsx(times('<row><c t="s"><v>0</v></c></row>', count), [f"<si><t>{LONG}</t></si>"])


def stray_cell(row, column):
    return xlsx([f'<row r="{row}"><c r="{column}{row}"><v>1</v></c></row>'])


def xls(cells, sheets=1):
    book = xlwt.Workbook()
    for number in range(sheets):
        sheet = book.add_sheet(f"Sheet {number}")
        for column, heading in enumerate(HEADER):
            sheet.write(0, column, heading)
        for row, column, value in cells:
            sheet.write(row, column, value)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def ods(rows, columns, text):
    def cell(text, count=1):
        return (
            f'<table:table-cell office:value-type="string" table:number-columns-repeated="{count}">'
            f"<text:p>{text}</text:p></table:table-cell>"
        )

    table = (
        f'<table:table table:name="Quotes"><table:table-row>{"".join(map(cell, HEADER))}</table:table-row>'
        f'<table:table-row table:number-rows-repeated="{rows}">{cell(text, columns)}</table:table-row>'
        "</table:table>"
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content>{table}</office:document-content>",
        }
    )


def parquet_of_many_classes():
    """Every one of 17,576 classes on each of 60 days that are far apart."""
    symbols = pl.DataFrame({"symbol": map("".join, product(ascii_uppercase, repeat=3))})
    days = pl.DataFrame({"date": pl.date_range(date(2013, 2, 1), date(2028, 1, 1), "3mo", eager=True)})
    return parquet(symbols.join(days, how="cross").with_columns(bid=1, ask=2))


def parquet_of_many_widths():
    """Quotes under relief, each of another width."""
    asks = pl.int_range(20_000, 2_020_000) / 10_000
    return parquet(
        pl.select(ask=asks, bid=1, symbol=pl.lit("KYAK"), date=date(2013, 2, 1), phase=pl.lit("opening"))
    )


def parquet_of_a_long_list():
    nulls = pl.select(pl.repeat(None, 60_000_000, dtype=pl.Decimal(38, 0)).implode()).to_series()
    return parquet(_same_rows(1).with_columns(bid=nulls))


def zip_of_many_names():
    """A zip whose directory names its one member five million times, in gzip."""
    archive = zipped({"a": ""})
    start, end = archive.index(b"PK\x01\x02"), archive.index(b"PK\x05\x06")
    size = MB // (end - start) * (end - start) * 230
    closing = struct.pack("<4s4H2LH", b"PK\x05\x06", 0, 0, 1, 1, size, start, 0)
    return streams(archive[:start], archive[start:end], 230, closing)


def fix_mass_quotes():
    """Each entry inherits long values from its set."""
    long = "".join(f"{tag}={'A' * 999}|" for tag in (55, 311, 60, 541, 201, 202, 132, 133))
    message = f"8=FIX.4.4|9=1|35=i|302=1|{long}{'299=1|' * 40_000}10=000|\n"
    return gzip.compress(message.encode() * 20)


def json_chain():
    """Each quote inherits long values from the object above it."""
    above = "".join(f'"{key}": "{"A" * 999}", ' for key in ("symbol", "date", "expiration", "phase", "type"))
    quotes = ", ".join(['{"bid": 1, "ask": 2}'] * 500_000)
    return gzip.compress(f'{{{above}"options": [{quotes}]}}'.encode())


def yaml_aliases():
    levels = "".join(f"n{level}: &n{level} [{f'*n{level - 1}, ' * 9}]\n" for level in range(1, 12))
    return f"format: 1\nn0: &n0 lol\n{levels}".encode()


def pdf():
    """A page whose content unpacks to 1,000 MB."""
    packer = zlib.compressobj()
    content = b"".join(map(packer.compress, times(b" ", 1000 * MB))) + packer.flush()
    objects = [
        b"<< /Type /Catalog /Pages 2 0 R >>",
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        b"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents 4 0 R >>",
        b"<< /Length %d /Filter /FlateDecode >>\nstream\n%b\nendstream" % (len(content), content),
    ]
    body = b"".join(b"%d 0 obj\n%b\nendobj\n" % each for each in enumerate(objects, 1))
    return b"%PDF-1.4\n" + body + b"trailer\n<< /Root 1 0 R >>\n%%EOF\n"


FILES = {
    "parquet, one long text": lambda: parquet(_same_rows(15_000, symbol=pl.repeat(LONG, 15_000))),
    "parquet, a shorter text more often": lambda: parquet(
        _same_rows(500_000, symbol=pl.repeat(LONG[:9000], 500_000))
    ),
    "parquet, compressed pages": lambda: parquet(
        _same_rows(600, symbol=pl.format("{}{}", pl.lit(LONG * 3), pl.int_range(600)))
    ),
    "parquet, many rows": lambda: parquet(
        pl.select(**{name: pl.repeat(True, 100_000_000) for name in HEADER}), row_group_size=10**8
    ),
    "parquet, many columns": lambda: gzip.compress(
        parquet(_same_rows(1, **{f"c{n}": 1 for n in range(20_000)}))
    ),
    "parquet, a long list": parquet_of_a_long_list,
    "parquet, many classes and days": parquet_of_many_classes,
    "parquet, many widths": parquet_of_many_widths,
    "xlsx, one shared text": lambda: shared_text(15_000),
    "xlsx, one shared text less often": lambda: shared_text(900),
    "xlsx, many shared texts": lambda: xlsx([], times("<si><t>a</t></si>", 15_000_000)),
    "xlsx, inline texts": lambda: xlsx(times(_row([LONG]), 1000)),
    "xlsx, a stray cell": lambda: stray_cell(1_000_000, "AM"),
    "xlsx, the last cell": lambda: stray_cell(1_048_576, "XFD"),
    "xlsx, a false dimension": lambda: xlsx([], dimension='<dimension ref="A1:XFD1048576"/>'),
    "xlsx, huge styles": lambda: xlsx([], styles=times('<xf numFmtId="0"/>', 20_000_000)),
    "xlsx, empty cells": lambda: xlsx(times(f"<row>{'<c/>' * 1000}</row>", 60_000)),
    "xls, one shared text": lambda: xls(list(product(range(1, 60_000), [0], [LONG[:32_000]]))),
    "xls, stray cells": lambda: xls([(65_535, 255, 1)], sheets=20),
    "ods, repeated cells": lambda: ods(1_000_000, 90, "a"),
    "ods, one repeated text": lambda: ods(15_000, 1, LONG),
    "zip, blank lines": lambda: zipped({"a.csv": chain([CSV_HEADER], times(b"\n", 300 * MB))}),
    "zip, by bzip2": lambda: zipped({"a.csv": times(b"\n", 300 * MB)}, zipfile.ZIP_BZIP2),
    "zip, many names": zip_of_many_names,
    "gzip, one line": lambda: streams(CSV_HEADER, b"A", 4000),
    "gzip, blank lines": lambda: streams(CSV_HEADER + CSV_ROW, b"\n", 500),
    "gzip, short lines": lambda: streams(CSV_HEADER + CSV_ROW * 1000, b"a\n", 500),
    "gzip, twice": lambda: gzip.compress(streams(CSV_HEADER, CSV_ROW, 4000)),
    "bzip2, one row": lambda: streams(CSV_HEADER, CSV_ROW, 1000, compress=bz2.compress),
    "xz, one row": lambda: streams(CSV_HEADER, CSV_ROW, 1000, compress=lzma.compress),
    "zstd, one row": lambda: streams(CSV_HEADER, CSV_ROW, 1000, compress=zstd_packed),
    "zstd, one line": lambda: streams(CSV_HEADER, b"A", 4000, compress=zstd_packed),
    "json, many values": lambda: streams(b'{"a": [', b"[],", 60, b"[]]}"),
    "json, wide characters": lambda: streams('{"a": "😀\\u0041'.encode(), b"A", 2000, b'"}'),
    "json, columns": lambda: gzip.compress(b'{"symbol": [%b1], "bid": [%b1]}' % ((b"11," * 1_990_000,) * 2)),
    "json, inherited values": json_chain,
    "fix, inherited values": fix_mass_quotes,
    "yaml, aliases": yaml_aliases,
    "yaml, many values": lambda: b"format: [" + b"a," * 499_000 + b"]",
    "pdf, one stream": pdf,
}
# Its one good row is read, since nothing goes by what it claims.
HARMLESS = ["xlsx, a false dimension"]
