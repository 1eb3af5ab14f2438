"""Parses a mail within the limits, and decodes its headers and its text."""

import codecs
import io
import quopri
import re
from contextlib import suppress
from datetime import UTC, datetime
from email.errors import HeaderParseError
from email.header import decode_header
from email.message import Message
from email.parser import BytesParser
from email.policy import Compat32
from email.utils import collapse_rfc2231_value, getaddresses, parsedate_to_datetime
from functools import partial
from typing import Any

from widthdesk.mail.limits import FIRST_YEAR, LONGEST_HEADER, Allowance, check_mail_size
from widthdesk.mail.privacy import ADDRESS
from widthdesk.tablefiles import TableError
from widthdesk.tablefiles.decoding import text_chunks

_ENCODED_WORDS = re.compile(r"(?:=\?[^?\s]++\?[bBqQ]\?[^?]*+\?=(?:\s++(?==\?))?)+")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f\ud800-\udfff\u202a-\u202e\u2066-\u2069]")
# Mail programs put these labels on UTF-8 and on Windows' code page alike.
_UNRELIABLE_CHARSETS = ("ascii", "iso8859-1", "cp1252", "utf-8", "utf-8-sig")
_SEVEN_BIT_CHARSETS = ("iso2022", "utf-7")


class _Policy(Compat32):
    """Leaves headers as they came. The newer policies take far longer over them, and can fail on bad ones."""

    def header_fetch_parse(self, name: str, value: str) -> str:
        return value[:LONGEST_HEADER]


_POLICY = _Policy()


class _Part(Message):
    """Counts its parts as the parser finds them."""

    def __init__(self, allowance: Allowance, root_depth: int, policy: Compat32 = _POLICY) -> None:
        super().__init__(policy)
        self.allowance = allowance
        self.depth = self.root_depth = root_depth

    def attach(self, payload: Any) -> None:
        payload.depth = self.depth + 1
        self.allowance.add_part(payload.depth)
        super().attach(payload)


def tidy(content: bytes) -> bytes:
    """A mail as it was before an editor saved it: in bytes, with nothing before it, and with line feeds."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = content.decode("utf-16", "replace").encode()
    content = content.removeprefix(codecs.BOM_UTF8).lstrip()
    return content if b"\n" in content else content.replace(b"\r", b"\n")


def parse(content: bytes, allowance: Allowance, outer_depth: int = 0) -> Message:
    """Parses a mail. Raises BadInput as soon as it is seen to be past a limit."""
    check_mail_size(len(content))
    allowance.add_lines(content)
    return BytesParser(partial(_Part, allowance, outer_depth), policy=_POLICY).parsebytes(tidy(content))


def parse_within(part: Any, content: bytes, allowance: Allowance) -> Message:
    """Parses a mail that a part holds as a file."""
    # A file that is the whole body of a mail is not yet within anything.
    depth = max(part.depth, part.root_depth + 1)
    allowance.add_part(depth)
    return parse(content, allowance, depth)


def parse_headers(content: bytes) -> Message:
    """Parses only the headers, of a mail of any size."""
    head = re.split(rb"\n\r?\n", tidy(content[: 2**18]), maxsplit=1)[0]
    return BytesParser(policy=_POLICY).parsebytes(head, headersonly=True)


def decode(content: bytes, charset: str | None) -> str:
    """Decodes text whose label may be wrong or missing, and drops control characters."""
    try:
        text = "".join(text_chunks(io.BytesIO(content).read, _believed(content, charset or "")))
    except (TableError, UnicodeError):
        text = "".join(text_chunks(io.BytesIO(content).read, None))
    return _CONTROL.sub("", re.sub("[\v\f\x85\u2028\u2029]", "\n", text))


def _believed(content: bytes, charset: str) -> str | None:
    """The label, if it is needed and may be right. With none, the bytes decide."""
    try:
        name = codecs.lookup(charset).name
    except (LookupError, ValueError):
        return None
    if name in _UNRELIABLE_CHARSETS or name.startswith(("utf-16", "utf-32")):
        return name if name.startswith("utf-") and b"\0" in content else None
    is_utf8 = content.decode(errors="ignore").encode() == content
    return None if is_utf8 and not name.startswith(_SEVEN_BIT_CHARSETS) else name


def header(message: Message, name: str) -> str:
    """The topmost header of that name, decoded and on one line."""
    return _decode_header(message.get(name, ""))


def _decode_header(value: str) -> str:
    if value.isascii() and value.isprintable() and "=?" not in value:
        return " ".join(value.split())
    text = " ".join(decode(value.encode(errors="surrogateescape"), None).split())
    return " ".join(_ENCODED_WORDS.sub(_decode_words, text).split())


def _decode_words(words: re.Match[str]) -> str:
    try:
        pieces = decode_header(words[0])
    except HeaderParseError:
        return words[0]
    return "".join(decode(each, charset) if isinstance(each, bytes) else each for each, charset in pieces)


def parameter(part: Message, name: str) -> str:
    """A parameter of a part's type, in lower case, or ""."""
    with suppress(ValueError, TypeError):  # Raised for malformed parameters.
        return collapse_rfc2231_value(part.get_param(name, "")).lower()
    return ""


