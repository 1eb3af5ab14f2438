"""Finds the notices in a mail or a file, and reads them. It stores nothing, and can take a while."""

import hashlib
import re
from contextlib import suppress
from dataclasses import dataclass, field, replace

from django.conf import settings

from circulars.arrivals.meaning import classes_in_conflict, for_exchanges, is_same_on_every_exchange
from circulars.originals import Upload
from circulars.review import exchange_of
from core.exceptions import in_a_sentence
from core.rulebooks import current_rulebook
from widthdesk.documents.parts import NOTICES
from widthdesk.documents.read import DRAFT_FORMAT
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.importing.files import read_file
from widthdesk.importing.given import fill_heading
from widthdesk.importing.result import Given, Reading, Unread
from widthdesk.importing.text import CIRCULAR_CHARACTERS
from widthdesk.mail.markets import markets_named
from widthdesk.mail.mime import tidy
from widthdesk.mail.notes import may_change
from widthdesk.mail.privacy import ADDRESS, WITHHELD
from widthdesk.mail.read import Attachment, Mail, is_mail, is_page, read_envelope, read_mail, read_page
from widthdesk.mail.sorting import Verdict, sort_attachment, sort_body
from widthdesk.values.clock import NEVER
from widthdesk.values.text import listed, quoted, some_of

MOST_REMARKED = 10
_SHEETS = (".csv", ".tsv", ".xlsx", ".xlsb", ".xls", ".ods")
# A mail's headers in a file's text, as when a mail was printed to PDF.
_PRINTED_HEADERS = re.compile(r"(?im)^\W{0,4}(?:from|to|cc|bcc)\s?:.{0,100}@|\bwas sent to \S{1,60}@")
_BY_A_PERSON = Verdict(True, "A person asked for a draft.")


@dataclass
class Notice:
    """What one part of a mail, or a whole file, was read to say."""

    reading: Reading
    mail: Mail
    # The name of its attachment.
    part: str = ""
    # The exchange's own file, if it is fit to be public.
    original: Upload | None = None
    # Why it could not be read. Its reading is then an empty notice, for a clerk to fill in.
    error: BadInput | None = None


@dataclass
class Contents:
    """A mail's notices, or why it has none. A file stands as a mail with no sender."""

    mail: Mail
    notices: list[Notice] = field(default_factory=list)
    # What the sorting said of each part that it passed over.
    reasons: list[str] = field(default_factory=list)


def desk_given(book: Rulebook | None = None) -> Given:
    """What the importer has to know of the desk, by these rules or the current ones."""
    book = book or current_rulebook()
    return Given(
        default_exchange=settings.WIDTHDESK_EXCHANGE,
        on_file={each.code: each.name for each in book.exchanges},
        closures=dict(book.edition(NEVER).calendar.closures),
    )


def find_notices(upload: Upload, given: Given, *, on_purpose: bool = False) -> Contents:
    """Sorts and reads a mail or a file. `on_purpose`, one that seems unrelated is read all the same."""
    try:
        mail = _open(upload.content)
    except BadInput as error:
        return unreadable(upload, given, error)
    if mail is None:
        return _file_contents(upload, given, on_purpose)
    contents = Contents(mail)
    _add_notices(contents, mail, given, sort=True)
    if on_purpose and not contents.notices:
        contents.reasons = []
        _add_notices(contents, mail, given, sort=False)
        # Of all its parts, those that can be read are what the person meant.
        readable = [each for each in contents.notices if not each.error]
        contents.notices = readable or contents.notices[-1:]
    headers = re.split(rb"\n\r?\n", tidy(upload.content), maxsplit=1)[0].lower()
    for notice in contents.notices:
        _keep_addresses_private(notice, headers)
        notice.reading.remarks += contents.reasons[:MOST_REMARKED]
    return contents


def unreadable(upload: Upload, given: Given, error: BadInput) -> Contents:
    """A mail or a file of which nothing is known, and which so may bear on a width."""
    mail = envelope_of(upload)
    given = _given_for(mail, markets_named(mail.subject, given.on_file).codes, given)
    return Contents(mail, [_empty_notice(mail, upload.content, given, error)])


def envelope_of(upload: Upload) -> Mail:
    return read_envelope(upload.content) if is_mail(upload.content) else Mail()


def _open(content: bytes) -> Mail | None:
    """Reads a mail or a web page. Gives None for any other file."""
    if is_mail(content):
        return read_mail(content)
    return read_page(content) if is_page(content) else None


