"""Finds the original in the text of a mail that forwards or quotes it."""

import re
from dataclasses import dataclass
from datetime import datetime, time
from itertools import takewhile
from zoneinfo import ZoneInfo

from widthdesk.exceptions import BadValue
from widthdesk.importing.grammar import DATE, read_date
from widthdesk.mail.limits import FIRST_YEAR
from widthdesk.mail.privacy import ADDRESS

# Where a forward's date names no zone, and where a notice's day is reckoned.
NEW_YORK = ZoneInfo("America/New_York")

_PREFIXES = re.compile(
    r"(?i)(?:\s*+(?:(?:fwd?|re|wg|aw|tr|rv)\s?:"
    r"|\[(?:ext|external|spam|caution)[\w ]{0,20}\]:?|\*{0,3}external\*{0,3}:))*+"
)
_FORWARD_PREFIX = re.compile(r"(?i)\b(?:fwd?|wg|tr|rv)\s?:")
_MARKER = re.compile(
    r"(?i)-{2,} ?(?:forwarded|original|weitergeleitete|ursprüngliche|message) [\w' ]{1,60}-{2,}"
    r"|begin forwarded message:|_{10,}"
)
_ATTRIBUTION = re.compile(r"On (?P<date>.{6,200}) wrote:")
_FIELDS = {
    **dict.fromkeys(("from", "von", "de"), "from"),
    **dict.fromkeys(("sent", "date", "gesendet", "datum", "envoyé", "enviado", "fecha"), "date"),
    **dict.fromkeys(("subject", "betreff", "objet", "asunto"), "subject"),
    **dict.fromkeys(("to", "cc", "bcc", "reply-to", "an", "à", "para"), "to"),
    **dict.fromkeys(("importance", "attachments", "organization"), "other"),
}
_FIELD = re.compile(rf"(?i)\*{{0,2}}({'|'.join(_FIELDS)})\s?:\*{{0,2}}\s*(.*)")
_SIGNATURE = "--"
_LONGEST_BLOCK = 60
# A mail program breaks no line that is shorter.
_WRAPPED = 55
_DAY_FIRST = re.compile(r"\b(\d\d?)\.? ([A-Z][a-z]{2,8})\.?,? (\d{4})")
_TIME = re.compile(r"(?i)\b([01]?\d|2[0-3]):([0-5]\d)(?::\d\d)?\s?([ap]m)?")


@dataclass(frozen=True)
class Forward:
    """A mail within another's text. `note` is what the forwarder wrote around it."""

    note: str
    text: str
    subject: str = ""
    sender: str = ""
    sent: datetime | None = None
    has_headers: bool = True


def bare_subject(subject: str) -> str:
    """A subject without marks such as “Fw:” and “[EXTERNAL]”."""
    return _PREFIXES.sub("", subject, count=1).strip()


def says_forwarded(subject: str) -> bool:
    return bool(_FORWARD_PREFIX.search(subject.removesuffix(bare_subject(subject))))


def find_forward(text: str) -> Forward | None:
    """The outermost mail that the text forwards or quotes, if there is one."""
    lines = text.split("\n")
    has_quotation = _is_quotation(lines)
    for index, line in enumerate(lines):
        if has_quotation and line.startswith(">"):
            return _quoted(lines[:index], lines[index:])
        forward = _at_headers(lines, index) or _at_attribution(lines, index)
        if forward:
            return forward
    return None


def _is_quotation(lines: list[str]) -> bool:
    """Whether the lines with `>` are a quoted mail. It can also be a bullet, or mean “more than”."""
    marked = [line for line in lines if line.startswith(">")]
    if any(_FIELD.match(line.lstrip("> ")) for line in marked):
        return True
    if all(re.match(r">=? ?\$?\d", line) for line in marked):
        return False
    return 2 * sum(map(len, marked)) > sum(map(len, lines))


def _quoted(before: list[str], rest: list[str]) -> Forward:
    """The lines that are marked with `>`. All others are the forwarder's."""
    note = before + [line for line in rest if not line.startswith(">")]
    text = "\n".join(line[1:].removeprefix(" ") for line in rest if line.startswith(">"))
    return Forward(_note(note), text, has_headers=False)


