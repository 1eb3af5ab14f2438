"""The exchange's own file of a circular. It is kept in the database, so every server and backup has it."""

import hashlib
import re
from pathlib import PurePath
from typing import NamedTuple

from django.db.models import QuerySet

from circulars.models import Circular, Draft, Original
from core.changes import Change
from core.exchanges import qualified_number
from widthdesk.importing.result import refusal

_ZIP, _OFFICE_97 = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# How a file starts, what else it holds, and its ending. The first that fits counts.
_SIGNATURES = [
    (b"%PDF-", b"", ".pdf"),
    (_ZIP, b"word/document.xml", ".docx"),
    (_ZIP, b"xl/workbook.xml", ".xlsx"),
    (_ZIP, b"xl/workbook.bin", ".xlsb"),
    (_ZIP, b"mimetypeapplication/vnd.oasis.opendocument.spreadsheet", ".ods"),
    (_ZIP, b"", ".zip"),
    (_OFFICE_97, "WordDocument".encode("utf-16-le"), ".doc"),
    (_OFFICE_97, "Workbook".encode("utf-16-le"), ".xls"),
    (_OFFICE_97, b"", ".doc"),
    (b"\x1f\x8b", b"", ".gz"),
    (b"\x89PNG", b"", ".png"),
    (b"\xff\xd8\xff", b"", ".jpg"),
]
_TEXT_TABLES = (".csv", ".tsv")


class Upload(NamedTuple):
    name: str
    content: bytes

    @property
    def safe_name(self) -> str:
        """The ending comes from the content, so that nothing is ever handed out as a page or a program."""
        path, content = PurePath(self.name), self.content
        as_text = path.suffix.lower() if path.suffix.lower() in _TEXT_TABLES else ".txt"
        endings = (end for start, part, end in _SIGNATURES if content.startswith(start) and part in content)
        stem = re.sub(r"[^\w -]", "_", path.stem, flags=re.ASCII)[:100]
        return (stem or "original") + next(endings, as_text)


def original_of(owner: Draft | Circular) -> QuerySet[Original]:
    """The original file of a draft, or of a published number, without its content."""
    originals = Original.objects.defer("content")
    return originals.filter(**_belonging_to(owner))


def _belonging_to(owner: Draft | Circular) -> dict[str, object]:
    return (
        {"draft": owner} if isinstance(owner, Draft) else {"exchange": owner.exchange, "number": owner.number}
    )


def store_original(change: Change, owner: Draft | Circular, upload: Upload | None) -> None:
    """Stores the original file in place of any earlier one, or with None removes it. Raises BadInput."""
    if upload and not upload.content:
        raise refusal("The file is empty. Choose another.")
    before = original_of(owner).values("name", "sha256").first()
    original_of(owner).delete()
    after = upload and {"name": upload.safe_name, "sha256": hashlib.sha256(upload.content).hexdigest()}
    key = qualified_number(owner.exchange, owner.number)
    record_type, record_id = ("draft", owner.pk) if isinstance(owner, Draft) else ("circular", key)
    if upload and after:
        belongs = _belonging_to(owner)
        Original.objects.create(**after, **belongs, content=upload.content, attached_at=change.now)
    if before != after:
        change.audit(f"{record_type}.original_{'attached' if after else 'removed'}", record_id, before, after)


def publish_original(change: Change, draft: Draft) -> None:
    """A correction with no file of its own keeps the circular's."""
    if original := original_of(draft).first():
        published = Circular(exchange=draft.exchange, number=draft.number)
        store_original(change, published, Upload(original.name, bytes(original.content)))
        original.delete()
