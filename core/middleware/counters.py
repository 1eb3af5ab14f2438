"""Counts by the minute, in a file that every worker on this machine shares."""

import ctypes
import hashlib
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

# Python's own calls let go of the interpreter, and every worker would then wait until we got it back.
_libc = ctypes.PyDLL(None)
_lockf, _pread, _pwrite = _libc.lockf, _libc.pread, _libc.pwrite
_lockf.argtypes = (ctypes.c_int, ctypes.c_int, ctypes.c_int64)
_pread.argtypes = _pwrite.argtypes = (ctypes.c_int, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int64)


class Counters:
    """Its size is fixed. Among more keys than fit, the one with the lowest count is forgotten.

    While the file can't be written, the process counts alone. The file is not mapped into memory, since
    a write to a mapping on a full disk kills the process.
    """

    def __init__(self, path: Path, salt: str) -> None:
        try:
            self._file = os.open(path, os.O_RDWR | os.O_CREAT, 0o600)
        except OSError:
            self._file = -1
        self._memory = ctypes.create_string_buffer(BUCKETS * _BUCKET_SIZE)
        self._start = ctypes.addressof(self._memory)
        self._alone_until = 0.0
        self._threads = Lock()
        self._salt = salt
        self._fingerprint = lru_cache(maxsize=4096)(self._hash)

    def count(self, key: str, now: float) -> tuple[int, float]:
        """Adds one. Gives the count, and the seconds left of the minute that began with the first."""
        fingerprint = self._fingerprint(key)
        bucket = fingerprint % BUCKETS * _BUCKET_SIZE
        place = (self._file, self._start + bucket, _BUCKET_SIZE, bucket)
        with self._threads:
            _lockf(self._file, os.F_LOCK, 0)
            try:
                if shared := now >= self._alone_until:
                    _pread(*place)
                offset, began, count = self._slot(bucket, fingerprint, now)
                _SLOT.pack_into(self._memory, offset, fingerprint, began, count + 1)
                if shared and _pwrite(*place) != _BUCKET_SIZE:
                    self._alone_until = now + MINUTE
            finally:
                _lockf(self._file, os.F_ULOCK, 0)
        return count + 1, min(began + MINUTE - now, MINUTE)

    def _hash(self, key: str) -> int:
        return int.from_bytes(hashlib.blake2b(f"{self._salt} {key}".encode(), digest_size=8).digest())

    def _slot(self, first: int, fingerprint: int, now: float) -> tuple[int, float, int]:
        others = []
        for offset in range(first, first + _BUCKET_SIZE, _SLOT.size):
            owner, began, count = _SLOT.unpack_from(self._memory, offset)
            # Either way, since another worker may have read the clock later than we did.
            running = abs(now - began) < MINUTE
            if owner == fingerprint:
                return (offset, began, count) if running else (offset, now, 0)
            others.append((count if running else 0, offset))
        return min(others)[1], now, 0
