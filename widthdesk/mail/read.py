"""Reads a mail or a saved web page into its text and its attachments."""

import io
import re
from dataclasses import dataclass, field
from datetime import date, datetime
from email import errors
from email.message import Message
from typing import NamedTuple

from widthdesk.importing.grammar import one_line
from widthdesk.importing.result import shorten_quote
from widthdesk.mail import mbox, mime
from widthdesk.mail.authenticity import sender_check, server_results
from widthdesk.mail.forwards import NEW_YORK, bare_subject, find_forward, printed_moment, says_forwarded
from widthdesk.mail.html_text import PageText, html_to_text
from widthdesk.mail.limits import MAX_DEPTH, TOO_DEEP, Allowance, check_mail_size, past_limit
from widthdesk.mail.notes import figures, may_change
from widthdesk.mail.privacy import without_personal_parts

_HEADER_LINES = re.compile(rb"(?:From [^\n]*+\n)?(?:[!-9;-~]++:[^\n]*+\n(?:[ \t][^\n]*+\n)*+)++")
# A notice's own heading can have To, From, Date and Subject, but none of these.
_ONLY_IN_MAIL = re.compile(
    rb"(?im)^(?:(?:message-id|mime-version|received|return-path|content-type):"
    rb"|from:[^\n]*(?:\n[ \t][^\n]*)?@)"
)
_HTML = re.compile(
    r"(?i)\s*+(?:<\?xml[^>]*+>\s*+)?"
    r"<(?:!doctype html|!--|(?:html|head|body|meta|title|div|table|p|h1|main|article)[\s>])"
)
_META_CHARSET = re.compile(rb"(?i)<meta[^<>]{0,200}?charset=[\"']?([\w-]{1,40})")
_DAMAGED = "It is damaged or cut off, so some of it may be missing."
_DEFECTS = (
    errors.MultipartInvariantViolationDefect,
    errors.CloseBoundaryNotFoundDefect,
    errors.InvalidBase64LengthDefect,
    errors.InvalidBase64PaddingDefect,
)
_LARGEST_LOGO = 30 * 2**10
_NEVER_A_NOTICE = re.compile(r".*-signature|text/(?:x-)?(?:vcard|calendar|css|amp-html|watch-html)")
_STRUCK_LETTERS = re.compile("(?:.[\u0335-\u0338])+")


class Attachment(NamedTuple):
    name: str
    content: bytes


@dataclass
class Mail:
    """What a mail or a page says. Only `source`, `doubts` and `remarks` are fit to be made public."""

    # The original's, if it was forwarded, as are `sent` and `text`.
    subject: str = ""
    sent: datetime | None = None
    text: str = ""
    # Who sent this very mail, and what the receiving server said of that.
    sender: str = ""
    authenticity: str = ""
    # Whom a forwarder names as the original's sender. Nothing vouches for it.
    forwarded_from: str = ""
    attachments: list[Attachment] = field(default_factory=list)
    # Mails that are attached, where there are several. A single one is read in this one's place.
    enclosed: list["Mail"] = field(default_factory=list)
    has_pictures: bool = False
    has_links: bool = False
    # What is not in `text` but counts in sorting: hidden and struck-out words, and a forwarder's note.
    left_out: str = ""
    # Why a clerk must compare the result with the mail, if it bears on a width.
    doubts: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    @property
    def source(self) -> str:
        """The subject and the text, without addresses or personal links."""
        if one_line(self.text).startswith(self.subject):
            return without_personal_parts(self.text)
        return without_personal_parts(f"{self.subject}\n{self.text}")

    @property
    def sender_check(self) -> str:
        """What `authenticity` comes to: "passed", "failed", or "" if it settles nothing."""
        return sender_check(self.authenticity, self.sender)

    @property
    def is_damaged(self) -> bool:
        return _DAMAGED in self.doubts

    @property
    def day(self) -> date | None:
        """The day in New York on which it was sent."""
        return self.sent.astimezone(NEW_YORK).date() if self.sent else None


def is_mail(content: bytes) -> bool:
    """Whether a file begins with a mail's headers."""
    head = _HEADER_LINES.match(mime.tidy(content[: 2**16]) + b"\n")
    return bool(head and _ONLY_IN_MAIL.search(head[0]))


def is_page(content: bytes) -> bool:
    """Whether a file is HTML."""
    return bool(_HTML.match(mime.decode(content[:1024], None)))


def read_page(content: bytes) -> Mail:
    """Reads a saved web page. Raises BadInput past the limits."""
    Allowance().add_text(content)
    page = html_to_text(mime.decode(content, _meta_charset(content)))
    mail = Mail(subject=page.title)
    # The rest of a page is its site's frame, unless a figure is there.
    if page.main and figures(page.main) == figures(page.text):
        page.text = page.main
    _add_html(mail, page)
    return mail


