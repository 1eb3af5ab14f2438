"""Counts by the minute, in memory that every worker on this machine shares."""

import ctypes
import hashlib
import mmap
import os
import struct
from functools import lru_cache
from pathlib import Path
from threading import Lock

MINUTE = 60.0
BUCKETS, SLOTS_A_BUCKET = 16_384, 4
# A key's fingerprint, when its minute began, and its count.
_SLOT = struct.Struct("QdQ")
_BUCKET_SIZE = SLOTS_A_BUCKET * _SLOT.size

# Python's own lockf lets go of the interpreter, and every worker would then wait until we got it back.
_lockf = ctypes.PyDLL(None).lockf
_lockf.argtypes = (ctypes.c_int, ctypes.c_int, ctypes.c_int64)


class Counters:
    """Its size is fixed. Among more keys than fit, the one with the lowest count is forgotten."""

    def __init__(self, path: Path, salt: str) -> None:
        self._file = os.open(path, os.O_RDWR | os.O_CREAT, 0o600)
        os.ftruncate(self._file, BUCKETS * _BUCKET_SIZE)
        self._memory = mmap.mmap(self._file, 0)
        self._threads = Lock()
        self._salt = salt
        self._fingerprint = lru_cache(maxsize=4096)(self._hash)

    def count(self, key: str, now: float) -> tuple[int, float]:
        """Adds one. Gives the count, and the seconds left of the minute that began with the first."""
        fingerprint = self._fingerprint(key)
        with self._threads:
            _lockf(self._file, os.F_LOCK, 0)
            try:
                offset, began, count = self._slot(fingerprint, now)
                _SLOT.pack_into(self._memory, offset, fingerprint, began, count + 1)
            finally:
                _lockf(self._file, os.F_ULOCK, 0)
        return count + 1, min(began + MINUTE - now, MINUTE)

    def _hash(self, key: str) -> int:
        return int.from_bytes(hashlib.blake2b(f"{self._salt} {key}".encode(), digest_size=8).digest())

    def _slot(self, fingerprint: int, now: float) -> tuple[int, float, int]:
        first = fingerprint % BUCKETS * _BUCKET_SIZE
        others = []
        for offset in range(first, first + _BUCKET_SIZE, _SLOT.size):
            owner, began, count = _SLOT.unpack_from(self._memory, offset)
            # Either way, since another worker may have read the clock later than we did.
            running = abs(now - began) < MINUTE
            if owner == fingerprint:
                return (offset, began, count) if running else (offset, now, 0)
            others.append((count if running else 0, offset))
        return min(others)[1], now, 0
