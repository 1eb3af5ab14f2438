"""Runs the garbage collector by the bytes that requests leave behind.

A view, its request and its response refer to one another, so only the collector frees them. But it counts
objects and not bytes, and would let the bodies of many batches pile up.
"""

import gc

COLLECT_AFTER_BYTES = 32 * 2**20

_bytes_left_behind = 0


def note_garbage(size: int) -> None:
    """Counts the bytes of a finished request and its answer, and collects once there are enough."""
    global _bytes_left_behind
    # Threads may now and then lose a count, which only puts off the collection.
    _bytes_left_behind += size
    if _bytes_left_behind > COLLECT_AFTER_BYTES:
        _bytes_left_behind = 0
        gc.collect()
