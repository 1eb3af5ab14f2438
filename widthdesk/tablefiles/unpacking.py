"""Getting at the table inside zip, gzip, bzip2, xz and zstd files. Content decides, never the file's name."""

import bz2
import gzip
import io
import lzma
import os
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import IO, Any, Literal

from widthdesk.extras import naming_extra
from widthdesk.tablefiles.table import SeveralParts, TableError, TooLarge

Format = Literal["text", "workbook", "parquet"]

MAX_LAYERS = 3
PARQUET_START = b"PAR1"
_USUAL_PACKING = 25
_DIRECTORY_BYTES = 2**18
_GZIP = b"\x1f\x8b"
# A frame, or one of the frames that a reader skips, with which pzstd starts.
_ZSTD = (b"\x28\xb5\x2f\xfd", *(bytes([first]) + b"\x2a\x4d\x18" for first in range(0x50, 0x60)))


def _open_zstd(file: IO[bytes]) -> Any:
    with naming_extra("files"):
        from widthdesk.tablefiles.zstd_stream import ZstdStream

    return ZstdStream(file)


_STREAMS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    _GZIP: gzip.open,
    # The level, and then the mark of a first block or of none: a heading could start with BZh1 too.
    **{b"BZh%d%b" % (level, mark): bz2.open for level in range(1, 10) for mark in (b"1AY&", b"\x17rE8")},
    b"\xfd7zXZ": lzma.open,
    **dict.fromkeys(_ZSTD, _open_zstd),
}
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_FORMATS: dict[bytes, Format] = {PARQUET_START: "parquet", b"\xd0\xcf\x11\xe0": "workbook"}
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_DOCUMENTS = {".pdf", ".md", ".htm", ".html", ".doc", ".docx", ".rtf", ".png", ".jpg", ".json", ".xml"}


@contextmanager
def reporting_damage() -> Iterator[None]:
    """Turns the errors of a damaged or unsupported archive into a TableError."""
    try:
        yield
    except (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, UnicodeError) as error:
        raise TableError(f"The file is damaged or cut short ({error}). Download or pack it again.") from error
    except NotImplementedError as error:
        raise TableError(f"The archive can't be unpacked ({error}). Pack it as an ordinary zip.") from error


@dataclass
class Content:
    """The innermost file, read under the cap on its size."""

    stream: IO[bytes]
    format: Format
    limit: int | None
    part: str | None  # The choice of part, unless an archive has used it up.
    bytes_read: int = 0

    def read(self, size: int) -> bytes:
        with reporting_damage():
            data = self.stream.read(size)
        self.bytes_read += len(data)
        if self.limit is not None and self.bytes_read > self.limit:
            raise TooLarge(self.limit)
        return data

    def read_lines(self, size: int) -> bytes:
        """Reads `size` bytes and, if the file is not packed, on to the end of a line. That spares a copy."""
        if isinstance(getattr(self.stream, "raw", None), io.FileIO):
            with reporting_damage():
                start = self.stream.tell()
                self.stream.seek(start + size)
                size += len(self.stream.readline(4096))
                self.stream.seek(start)
        return self.read(size)

    def rewind(self) -> None:
        self.stream.seek(0)
        self.bytes_read = 0


def unpack(file: IO[bytes], stack: ExitStack, limit: int | None, part: str | None) -> Content:
    """Opens each layer of compression or archive, down to the table's own file. `stack` closes them."""
    stream = file
    for _ in range(MAX_LAYERS + 1):
        with reporting_damage():
            magic = stream.read(8)
            stream.seek(0)
            opener = _decompressor(magic)
            if opener:
                stream = stack.enter_context(opener(stream))
                continue
            if not magic.startswith((*_ZIP, *_FORMATS)):
                text = Content(stream, "text", limit, part)
                if stream is not file and limit is not None:
                    _look_ahead(text, file)
                return text
            if stream is not file:
                stream = spool(Content(stream, "text", limit, part), stack)
            if not magic.startswith(_ZIP):
                return Content(stream, _FORMATS[magic[:4]], limit, part)
            archive = stack.enter_context(zipfile.ZipFile(stream))
            if _WORKBOOK_PARTS & set(archive.namelist()):
                return Content(stream, "workbook", limit, part)
            member = _choose_member(archive, part)
            if limit is not None and member.file_size > limit:
                raise TooLarge(limit)
            if member.filename == part:
                part = None
            stream = stack.enter_context(archive.open(member))
    raise TableError(f"The file is packed more than {MAX_LAYERS} times over. Unpack it first.")