def read_envelope(content: bytes) -> Mail:
    """Reads only the headers, as for a mail that is refused. It takes any bytes."""
    return _envelope(mime.parse_headers(content))


def read_mail(content: bytes) -> Mail:
    """Reads a mail. Raises BadInput past the limits."""
    check_mail_size(len(content))
    allowance = Allowance()
    if not mbox.is_mbox(content):
        return _read(mime.parse(content, allowance), allowance)
    # Before it is split, so that the excess is refused quickly.
    Allowance().add_lines(content)
    mails = []
    for piece in mbox.split_file(io.BytesIO(content)):
        allowance.add_part(depth=1)
        mails.append(_read(mime.parse(mbox.unwrap(piece), allowance), allowance))
    return mails[0] if len(mails) == 1 else Mail(enclosed=mails)


def _envelope(message: Message) -> Mail:
    return Mail(
        subject=bare_subject(mime.header(message, "Subject")),
        sent=_sent_at(message),
        sender=mime.sender(message),
        authenticity=server_results(message),
    )


def _sent_at(message: Message) -> datetime | None:
    # A browser saves a whole page in a mail's format, with the date on which it was saved.
    if "<Saved by" in message.get("From", ""):
        return None
    # A mail that was saved as text has its date as the program showed it.
    return mime.sent_at(message) or printed_moment(
        mime.header(message, "Sent") or mime.header(message, "Date")
    )


def _read(message: Message, allowance: Allowance) -> Mail:
    mail = _envelope(message)
    _add_part(mail, message, allowance)
    if any(isinstance(defect, _DEFECTS) for part in message.walk() for defect in part.defects):
        mail.doubts.append(_DAMAGED)
    for inner in mail.enclosed:
        _take_envelope(inner, mail)
    if len(mail.enclosed) == 1:
        inner = mail.enclosed[0]
        inner.attachments += mail.attachments
        inner.doubts += mail.doubts
        _leave_out_note(inner, f"{mail.subject}\n\n{mail.text}\n\n{mail.left_out}")
        return inner
    is_forward = says_forwarded(mime.header(message, "Subject"))
    has_headers = _unwrap(mail, is_reply=not is_forward)
    if is_forward and not (has_headers or mail.enclosed):
        mail.remarks.append("It was forwarded without the original's headers, so its date is the forward's.")
    return mail


def _take_envelope(inner: Mail, outer: Mail) -> None:
    """Gives an attached mail the sender who can be checked: anyone can write the headers of an attachment."""
    inner.forwarded_from = inner.forwarded_from or inner.sender
    inner.sender = outer.sender
    inner.authenticity = outer.authenticity
    for each in inner.enclosed:
        _take_envelope(each, outer)


def _add_part(mail: Mail, part: Message, allowance: Allowance) -> None:
    """Adds a part to the mail's text, to its attachments or to its enclosed mails."""
    kind = part.get_content_type()
    payload = part.get_payload() if part.is_multipart() else None
    children = [each for each in payload or [] if isinstance(each, Message)]
    if kind == "multipart/alternative" and children:
        _add_alternatives(mail, children, allowance)
    elif kind in ("message/rfc822", "message/global") and children:
        mail.enclosed.append(_read(mime.enclosed_message(part, children[0], allowance), allowance))
    elif children:
        for child in children:
            _add_part(mail, child, allowance)
    elif not _NEVER_A_NOTICE.fullmatch(kind):
        _add_content(mail, part, allowance)


def _add_content(mail: Mail, part: Message, allowance: Allowance) -> None:
    kind = part.get_content_type()
    content = mime.content_of(part)
    name = mime.file_name(part)
    is_attached = part.get_content_disposition() == "attachment"
    is_large = len(content) > _LARGEST_LOGO
    if kind.startswith("image/") and not (is_attached and (is_large or "Content-ID" not in part)):
        mail.has_pictures = True
        if is_large:
            mail.remarks.append("It has a picture, which was not read.")
    elif name or is_attached or not (kind in ("text/plain", "text/html") or kind.startswith("multipart/")):
        if is_mail(content):
            mail.enclosed.append(_read(mime.parse_within(part, content, allowance), allowance))
        elif content:
            mail.attachments.append(Attachment(name or "attachment", content))
    else:
        allowance.add_text(content)
        _add_body(mail, part, content)