def content_of(part: Message) -> bytes:
    """A part's bytes, out of their transfer encoding."""
    encoding = _transfer_encoding(part)
    is_quoted = encoding == "quoted-printable"
    if encoding:
        # The library knows no encoding that has a space or a comment after it.
        part.replace_header("Content-Transfer-Encoding", "8bit" if is_quoted else encoding)
    content = part.get_payload(decode=True)
    if not isinstance(content, bytes):
        return b""
    # Nor does it allow for the spaces that a server may add after a soft line break (RFC 2045).
    return quopri.decodestring(re.sub(rb"=[ \t]++(?=\r?\n)", b"=", content)) if is_quoted else content


def enclosed_message(part: Message, parsed: Message, allowance: Allowance) -> Message:
    """The mail in a part. Some programs encode it, which the standard forbids and the parser ignores."""
    if _transfer_encoding(part) != "base64" or parsed.keys():
        return parsed
    parsed["Content-Transfer-Encoding"] = "base64"
    return parse_within(parsed, content_of(parsed), allowance)


def _transfer_encoding(part: Message) -> str:
    return re.split(r"[ ;(]", header(part, "Content-Transfer-Encoding").lower())[0]


def file_name(part: Message) -> str:
    """A part's file name without any folder, or ""."""
    with suppress(ValueError, TypeError):
        name = part.get_param("filename", "", "content-disposition") or part.get_param("name", "")
        return re.split(r"[/\\]", _decode_header(collapse_rfc2231_value(name)))[-1][-200:]
    return ""


def sender(message: Message) -> str:
    """The address in `From`, in lower case, or "" unless there is exactly one.

    The header is not decoded first, so that a display name can't pass for an address.
    """
    values = message.get_all("From", [])
    if len(values) != 1 or values[0].count("(") > 20 or values[0].count(":") > 20:
        return ""
    addresses = {address.lower() for _, address in getaddresses(values) if "@" in address}
    address = addresses.pop() if len(addresses) == 1 else ""
    return address if ADDRESS.fullmatch(address) else ""


def sent_at(message: Message) -> datetime | None:
    try:
        moment = parsedate_to_datetime(header(message, "Date"))
    except (ValueError, OverflowError):
        return None
    if not FIRST_YEAR <= moment.year < 2200:
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


def unflow(text: str, deletes_space: bool) -> str:
    """Joins the lines that format=flowed broke (RFC 3676)."""
    pieces = []
    flowing_quote = None
    for line in text.split("\n"):
        words = line.lstrip(">")
        quote = line[: len(line) - len(words)]
        words = words.removeprefix(" ")
        if quote != flowing_quote:
            pieces.append(f"\n{quote} " if quote else "\n")
        is_flowed = words.endswith(" ") and words != "-- "
        pieces.append(words[:-1] if is_flowed and deletes_space else words)
        flowing_quote = quote if is_flowed else None
    return "".join(pieces)[1:]
