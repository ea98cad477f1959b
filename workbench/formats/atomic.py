"""Writing a file so that a failure leaves the old one as it was."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from workbench.errors import OutputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a path to write to, which takes the place of `path` once the block succeeds."""
    path = Path(path)
    try:
        if path.is_dir():
            raise OutputError(path, "this is a folder; give the name of a file")
        if path.exists() and not path.is_file():
            # A pipe or a device, such as /dev/stdout, is written to and never replaced.
            yield path
            return
        final = path.resolve()
        if not final.parent.is_dir():
            raise OutputError(path, "its folder does not exist")
        if final.exists() and not os.access(final, os.W_OK):
            raise OutputError(path, "the file is read-only")
        unfinished = final.with_name(f".{secrets.token_hex(6)}.unfinished{path.suffix}")
        try:
            yield unfinished
            with open(unfinished, "rb+") as stream:
                os.fsync(stream.fileno())
            with suppress(OSError):
                shutil.copymode(final, unfinished)
            unfinished.replace(final)
        finally:
            with suppress(OSError):
                unfinished.unlink()
    except OSError as error:
        raise OutputError(path, f"it could not be written: {error.strerror or error}") from error