def _add_body(mail: Mail, part: Message, content: bytes) -> None:
    charset = mime.parameter(part, "charset")
    if part.get_content_type() == "text/html" or is_page(content):
        _add_html(mail, html_to_text(mime.decode(content, charset or _meta_charset(content))))
        return
    text = mime.decode(content, charset)
    if mime.parameter(part, "format") == "flowed":
        text = mime.unflow(text, deletes_space=mime.parameter(part, "delsp") == "yes")
    _add_text(mail, text)


def _add_alternatives(mail: Mail, parts: list[Message], allowance: Allowance) -> None:
    """Takes the version that a mail program shows, the last. Only HTML tells what is struck out."""
    versions = []
    for part in sorted(parts, key=lambda part: part.get_content_type() != "text/plain"):
        version = Mail()
        _add_part(version, part, allowance)
        mail.attachments += version.attachments
        mail.enclosed += version.enclosed
        mail.has_pictures |= version.has_pictures
        mail.has_links |= version.has_links
        mail.remarks += version.remarks
        if version.text or version.left_out:
            versions.append(version)
    if not versions:
        return
    shown = versions.pop()
    _add_text(mail, shown.text)
    mail.doubts += shown.doubts
    mail.left_out += shown.left_out
    for other in versions:
        if other.text.split() != shown.text.split():
            mail.left_out += f"\n{other.text}"
        missing = sorted(figures(other.text) - figures(f"{shown.text} {shown.left_out}"))
        if missing:
            mail.doubts.append(
                f"The mail's plain text has {missing[0]}, but its HTML, which was read, doesn't."
            )


def _add_text(mail: Mail, text: str) -> None:
    struck = " ".join(_STRUCK_LETTERS.findall(text))
    if struck:
        _leave_out_struck(mail, re.sub("[\u0335-\u0338]", "", struck))
        text = re.sub(f" ?{_STRUCK_LETTERS.pattern}", "", text)
    mail.text = f"{mail.text}\n\n{text}".strip("\n")


def _leave_out_struck(mail: Mail, struck: str) -> None:
    mail.left_out += f"\n{struck}"
    mail.doubts.append(f"Text that is struck out was left out: {_quoted(struck)}. Check the result.")


def _add_html(mail: Mail, page: PageText) -> None:
    """Adds what the HTML shows, and tells of what it doesn't."""
    _add_text(mail, page.text)
    mail.has_pictures |= page.has_pictures
    mail.has_links |= page.has_links
    mail.left_out += f"\n{page.hidden}".rstrip()
    if page.is_cut_off:
        mail.doubts.append(_DAMAGED)
    if page.struck:
        _leave_out_struck(mail, page.struck)
    # Many mails hide a summary for the inbox's list. That is harmless if it repeats what is shown.
    shown = set(_figures_and_symbols(f"{mail.subject} {page.text}"))
    if not shown.issuperset(_figures_and_symbols(page.hidden)):
        mail.doubts.append(f"Text that is hidden was left out: {_quoted(page.hidden)}. Check the result.")
    elif re.search(r"\w", page.hidden):
        mail.remarks.append(f"Text that is hidden was left out: {_quoted(page.hidden)}.")


def _figures_and_symbols(text: str) -> list[str]:
    return re.findall(r"\d++(?:\.\d++)?|\b[A-Z]{2,6}\b", text)


def _quoted(text: str) -> str:
    return f"“{shorten_quote(one_line(without_personal_parts(text)))}”"


def _meta_charset(content: bytes) -> str | None:
    found = _META_CHARSET.search(content[:4096])
    return found[1].decode() if found else None


def _unwrap(mail: Mail, is_reply: bool) -> bool:
    """Puts the innermost mail that the text forwards in its place. Tells if that came with its headers."""
    has_headers = False
    notes = []
    for _ in range(2 * MAX_DEPTH):
        forward = find_forward(mail.text)
        if forward is None:
            break
        mail.text = forward.text.strip("\n")
        notes.append(forward.note)
        if forward.has_headers:
            has_headers = True
            if forward.subject and forward.subject != mail.subject:
                notes.append(mail.subject)
                mail.subject = forward.subject
            mail.sent = forward.sent
            mail.forwarded_from = forward.sender
    else:
        raise past_limit(TOO_DEEP)
    is_own = is_reply and mail.forwarded_from.rpartition("@")[2] == mail.sender.rpartition("@")[2] != ""
    _leave_out_note(mail, "\n\n".join(notes), is_own)
    return has_headers


def _leave_out_note(mail: Mail, note: str, is_own: bool = False) -> None:
    """Leaves out a forwarder's words, which are private. An exchange's own, above its notice, are news."""
    if not note.strip():
        return
    mail.left_out += f"\n{note}"
    if is_own or may_change(note, f"{mail.subject}\n{mail.text}"):
        mail.doubts.append(
            "The mail quotes another, and its own words may change that. Read them in the mail."
        )