def _look_ahead(text: Content, file: IO[bytes]) -> None:
    """Unpacks text for as long as it is packed unusually well, to meet its limit before any is parsed."""
    # A line with no end meets a limit of its own sooner.
    while b"\n" in text.read(4 * 2**20) and text.bytes_read > _USUAL_PACKING * file.tell():
        pass
    text.rewind()


def is_binary(head: bytes) -> bool:
    """Whether a file that starts so is compressed, an archive, a workbook or Parquet."""
    return head.startswith((*_STREAMS, *_ZIP, *_FORMATS))


def _decompressor(magic: bytes) -> Callable[[IO[bytes]], Any] | None:
    """The function that opens a compressed stream with these first bytes."""
    for start, opener in _STREAMS.items():
        if magic.startswith(start):
            return opener
    return None


def unpacked_head(file: IO[bytes], size: int) -> bytes:
    """A file's first bytes: those inside it, if it is gzip, zstd or an ordinary zip of one file.

    No other packing is opened, since only these are sure to unpack in little memory.
    """
    members = _listed_members(file)
    with reporting_damage():
        head = file.read(size)
        file.seek(0)
        opener = _decompressor(head)
        if opener and head.startswith((_GZIP, *_ZSTD)):
            with opener(file) as inner:
                return inner.read(size)
        if len(members) == 1 and members[0].compress_type == zipfile.ZIP_DEFLATED:
            with zipfile.ZipFile(file) as archive, archive.open(_choose_member(archive, None)) as member:
                return member.read(size)
    return head


def declared_size(file: Any) -> int:
    """What a zip file says that it unpacks to. It may understate, so reading is capped too."""
    return max((member.file_size for member in _listed_members(file)), default=0)


def _listed_members(file: IO[bytes]) -> list[zipfile.ZipInfo]:
    """A zip file's members. Gives none if its directory is long, and so could take any amount of memory."""
    members = []
    file.seek(0)
    with suppress(OSError, ValueError, zipfile.BadZipFile, NotImplementedError):
        if file.read(4).startswith(_ZIP):
            # The directory is at the end.
            file.seek(max(file.seek(0, os.SEEK_END) - _DIRECTORY_BYTES, 0))
            members = zipfile.ZipFile(io.BytesIO(file.read())).infolist()
    file.seek(0)
    return members


def spool(content: Content, stack: ExitStack) -> IO[bytes]:
    """Copies the content to a temporary file, for pipes and for formats that are read from their end."""
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    while data := content.read(2**20):
        copy.write(data)
    copy.seek(0)
    return copy


def _choose_member(archive: zipfile.ZipFile, part: str | None) -> zipfile.ZipInfo:
    """The archive's file that holds the table: the one named `part`, or else the only likely one."""
    files = [member for member in archive.infolist() if not member.is_dir() and not _is_system_file(member)]
    tables = [member for member in files if member.filename == part]
    tables = tables or [member for member in files if not _is_document(member)]
    # Beside a table, JSON is likely to describe it.
    tables = tables or [member for member in files if member.filename.lower().endswith(".json")] or files
    if not tables:
        raise TableError("The archive holds no file. Pack it again.")
    if len(tables) > 1:
        raise SeveralParts("The archive holds several files; choose one", [m.filename for m in tables])
    if tables[0].flag_bits & 1:
        raise TableError("The archive has a password. Unpack it, and send the file itself.")
    return tables[0]


def _is_system_file(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename)
    return "__MACOSX" in path.parts or path.name.startswith(".") or path.name.lower() == "thumbs.db"


def _is_document(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename.lower())
    return path.suffix in _DOCUMENTS or path.stem in ("readme", "license", "licence", "disclaimer")
