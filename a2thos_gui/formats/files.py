"""Reading and writing users' files: the size limit, the text encoding, and saving that cannot half happen."""

import codecs
import os
import stat
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from a2thos_gui.errors import InputError

if sys.platform != "win32":
    import fcntl

MAX_BYTES = 50 * 1024 * 1024

_TEMPORARY_NAME = ".a2thos-{}.part"
_GRACE_SECONDS = 60
_ACCESS_LIST = "system.posix_acl_access"

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextmanager
def naming_file(path: str | os.PathLike[str]) -> Iterator[None]:
    """Put the file's name on any `InputError` that has none."""
    try:
        yield
    except InputError as error:
        error.file = error.file or os.fspath(path)
        raise


def check_size(size: int, what: str = "the file") -> None:
    if size > MAX_BYTES:
        raise InputError(f"{what} is larger than the limit of {MAX_BYTES // 2**20} MB")


def read_bytes(path: Path) -> bytes:
    with naming_file(path):
        try:
            check_size(path.stat().st_size)
            with path.open("rb") as file:
                data = file.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror or error}") from error
        check_size(len(data))
        return data


def decode_text(data: bytes) -> str:
    """The text of a file in UTF-8, or in UTF-16 or UTF-32. Raises `InputError` for any other encoding."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None:
        head = data[:200]
        # Without a mark, UTF-16 shows in the zero bytes of its Latin letters.
        even, odd = head[0::2].count(0), head[1::2].count(0)
        encoding = "utf-8" if max(even, odd) * 4 <= len(head) else "utf-16-be" if even > odd else "utf-16-le"
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        cause = f"the byte 0x{data[error.start]:02X} is not {error.encoding.upper()} text; save the file as UTF-8"
        raise InputError(cause, f"line {line}") from error


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file in one step. On `OSError`, which names `path`, the old file is still whole.

    The data go to a temporary file beside it, which is private until it is complete and locked until it is in place.
    """
    destination = Path(os.path.realpath(path))  # A link keeps pointing at the saved file.
    temporary = destination.with_name(_TEMPORARY_NAME.format(uuid.uuid4().hex[:12]))
    try:
        if replacing := destination.exists():
            # Replacing needs only the folder's permission, which would get round a read-only file.
            destination.open("ab").close()
        for other in destination.parent.glob(_TEMPORARY_NAME.format("[0-9a-f]" * 12)):
            with suppress(OSError):
                _remove_if_stale(other)
        with open(temporary, "xb", opener=partial(os.open, mode=0o600 if replacing else 0o666)) as file:
            if sys.platform != "win32":
                with suppress(OSError):  # Some network file systems have no locks.
                    fcntl.flock(file, fcntl.LOCK_EX)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
            if sys.platform == "win32":
                file.close()  # Windows cannot rename an open file.
            elif replacing:
                with suppress(OSError):
                    _copy_access(destination, file.fileno())
            temporary.replace(destination)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def _remove_if_stale(temporary: Path) -> None:
    """Remove a temporary file whose save was killed. Raises `OSError` if that save is still running."""
    status = temporary.lstat()
    is_old = time.time() - status.st_mtime > _GRACE_SECONDS
    if sys.platform == "win32":
        # Windows refuses to remove an open file, and the age covers the moment between closing and renaming.
        if is_old:
            temporary.unlink()
    # A save takes its lock before it writes, so only an empty file can be both live and unlocked.
    elif stat.S_ISREG(status.st_mode) and (status.st_size or is_old):
        with temporary.open("rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            temporary.unlink()


def _copy_access(original: Path, descriptor: int) -> None:
    """Give an open file the original's owner, group and permissions, as far as this user may, and never more."""
    if sys.platform != "win32":
        status = original.stat()
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.fchown(descriptor, owner, group)
        mode, same_group = stat.S_IMODE(status.st_mode), os.fstat(descriptor).st_gid == status.st_gid
        if not same_group:
            # The group's rights would pass to other people, so it and the rest get only what both had.
            mode = mode & 0o700 | (mode >> 3 & mode & 0o7) * 0o11
        if sys.platform == "linux":
            with suppress(OSError):
                os.removexattr(descriptor, _ACCESS_LIST)  # One that the folder hands down.
            with suppress(OSError):
                if same_group:
                    os.setxattr(descriptor, _ACCESS_LIST, os.getxattr(original, _ACCESS_LIST))
        os.fchmod(descriptor, mode)
