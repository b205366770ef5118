"""Reading and writing the user's files, with errors that name the file."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from millpool.domain.errors import InvalidInputError, MillpoolError

Content = TypeVar("Content")


def read_file(path: Path, parse: Callable[[bytes], Content]) -> Content:
    try:
        return parse(path.read_bytes())
    except OSError as error:
        raise MillpoolError(f"Cannot read {path}: {error.strerror}.") from None
    except InvalidInputError as error:
        cause = "" if error.faults else f" {error.detail}"
        raise InvalidInputError(f"Cannot use {path}:{cause}", error.faults) from None


def require_writable(path: Path | None, *inputs: Path) -> None:
    """Said before a long solve, so that its plan is not lost."""
    if path is None:
        return
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise MillpoolError(
            f"Cannot write {path}: it is a folder, or its folder is missing or read-only."
        )
    if path.exists() and any(path.samefile(other) for other in inputs):
        raise MillpoolError(f"Cannot write {path}: it is the input.")


def write_file(path: Path, content: bytes) -> None:
    """A file that is there already is replaced whole, or not at all."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)
        else:
            target = path.resolve()
            draft = target.with_name(f".{target.name}.{os.getpid()}")
            draft.write_bytes(content)
            draft.replace(target)
    except OSError as error:
        raise MillpoolError(f"Cannot write {path}: {error.strerror}.") from None
