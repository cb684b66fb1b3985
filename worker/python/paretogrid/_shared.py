"""Memory shared with the worker, which carries rows far quicker than a pipe does."""

from __future__ import annotations

import mmap
import os

_DESCRIPTOR = 3


class SharedMemory:
    """It has no room where the worker offers none, or a wrapper has not passed it on."""

    def __init__(self, offered: bool = True) -> None:
        self._memory: mmap.mmap | None = None
        self._used = 0
        try:
            if offered and os.readlink(f"/proc/self/fd/{_DESCRIPTOR}").startswith("/memfd:paretogrid-rows"):
                self._memory = mmap.mmap(_DESCRIPTOR, 0)
        except OSError:
            pass

    def put(self, packed: memoryview) -> int | None:
        """Return the offset of a copy, or None if there is no room."""
        start, end = self._used, self._used + packed.nbytes
        if self._memory is None or not start < end <= len(self._memory):
            return None
        self._memory[start:end] = packed
        self._used = end
        return start

    def clear(self) -> None:
        """Call this when the worker speaks, since it has then read all that came before."""
        self._used = 0
