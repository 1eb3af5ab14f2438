"""What `GET rulebook/` serves.

Years of history take seconds to write, so the whole is kept, compressed, and a change only adds its own
facts to it.
"""

import io
import struct
import zlib
from collections.abc import Iterator
from threading import Lock

from django.conf import settings

from core.models import Revision
from core.rulebooks import current_rulebook, load_facts
from lookup.older_clients import USUAL_VERSION, Omission, leave_out, omissions_for
from widthdesk.rulebook_format import Snapshot, SnapshotWriter, Stamp, write_snapshot
from widthdesk.values.clock import ALWAYS

# RFC 1952: deflate, with no name and no time.
_GZIP_HEADER = b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"
# To zlib: deflate blocks alone, with no header or checksum.
_RAW = -zlib.MAX_WBITS
_LAST_BLOCK = zlib.compress(b"", wbits=_RAW)
_BYTES_AT_ONCE = 2**16
# All the facts at once would be a second rulebook in memory.
_REVISIONS_AT_ONCE = 100


class _Whole:
    """Every fact up to some revision, as it is served with these omissions."""

    def __init__(self, omissions: tuple[Omission, ...]) -> None:
        self.omissions = omissions
        self.through = Stamp()
        self.writer = SnapshotWriter(pack=_deflate)

    def goes_on(self, omissions: tuple[Omission, ...]) -> bool:
        """Whether it can be added to. It can't if its revision was rolled back or restored over."""
        on_file = Revision.objects.filter(number=self.through.revision, nonce=self.through.id)
        return omissions == self.omissions and on_file.exists()

    def extend(self, last: Revision | None) -> None:
        """Adds the facts through a later revision."""
        stops = range(self.through.revision + _REVISIONS_AT_ONCE, _stamp(last).revision, _REVISIONS_AT_ONCE)
        for revision in [*Revision.objects.filter(number__in=stops).order_by("number"), last]:
            self.writer.add(_snapshot(self.through, revision, self.omissions))
            self.through = _stamp(revision)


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
    # Joining the pieces would take twice the memory.
    content = io.BytesIO()
    content.writelines(_inflate(_deflated_whole(version)))
    return content.getvalue()


def gzipped_rulebook(version: int) -> bytes:
    """All the facts, as `rulebook_json` gives them, compressed."""
    deflated = _deflated_whole(version)
    checksum = 0
    size = 0
    for piece in _inflate(deflated):
        checksum = zlib.crc32(piece, checksum)
        size += len(piece)
    return _GZIP_HEADER + deflated + struct.pack("<II", checksum, size)


def _deflated_whole(version: int) -> bytes:
    with _writing:
        last, omissions = _latest(version)
        # It is put back only at the end, since a failure could leave some of the new facts in it.
        whole = _wholes.pop(bool(omissions), None)
        if whole is None or not whole.goes_on(omissions):
            whole = _Whole(omissions)
        whole.extend(last)
        _wholes[bool(omissions)] = whole
        return whole.writer.joined() + _LAST_BLOCK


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
    compressor = zlib.compressobj(wbits=_RAW)
    return compressor.compress(piece) + compressor.flush(zlib.Z_SYNC_FLUSH)


def _inflate(deflated: bytes) -> Iterator[bytes]:
    decompressor = zlib.decompressobj(_RAW)
    for start in range(0, len(deflated), _BYTES_AT_ONCE):
        yield decompressor.decompress(deflated[start : start + _BYTES_AT_ONCE])
