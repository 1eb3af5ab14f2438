"""Counts by the minute, in a file that every worker on this machine shares.

The file is a hash table of a fixed size, with a few slots in each bucket. It is read and written, and not
mapped into memory: on a full disk, a write to a mapping kills the process.
"""

import fcntl
import hashlib
import os
import struct
from collections import defaultdict
from functools import lru_cache
from pathlib import Path
from threading import Lock

MINUTE = 60.0
BUCKETS = 16_384
SLOTS_A_BUCKET = 4
# A key's fingerprint, when its minute began, and its count.
_SLOT = struct.Struct("QdQ")
_BUCKET_SIZE = SLOTS_A_BUCKET * _SLOT.size


class Counters:
    """A count for each key. While the file can't be written, the process counts alone."""

    def __init__(self, path: Path, salt: str) -> None:
        try:
            self._file: int | None = os.open(path, os.O_RDWR | os.O_CREAT, 0o600)
        except OSError:
            self._file = None
        self._own_buckets: dict[int, bytearray] = defaultdict(lambda: bytearray(_BUCKET_SIZE))
        self._alone_until = 0.0
        # A lock on a file keeps out other processes, but not other threads.
        self._thread_lock = Lock()
        self._salt = salt
        self._fingerprint = lru_cache(maxsize=4096)(self._hash)

    def count(self, key: str, now: float) -> tuple[int, float]:
        """Adds one. Gives the count, and the seconds left of the minute that began with the first."""
        fingerprint = self._fingerprint(key)
        with self._thread_lock:
            if self._file is not None and now >= self._alone_until:
                try:
                    return _count_in_file(self._file, fingerprint, now)
                except OSError:
                    self._alone_until = now + MINUTE
            return _count_in_bucket(self._own_buckets[fingerprint % BUCKETS], fingerprint, now)

    def _hash(self, key: str) -> int:
        return int.from_bytes(hashlib.blake2b(f"{self._salt} {key}".encode(), digest_size=8).digest())


def _count_in_file(file: int, fingerprint: int, now: float) -> tuple[int, float]:
    start = fingerprint % BUCKETS * _BUCKET_SIZE
    # Only this bucket, so that a worker that is busy with a batch holds up no other address.
    fcntl.lockf(file, fcntl.LOCK_EX, _BUCKET_SIZE, start)
    try:
        bucket = bytearray(os.pread(file, _BUCKET_SIZE, start).ljust(_BUCKET_SIZE, b"\0"))
        counted = _count_in_bucket(bucket, fingerprint, now)
        if os.pwrite(file, bucket, start) < _BUCKET_SIZE:
            raise OSError("Only a part of the bucket was written.")
        return counted
    finally:
        fcntl.lockf(file, fcntl.LOCK_UN, _BUCKET_SIZE, start)


def _count_in_bucket(bucket: bytearray, fingerprint: int, now: float) -> tuple[int, float]:
    offset, began, count = _find_slot(bucket, fingerprint, now)
    _SLOT.pack_into(bucket, offset, fingerprint, began, count + 1)
    return count + 1, min(began + MINUTE - now, MINUTE)


def _find_slot(bucket: bytearray, fingerprint: int, now: float) -> tuple[int, float, int]:
    """A key's offset, the start of its minute, and its count. A new key replaces the lowest count."""
    others = []
    for offset in range(0, _BUCKET_SIZE, _SLOT.size):
        owner, began, count = _SLOT.unpack_from(bucket, offset)
        # Either way, since another worker may have read the clock later than we did.
        if abs(now - began) >= MINUTE:
            began, count = now, 0
        if owner == fingerprint:
            return offset, began, count
        others.append((count, offset))
    _, least_used = min(others)
    return least_used, now, 0