def _at_attribution(lines: list[str], index: int) -> Forward | None:
    """The mail that follows a line like “On Monday, A wrote:”, which may be broken in two."""
    if not lines[index].startswith("On "):
        return None
    for end in (index + 1, index + 2):
        found = _ATTRIBUTION.fullmatch(" ".join(lines[index:end]).strip())
        if found:
            inner = _unquoted(lines[:index], lines[end:])
            return Forward(inner.note, inner.text, "", _address(found["date"]), printed_moment(found["date"]))
    return None


def _at_headers(lines: list[str], start: int) -> Forward | None:
    """The mail whose block of headers begins at this line."""
    if not _FIELD.match(lines[start].strip()) or (start and _FIELD.match(lines[start - 1].strip())):
        return None
    fields, end = _read_block(lines, start)
    earlier = [line.strip() for line in lines[max(start - 3, 0) : start] if line.strip()]
    is_marked = bool(earlier and _MARKER.fullmatch(earlier[-1]) and not earlier[-1].startswith("_"))
    sender = fields.get("from", "")
    # A notice's own heading has the same labels, but no address, and never says “Sent”.
    says_sent = any(line.lstrip("* ").lower().startswith("sent:") for line in lines[start:end])
    if not (sender and len(fields) > 1 and (is_marked or says_sent or _address(sender))):
        return None
    inner = _unquoted(lines[:start], lines[end:])
    subject = bare_subject(fields.get("subject", ""))
    return Forward(inner.note, inner.text, subject, _address(sender), printed_moment(fields.get("date", "")))


def _unquoted(before: list[str], rest: list[str]) -> Forward:
    first = next((line for line in rest if line.strip()), "")
    if first.startswith(">"):
        return _quoted(before, rest)
    end = next((index for index, line in enumerate(rest) if line.rstrip() == _SIGNATURE), len(rest))
    return Forward(_note(before + rest[end:]), "\n".join(rest[:end]))


def _read_block(lines: list[str], start: int) -> tuple[dict[str, str], int]:
    """A block's headers, and the index of the line after it."""
    block = [line.strip() for line in takewhile(str.strip, lines[start : start + _LONGEST_BLOCK])]
    fields: dict[str, str] = {}
    name = ""
    for index, line in enumerate(block):
        found = _FIELD.match(line)
        if found and _FIELDS[found[1].lower()] not in fields.keys() - {"to", "other"}:
            name = _FIELDS[found[1].lower()]
            fields[name] = found[2]
        elif not found and _continues(name, block[index - 1], block[index:]):
            fields[name] += f" {line}"
        else:
            return fields, start + index
    return fields, start + len(block)


def _continues(name: str, previous: str, rest: list[str]) -> bool:
    """Whether the first of a block's remaining lines is part of the header above it."""
    if name == "subject":
        return _WRAPPED <= len(previous) <= 80 and len(rest[0]) <= 80
    return previous.endswith((",", ";", "<")) or rest[0].endswith(">") or any(map(_FIELD.match, rest))


def _note(lines: list[str]) -> str:
    return "\n".join(line for line in lines if not _MARKER.fullmatch(line.strip())).strip()


def _address(text: str) -> str:
    found = ADDRESS.findall(text)
    return found[-1].lower() if found else ""


def printed_moment(text: str) -> datetime | None:
    """Reads a date as mail programs print it. One that could be read in two ways is not read."""
    text = _DAY_FIRST.sub(r"\2 \1, \3", " ".join(text.split()))
    found = re.search(DATE, text, re.IGNORECASE)
    if not found:
        return None
    try:
        day = read_date(found[0], None)
    except BadValue:
        return None
    if day.year < FIRST_YEAR:
        return None
    clock = _TIME.search(text)
    # Where the month comes first, the clock has twelve hours.
    if "/" in found[0] and day.month != day.day <= 12 and not (clock and clock[3]):
        return None
    if not clock:
        return datetime.combine(day, time(12), NEW_YORK)
    hour = int(clock[1])
    if clock[3]:
        hour = hour % 12 + (12 if clock[3].lower() == "pm" else 0)
    return datetime.combine(day, time(hour, int(clock[2])), NEW_YORK)
