"""Writes a file so that a full disk or a kill midway loses nothing, and knows its own files again."""

import os
import shutil
import tempfile
import zlib
from contextlib import suppress
from pathlib import Path

from dialects.reporting.limits import InputError


def sealed(text: str, comment: str = "# {}") -> str:
    """`text` with a last line by which ptrans can tell that nobody has edited it."""
    checksum = zlib.crc32(text.encode(errors="surrogateescape"))
    return (
        text
        + comment.format(f"ptrans checksum {checksum:08x}: once edited, this file gets a backup before it is replaced.")
        + "\n"
    )


def write_atomically(path: Path, data: bytes, like: Path | None = None) -> None:
    """Writes through a symbolic link, and keeps the mode and owner of the file, or takes those of `like`."""
    real, temporary = path.resolve(), ""
    try:
        if real.exists() and not real.is_file():  # a device or a pipe cannot be replaced
            real.write_bytes(data)
            return
        real.parent.mkdir(parents=True, exist_ok=True)
        descriptor, temporary = tempfile.mkstemp(dir=real.parent, prefix=f".{real.name}.")
        with open(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(descriptor)
        if (model := like or real).exists():
            shutil.copymode(model, temporary)
            with suppress(PermissionError):
                os.chown(temporary, model.stat().st_uid, model.stat().st_gid)
        else:
            os.umask(mask := os.umask(0))
            os.chmod(temporary, 0o666 & ~mask)
        os.replace(temporary, real)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}. It is unchanged") from None
    finally:
        if temporary:
            Path(temporary).unlink(missing_ok=True)
