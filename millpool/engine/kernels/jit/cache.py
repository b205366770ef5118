"""Keeps damaged files out of numba's cache, which unpickles and runs whatever it finds."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from millpool.domain.errors import MillpoolError
from millpool.domain.wording import Unsolved

_SECONDS_TO_AWAIT_ANOTHER = 900


@contextmanager
def verified_cache(folder: Path) -> Iterator[bool]:
    """Delete each file that is not as it was written, and say whether none is then missing.

    The block compiles or loads. Processes that start together take turns in it.
    """
    manifest, lock = folder / "checksums", FileLock(folder / "compiling.lock")
    try:
        lock.acquire(timeout=_SECONDS_TO_AWAIT_ANOTHER)
    except Timeout:
        raise MillpoolError(Unsolved.KERNELS_LOCKED(file=lock.lock_file)) from None
    try:
        written = set(manifest.read_bytes().split()) if manifest.exists() else set()
        found = _checksums(folder)
        for checksum in found.keys() - written:
            found[checksum].unlink()
        yield bool(written) and written <= found.keys()
        if (now := _checksums(folder).keys()) != written:
            manifest.write_bytes(b"\n".join(now))
    finally:
        lock.release()


def _checksums(folder: Path) -> dict[bytes, Path]:
    """numba's indexes end in .nbi, and its compiled code in .nbc."""
    return {
        hashlib.sha256(path.name.encode() + path.read_bytes()).hexdigest().encode(): path
        for path in folder.rglob("*.nb[ic]")
    }
