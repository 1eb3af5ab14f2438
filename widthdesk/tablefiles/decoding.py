"""Turning text in any encoding, with any line ends, into blocks of whole UTF-8 lines."""

import codecs
import io
import re
from collections.abc import Callable, Iterator

from widthdesk.extras import require_extra
from widthdesk.tablefiles.table import TableError

BLOCK_BYTES = 8 * 2**20
MAX_LINE_BYTES = 2**20

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1251", "cp1250", "cp932", "gb18030", "cp949", "big5"]
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
_LONE_RETURN = re.compile(rb"\r(?!\n)")
_MARKUP = re.compile(rb"\s*(<[!?a-zA-Z]|\[?\s*\{\s*\")")
_REMEDY = "Save it as CSV, xlsx or Parquet."


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """A codec's error handler, which reads stray bytes as cp1252."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("tablefiles.windows", _as_windows)


def text_blocks(read: Callable[[int], bytes], encoding: str | None, notes: list[str]) -> Iterator[bytes]:
    """The text in blocks of whole lines, each ending in a line feed alone."""
    total = min(BLOCK_BYTES, 2**20)  # Blocks start small, for those who want only a sample.
    data = read(total)
    encoding = _wide_encoding(data) or encoding
    decoder = _decoder(encoding) if encoding else None
    if decoder is None:
        _refuse_other_formats(data[:4096])
    code_page = ""
    rest = b""  # The start of a line that the next block ends.
    while data:
        text = decoder.decode(data).encode(errors="replace") if decoder else data
        data = read(min(BLOCK_BYTES, total))
        total += len(data)
        end = _after_last_line(text) if data else len(text)
        if not rest and end == len(text):
            block = text
        elif end or not data:
            block = rest + memoryview(text)[:end]  # Through a view, it is copied only once.
            rest = text[end:]
        else:
            block = b""
            rest += text
        if len(rest) > MAX_LINE_BYTES:
            raise TableError(
                f"A line of the file is longer than the limit of 1 MB, so it is no table. {_REMEDY}"
            )
        if not block.isascii():
            block = block.replace(codecs.BOM_UTF8, b"")
            try:
                block.decode()
            except UnicodeDecodeError:
                if not code_page:
                    code_page = _guess_code_page(block)
                    notes[:] = [_encoding_note(code_page)]
                block = block.decode(code_page, "tablefiles.windows").encode()
        if block:
            yield _with_line_feeds(block if data else block.rstrip(b"\x1a"))


def text_chunks(read: Callable[[int], bytes], encoding: str | None) -> Iterator[str]:
    """The text in pieces that may end anywhere, for formats whose lines can be of any length."""
    data = read(2**20)
    encoding = _wide_encoding(data) or encoding
    decoder = _decoder(encoding) if encoding else codecs.getincrementaldecoder("utf-8")("tablefiles.windows")
    with_line_feeds = io.IncrementalNewlineDecoder(decoder, translate=True)
    while data:
        following = read(2**20)
        text = with_line_feeds.decode(data, final=not following)
        yield text.replace("\ufeff", "").replace("\x00", "").replace("\x1a", "")
        data = following


def _after_last_line(text: bytes) -> int:
    """The index just past the last line end.

    A carriage return at the very end doesn't count, since its line feed may be in the next block.
    """
    feed = text.rfind(b"\n")
    return max(feed, text.rfind(b"\r", feed + 1, -2)) + 1


def _with_line_feeds(block: bytes) -> bytes:
    if b"\x00" in block:
        block = block.replace(b"\x00", b"")
    if b"\r" in block:
        if _LONE_RETURN.search(block):  # Old Macs end lines so; Windows programs sometimes write it twice.
            block = block.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        else:
            block = block.replace(b"\r", b"")  # Several times quicker than replacing pairs.
    return block if block.endswith(b"\n") else block + b"\n"


def _decoder(encoding: str) -> codecs.IncrementalDecoder:
    try:
        b"\n".decode(encoding, "replace")  # Refuses the codecs that are not for text.
        return codecs.getincrementaldecoder(encoding)("replace")
    except (LookupError, ValueError):
        raise TableError(f"{encoding!r} is not an encoding. Try utf-8, utf-16 or cp1252.") from None


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if a byte order mark or the pattern of zeros shows it."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2], data[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros) and not letters.count(0):
            return encoding
    return None


def _refuse_other_formats(head: bytes) -> None:
    if head.startswith(b"%PDF"):
        raise TableError(f"The file is a PDF, not a table. {_REMEDY}")
    if head[257:262] == b"ustar":
        raise TableError("The file is a tar archive. Unpack it, or pack the table with zip or gzip.")
    if len(_CONTROL.findall(head)) > 2 + len(head) // 50 or head.startswith(b"\x89PNG"):
        raise TableError(f"The file is not text, a workbook or Parquet. {_REMEDY}")
    if _MARKUP.match(head) and not re.match(rb"<\w+>[,;\t]", head):
        raise TableError(f"The file is a web page, XML or JSON, not a table. {_REMEDY}")


def _guess_code_page(block: bytes) -> str:
    runs = re.findall(rb"[\x80-\xff]+", block)[:2000]
    if 2 * sum(run.decode(errors="ignore").encode() == run for run in runs) >= len(runs):
        return "utf-8"  # With a few stray bytes.
    if sum(map(len, runs)) < 1.5 * len(runs):
        return "cp1252"  # Accents among ASCII letters; a detector has too little to go on.
    require_extra("files")
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff ]*", block)[:2000])
    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _encoding_note(code_page: str) -> str:
    if code_page == "utf-8":
        return "A few bytes of the file are not UTF-8, and were read as cp1252."
    return f"The file is not UTF-8, and was read as {code_page}. If names look wrong, give its encoding."
