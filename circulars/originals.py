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

_ZIP = b"PK\x03\x04"
_OFFICE_97 = b"\xd0\xcf\x11\xe0"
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
        """A name to store the file under, with plain characters and an ending that fits its content."""
        stem = re.sub(r"[^\w -]", "_", PurePath(self.name).stem, flags=re.ASCII)[:100]
        return (stem or "original") + self._ending()

    def _ending(self) -> str:
        """The ending that its content calls for, so that nothing is handed out as a page or a program."""
        for start, part, ending in _SIGNATURES:
            if self.content.startswith(start) and part in self.content:
                return ending
        own_ending = PurePath(self.name).suffix.lower()
        return own_ending if own_ending in _TEXT_TABLES else ".txt"


def original_of(owner: Draft | Circular) -> QuerySet[Original]:
    """The original file of a draft, or of a published number, without its content."""
    originals = Original.objects.defer("content")
    return originals.filter(**_belonging_to(owner))


def _belonging_to(owner: Draft | Circular) -> dict[str, object]:
    """The columns by which an Original belongs to a draft or to a published number."""
    if isinstance(owner, Draft):
        return {"draft": owner}
    return {"exchange": owner.exchange, "number": owner.number}


def store_original(change: Change, owner: Draft | Circular, upload: Upload | None) -> None:
    """Stores the original file in place of any earlier one, or with None removes it. Raises BadInput."""
    if upload and not upload.content:
        raise refusal("The file is empty. Choose another.")
    before = original_of(owner).values("name", "sha256").first()
    original_of(owner).delete()
    after = None
    if upload:
        after = {"name": upload.safe_name, "sha256": hashlib.sha256(upload.content).hexdigest()}
        Original.objects.create(
            **after, **_belonging_to(owner), content=upload.content, attached_at=change.now
        )
    if before == after:
        return
    action = "original_attached" if upload else "original_removed"
    if isinstance(owner, Draft):
        change.audit(f"draft.{action}", owner.pk, before, after)
    else:
        change.audit(f"circular.{action}", qualified_number(owner.exchange, owner.number), before, after)


def publish_original(change: Change, draft: Draft) -> None:
    """Moves a draft's file to its published number. A correction with no file keeps the circular's."""
    original = original_of(draft).first()
    if original:
        published = Circular(exchange=draft.exchange, number=draft.number)
        store_original(change, published, Upload(original.name, bytes(original.content)))
        original.delete()