def _file_contents(upload: Upload, given: Given, on_purpose: bool) -> Contents:
    file = Attachment(upload.name.rpartition("/")[2], upload.content)
    if on_purpose:
        notice = _read_file(file, Mail(), _BY_A_PERSON, given)
    elif not upload.content.strip():
        return Contents(Mail(), reasons=["The file is empty."])
    else:
        verdict = sort_attachment(file, Mail(), given.on_file)
        if not verdict.may_bear:
            return Contents(Mail(text=_plain_text(upload.content)), reasons=[verdict.reason])
        notice = _read_file(file, Mail(), verdict, given)
    _keep_addresses_private(notice, b"")
    return Contents(Mail(), [replace(notice, part="")])


def _add_notices(contents: Contents, mail: Mail, given: Given, sort: bool) -> None:
    """Adds the notices of a mail's attachments, of the mails that it encloses, and of its own text."""
    attached = []
    for attachment in mail.attachments:
        verdict = sort_attachment(attachment, mail, given.on_file) if sort else _BY_A_PERSON
        if verdict.may_bear:
            attached.append(_read_file(attachment, mail, verdict, given))
        else:
            contents.reasons.append(f"The attachment {attachment.name} was passed over. {verdict.reason}")
    contents.notices += attached
    for enclosed in mail.enclosed:
        _add_notices(contents, enclosed, given, sort)

    verdict = sort_body(mail, given.on_file) if sort else _BY_A_PERSON
    if not (verdict.may_bear or attached) and mail is not contents.mail:
        contents.reasons.append(f"The mail {quoted(mail.subject)} was passed over. {verdict.reason}")
    elif not (verdict.may_bear or contents.notices):
        contents.reasons.insert(0, verdict.reason)
    body = _read_text(mail, mail.source.encode(), verdict, given) if verdict.may_bear else None
    if body and (not (attached or mail.enclosed) or _says_more(body, attached)):
        _add_doubts(body.reading, mail)
        for notice in attached:
            _doubt_if_they_differ(body, notice)
        contents.notices.append(body)
    else:
        for notice in attached:
            _add_cover_note(notice, verdict, given)


def _read_file(file: Attachment, mail: Mail, verdict: Verdict, given: Given) -> Notice:
    page = None
    with suppress(BadInput):  # A page that is past the limits is then refused as text.
        page = read_page(file.content) if is_page(file.content) else None
    notice = _read_text(mail, page.source.encode() if page else file.content, verdict, given)
    notice.part = file.name
    if page:
        _add_doubts(notice.reading, page)
    elif notice.reading.is_original and file.name:
        notice.original = Upload(file.name, file.content)
    return notice


def _read_text(mail: Mail, content: bytes, verdict: Verdict, given: Given) -> Notice:
    """Reads the mail's text, or a file's, with what the mail says of its day and its exchanges."""
    given = _given_for(mail, verdict.exchanges, given)
    try:
        reading = read_file(content, given)
        exchange_of(reading.data)
    except BadInput as error:
        return _empty_notice(mail, content, given, error)
    goes_by_default = reading.is_original and not given.exchanges and verdict is not _BY_A_PERSON
    if goes_by_default and not markets_named(reading.source, given.on_file).codes:
        _take_exchanges(reading, verdict.exchanges)
    return Notice(reading, mail)


def _given_for(mail: Mail, named: tuple[str, ...], given: Given) -> Given:
    """Adds the exchange that is named first, and the day there on which the mail was sent."""
    code = (*given.exchanges, *named, given.default_exchange)[0]
    sent = current_rulebook(code).clock.day_of(mail.sent) if mail.sent else None
    return replace(given, default_exchange=code, sent=sent)


def _take_exchanges(reading: Reading, codes: tuple[str, ...]) -> None:
    """Gives a text that names no exchange those that its mail names."""
    if not codes:
        reason = f"It names no exchange, and was entered for {exchange_of(reading.data)}. Check whose it is."
        reading.unread.append(Unread("", reason))
    elif is_same_on_every_exchange(reading.data):
        reading.data = for_exchanges(reading.data, list(codes))
        reading.remarks.append(f"It was entered for {listed(codes)}, which its mail names.")


