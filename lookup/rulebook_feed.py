"""What `GET rulebook/` serves.

Years of history take seconds to write, so the whole is kept, and a change only adds its own facts to it.
"""

import struct
import zlib
from threading import Lock

from django.conf import settings

from core.models import Revision
from core.rulebooks import current_rulebook, load_facts
from lookup.older_clients import USUAL_VERSION, Omission, leave_out, omissions_for
from widthdesk.rulebook_format import Snapshot, SnapshotWriter, Stamp, write_snapshot
from widthdesk.values.clock import ALWAYS

# RFC 1952: deflate, with no name and no time.
_GZIP_HEADER = b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"


class _Whole:
    """Every fact up to some revision, as it is served with these settings."""

    def __init__(self, omissions: tuple[Omission, ...]) -> None:
        self.settings = (omissions, settings.WIDTHDESK_EXCHANGE)
        self.through = Stamp()
        self.writer = SnapshotWriter()
        self._deflated: dict[bytes, bytes] = {}

    def goes_on(self, omissions: tuple[Omission, ...]) -> bool:
        """Whether it can be added to. It can't if its revision was rolled back or restored over."""
        on_file = Revision.objects.filter(number=self.through.revision, nonce=self.through.id)
        return self.settings == (omissions, settings.WIDTHDESK_EXCHANGE) and on_file.exists()

    def gzipped(self) -> bytes:
        """Its JSON as gzip. Only the pieces that are new are compressed."""
        pieces = self.writer.pieces()
        self._deflated = {piece: self._deflated.get(piece) or _deflate(piece) for piece in pieces}
        checksum = 0
        for piece in pieces:
            checksum = zlib.crc32(piece, checksum)
        last_block = zlib.compress(b"", wbits=-zlib.MAX_WBITS)
        trailer = struct.pack("<II", checksum, sum(map(len, pieces)) % 2**32)
        return b"".join([_GZIP_HEADER, *(self._deflated[piece] for piece in pieces), last_block, trailer])


# Clients that ask at once share the work.
_writing = Lock()
# One for clients that get everything, and one for older ones: by whether anything is left out.
_wholes: dict[bool, _Whole] = {}


def rulebook_json(after: int, version: int = USUAL_VERSION) -> bytes:
    """The facts after a revision, or all of them if there is no such revision.

    `version` is the latest format that the client reads.
    """
    held = Revision.objects.filter(number=after).first()
    if held:
        last, omissions = _latest(version)
        return write_snapshot(_snapshot(_stamp(held), last, omissions))
    with _writing:
        return b"".join(_whole(version).writer.pieces())


def gzipped_rulebook(version: int) -> bytes:
    """All the facts, as `rulebook_json` gives them, compressed."""
    with _writing:
        return _whole(version).gzipped()


def _whole(version: int) -> _Whole:
    last, omissions = _latest(version)
    # It is put back only once it is whole again.
    whole = _wholes.pop(bool(omissions), None)
    if whole is None or not whole.goes_on(omissions):
        whole = _Whole(omissions)
    whole.writer.add(_snapshot(whole.through, last, omissions))
    whole.through = _stamp(last)
    _wholes[bool(omissions)] = whole
    return whole


def _latest(version: int) -> tuple[Revision | None, tuple[Omission, ...]]:
    """The last revision, and what a client of that version can't be given."""
    last = Revision.objects.order_by("number").last()
    # Loaded after `last`, so that it has every fact that is served.
    return last, omissions_for(current_rulebook(), version)


def _stamp(revision: Revision | None) -> Stamp:
    return Stamp(revision.number, revision.nonce) if revision else Stamp()


def _snapshot(after: Stamp, last: Revision | None, omissions: tuple[Omission, ...]) -> Snapshot:
    through = _stamp(last)
    facts = load_facts(after.revision, through.revision)
    recorded_at = last.recorded_at if last else ALWAYS
    snapshot = Snapshot(facts, after, through, recorded_at, default_exchange=settings.WIDTHDESK_EXCHANGE)
    return leave_out(snapshot, omissions)


def _deflate(piece: bytes) -> bytes:
    """Deflate blocks that end on a byte and refer to nothing before them, so that others can follow."""
    compressor = zlib.compressobj(wbits=-zlib.MAX_WBITS)
    return compressor.compress(piece) + compressor.flush(zlib.Z_SYNC_FLUSH)