def _empty_notice(mail: Mail, content: bytes, given: Given, error: BadInput) -> Notice:
    """A notice with nothing in it, which asks a clerk to enter what the source says."""
    data = {"format": DRAFT_FORMAT, "chain": NOTICES, "exchange": given.default_exchange, "relief": []}
    source = _plain_text(content) or f"A file with the SHA-256 {hashlib.sha256(content).hexdigest()}."
    remedy = "Open it under Received. Enter here what it changes, or else discard this draft."
    reading = Reading(data, source, [Unread("", f"It was not read. {in_a_sentence(error)} {remedy}")])
    fill_heading(reading, given)
    return Notice(reading, mail, error=error)


def _plain_text(content: bytes) -> str:
    """The start of a text file. A mail, a PDF or any packed file gives ""."""
    if is_mail(content) or b"\0" in content or b"%PDF-" in content[:1024]:
        return ""
    return content[:CIRCULAR_CHARACTERS].decode(errors="replace").strip()


def _says_more(body: Notice, attached: list[Notice]) -> bool:
    """Whether a mail's text is a notice in itself, and not just the cover note of what is attached."""
    data = body.reading.data
    entries = data.get("relief", [])
    if data.get("tables") or data.get("removed") or any(entry.get("terms") for entry in entries):
        return True
    words = {word for each in attached for word in re.findall(r"[\w.]*\w", each.reading.source)}
    symbols = {named["symbol"] for entry in entries for named in entry.get("classes", [])}
    return data.get("list") == "roll_over" or not symbols <= words


def _doubt_if_they_differ(body: Notice, attached: Notice) -> None:
    """Stops both drafts if a mail's text and its attachment give a class other terms from the same day."""
    symbols = classes_in_conflict(body.reading.data, attached.reading.data)
    if symbols:
        reason = (
            f"The mail's text and its attachment {attached.part} differ on {some_of(symbols)}. "
            "Each has a draft: discard the one that doesn't hold."
        )
        for notice in (body, attached):
            notice.reading.unread.append(Unread("", reason))


def _add_cover_note(notice: Notice, verdict: Verdict, given: Given) -> None:
    """Reads a spreadsheet as one text with its mail, which gives its days. Others state their own."""
    mail = notice.mail
    if not (_is_sheet(notice) and verdict.may_bear and _read_with_cover(notice, verdict, given)):
        reading = notice.reading
        if may_change(mail.source, reading.source):
            reason = "The mail that it came with may change what it says. Read that, at the source's end."
            reading.unread.append(Unread("", reason))
        reading.source += f"\n\nThe mail that it came with:\n{mail.source}"
    _add_doubts(notice.reading, mail)


def _read_with_cover(notice: Notice, verdict: Verdict, given: Given) -> bool:
    mail = notice.mail
    rows = notice.reading.source
    together = _read_text(mail, f"{mail.source}\n\n{rows}".encode(), verdict, given)
    if together.error:
        return False
    # What is about the file and not its rows, such as a sheet that was not read, still holds.
    about_rows = _read_text(mail, rows.encode(), verdict, given).reading.unread
    about_file = [each for each in notice.reading.unread if not each.line and each not in about_rows]
    together.reading.unread += about_file
    notice.reading = together.reading
    return True


def _is_sheet(notice: Notice) -> bool:
    return notice.original is not None and notice.original.safe_name.endswith(_SHEETS)


def _add_doubts(reading: Reading, mail: Mail) -> None:
    reading.unread += [Unread("", doubt) for doubt in dict.fromkeys(mail.doubts)]
    reading.remarks += mail.remarks


def _keep_addresses_private(notice: Notice, headers: bytes) -> None:
    """Withholds a file, and the addresses in its text, if it tells who sent the mail or who got it."""
    reading = notice.reading
    addresses = {address.lower() for address in ADDRESS.findall(reading.source)} - {WITHHELD}
    is_in_headers = any(address.encode() in headers for address in addresses)
    if not (is_in_headers or (addresses and _PRINTED_HEADERS.search(reading.source))):
        return
    reading.source = ADDRESS.sub(WITHHELD, reading.source)
    reading.unread = [replace(each, text=ADDRESS.sub(WITHHELD, each.text)) for each in reading.unread]
    for name, value in reading.data.items():
        if isinstance(value, str):
            reading.data[name] = ADDRESS.sub(WITHHELD, value)
    if notice.original:
        notice.original = None
        reading.remarks.append("Its file has a mail's addresses, so it will not be published with it.")
